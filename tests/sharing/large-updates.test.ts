import { AppStorage, transaction, watch } from 'arkstage';
import { expect, test, vi } from 'vitest';
import { Message } from '../../src/core/protocol/messages.ts';
import { endOfTask } from '../support/contexts.ts';
import { appWith } from '../support/steered-app.ts';

const items = () => Array.from({ length: 1000 }, (_, id) => ({ id, title: `Item ${id}`.padEnd(10_000) }));
const write = () => [AppStorage.setOrCreate('first', 1), AppStorage.setOrCreate('items', items())];
const read = () => [AppStorage.get('first'), JSON.stringify(AppStorage.get('items'))];
const WRITTEN = [1, JSON.stringify(items())];

/** The reader has all but the last message of a large update. */
async function almostArrived(work = write) {
  const [app, writer, reader] = await appWith(2);
  const onChange = vi.fn();
  reader.run(() => watch(() => AppStorage.size(), onChange));
  writer.run(work);
  await endOfTask();
  while (writer.toHub.deliver()) await endOfTask();
  // So much data also makes the hub ask whether the reader keeps up.
  if (reader.fromHub.queue.at(-1)[0] === Message.Probe) reader.fromHub.queue.pop();
  const messages = reader.fromHub.queue.length;
  while (reader.fromHub.queue.length > 1 && reader.receive()) await endOfTask();
  return { app, reader, onChange, messages };
}

test.each([
  ['run', write],
  ['transaction', () => transaction(write)],
])('what one large %s wrote comes in several messages, and shows all at once', async (_, work) => {
  const { app, reader, onChange, messages } = await almostArrived(work);
  expect(messages).toBeGreaterThan(2);
  expect(reader.run(read)).toEqual([undefined, undefined]);
  await app.settle();
  expect([reader.run(read), onChange.mock.calls]).toEqual([WRITTEN, [[2, 0]]]);
});

test('one that is cut short by the death of the hub arrives whole from the next, and spoils no later one', async () => {
  const { app, reader, onChange } = await almostArrived();
  reader.fromHub.queue.length = 0;
  app.killHub();
  await app.recover();
  expect([reader.run(read), onChange.mock.calls, reader.errors]).toEqual([WRITTEN, [[2, 0]], []]);
  await app.contexts[0].complete(async () => AppStorage.set('first', 2));
  expect(reader.run(() => AppStorage.get('first'))).toBe(2);
});
