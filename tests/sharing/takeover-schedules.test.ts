/** Schedules that put the invariant of last mutation ids to the test. `npm run test:recovery` searches for more. */

import { expect, test } from 'vitest';
import { takeoversOf } from '../recovery/rules.ts';
import { play } from '../recovery/search.ts';
import { WORKLOADS } from '../recovery/workloads.ts';

const [unpersisted, persisted] = Object.values(WORKLOADS);
const moves = (text: string) => text.split(/,\s+/);

test("saved() does not trust a last mutation id that another context's resubmission has raised", async () => {
  const schedule = moves(`the author writes, the author sends, the author reads, the witness reads, the hub dies,
    a newcomer opens, the witness joins, the witness sends, the newcomer goes on, the hub dies`);
  expect(await play(takeoversOf(persisted), schedule)).toEqual([]);
});

test('a push is applied once when its author and a witness both resubmit it', async () => {
  const schedule = moves(`the author writes, the author sends, the witness reads, the hub dies, the author joins,
    the hub dies, a newcomer opens, the author joins, the witness joins, the witness sends`);
  expect(await play(takeoversOf(unpersisted), schedule)).toEqual([]);
});

test('a push is applied once when the second of two unconfirmed resubmissions holds it', async () => {
  const schedule = moves(`the hub dies, a newcomer opens, the author joins, the author writes, the author sends,
    the witness joins, the hub dies, a newcomer opens, the witness joins, the hub dies, the newcomer goes on,
    the witness joins, the witness sends`);
  expect(await play(takeoversOf(unpersisted), schedule)).toEqual([]);
});

test('a context that is ahead of a slow one is not sent snapshots in a loop', async () => {
  const schedule = moves('the author writes, the author sends, the author reads, the hub dies, the witness joins');
  expect(await play(takeoversOf(unpersisted), schedule)).toEqual([]);
});
