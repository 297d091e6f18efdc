import { AppStorage, PersistentStorage } from 'arkstage';

export interface Sender {
  name: string;
  address: string;
}

export interface Mail {
  id: string;
  from: Sender;
  subject: string;
  isStarred: boolean;
}

/** Call after each start of the app. The default is a new array each time, since the store adopts it. */
export function openMails<T = Mail>(): T[] {
  PersistentStorage.persistProp('mails', []);
  return AppStorage.get<T[]>('mails') as T[];
}

export function parseSender(text: string): Sender {
  const [, name = text, address = ''] = /^(.*) <(.*)>$/.exec(text) ?? [];
  return { name, address };
}

export const version = 2;

export const migrations = {
  /** Version 1 had each sender as one string. */
  2(): void {
    for (const mail of openMails<{ from: string | Sender }>()) mail.from = parseSender(mail.from as string);
  },
};
