import { AppStorage, transaction } from 'arkstage';

export interface Choice {
  name: string;
  votes: number;
}

export const CHOICES: Choice[] = ['Noodles', 'Pizza', 'Salad'].map((name) => ({ name, votes: 0 }));

/** A transaction, since a plain `votes++` can lose a vote to another tab or worker. */
export function vote(name: string): Promise<void> {
  return transaction(() => {
    const choice = AppStorage.get<Choice[]>('choices')?.find((each) => each.name === name);
    if (choice) choice.votes++;
  });
}
