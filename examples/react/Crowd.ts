import { UIAbility } from 'arkstage';
import { vote } from './voting.ts';

/** Runs in a worker, and knows nothing of React. */
export default class Crowd extends UIAbility {
  async voteFor(name: string, times: number): Promise<void> {
    for (let cast = 0; cast < times; cast++) await vote(name);
  }
}
