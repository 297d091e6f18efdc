import { check } from './store.ts';

export interface Mail {
  id: number;
  read: boolean;
  subject: string;
  body: string;
}

const BODY_LENGTH = 436;
const LETTERS = new TextEncoder().encode('ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789 .');
const decoder = new TextDecoder();

/** Random letters, which the database cannot compress. They follow from the seed, so any context can check them. */
export function bodyFor(seed: number): string {
  const bytes = new Uint8Array(BODY_LENGTH);
  let state = Math.imul(seed + 1, 0x9e3779b1);
  for (let at = 0; at < BODY_LENGTH; at++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    bytes[at] = LETTERS[state >>> 26];
  }
  return decoder.decode(bytes);
}

/** It has 450 bytes of text. */
export const mailFor = (id: number): Mail => ({
  id,
  read: false,
  subject: `Subject ${String(id).padStart(6, '0')}`,
  body: bodyFor(id),
});

export const mailsUpTo = (count: number): Mail[] => Array.from({ length: count }, (_, id) => mailFor(id));

/** Looks at the length and at both ends, so that nearly all of the list stays unread. */
export function checkMails(mails: Mail[] | undefined, count: number): void {
  const isRight = (id: number): boolean => mails?.[id].id === id && mails[id].body === bodyFor(id);
  check(mails?.length === count && (!count || [0, count - 1].every(isRight)), 'mails are missing');
}

/** Goes all over a list, in a way that depends on nothing but the number of the edit. */
export const placeOfEdit = (edit: number, length: number): number => (edit * 7919) % length;
