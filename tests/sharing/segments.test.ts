/** Data stays packed until a context uses it, and is not sent to a context that has it. */

import { AppStorage, PersistentStorage, saved, synced, watch } from 'arkstage';
import { expect, test, vi } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { bytesOf, mails } from '../support/large-data.ts';
import { appWith } from '../support/steered-app.ts';

const MAILS = mails(1000);
const DATA_BYTES = bytesOf(MAILS);

const restore = (key, defaultValue?) => PersistentStorage.persistProp(key, defaultValue) ?? AppStorage.get(key);
const read = (context) => context.run(() => JSON.parse(JSON.stringify(restore('mail'))));
const unpackedIn = ({ context }) => context.replica.graph.nodes.unpacked.size;
const trafficOf = ({ toHub, fromHub }) =>
  bytesOf([toHub.log, fromHub.log].flat().filter((each) => !each.argumentList?.[1].value[1]?.close));

async function mailbox(count: number) {
  const [app, writer, ...others] = await appWith(count);
  await writer.complete(() => restore('mail', structuredClone(MAILS)) && saved());
  return { app, writer, others, mail: writer.run(() => AppStorage.get('mail')) };
}

test('a context unpacks only what is changed, until it reads the key', async () => {
  const { app, mail, others } = await mailbox(2);
  const contexts = [...others, await app.join(), await app.restarted().join()];
  mail[500].read = true;
  await app.wait();
  for (const context of contexts) expect(unpackedIn(context)).toBeLessThan(150);
  expect(contexts.map((context) => read(context)[500].read)).toEqual([true, true, false]);
  expect(read(contexts[2])).toEqual(MAILS);
});

test('every kind of value comes out of a segment as it went in', async () => {
  const key = { id: 1 };
  const value = () => ({
    primitives: [undefined, null, Number.NaN, -0, Number.NEGATIVE_INFINITY, 2n ** 70n, 0n, 0.1, '', '§', '§§x', true],
    text: ['\n', '\ud800', '\ufeff', '🎵', '"\\', '\0'],
    collections: [new Map([[key, new Set([key, undefined, '§'])]]), new Date(Number.NaN), Uint8Array.of(1)],
    '§name': key,
  });
  const [app, writer, reader] = await appWith(2);
  await writer.complete(() => restore('mail', [value(), ...mails(500)]) && saved());
  for (const context of [reader, await app.join(), await app.restarted().join()]) {
    expect(context.run(() => restore('mail')[0])).toEqual(value());
  }
});

test('a change of hub sends nobody the data, whether they have written it, read it or neither', async () => {
  const { app, writer, others, mail } = await mailbox(3);
  read(others[0]);
  mail[3].read = true;
  await app.settle();
  for (let deaths = 0; deaths < 2; deaths++) {
    app.killHub();
    await app.recover();
    for (const context of [writer, ...others]) expect(trafficOf(context)).toBeLessThan(DATA_BYTES / 10);
  }
  expect(unpackedIn(others[1])).toBeLessThan(150);
  for (const context of others) expect(read(context)).toEqual(read(writer));
});

test('a context that has missed some changes is sent only the segments that they touched', async () => {
  const { app, others, mail } = await mailbox(2);
  const [late] = others;
  const held = late.run(() => AppStorage.get('mail')[500]);
  const onChange = vi.fn();
  late.run(() => watch(() => held.read, onChange));
  late.thread.freeze();
  app.killHub();
  await app.recover();
  mail[500].read = true;
  await app.settle();
  late.thread.thaw();
  await app.recover();
  expect([held.read, onChange.mock.calls]).toEqual([true, [[true, false]]]);
  expect(trafficOf(late)).toBeLessThan(DATA_BYTES / 10);
});

test('a write that was applied but never confirmed, and then undone by another, does not stay', async () => {
  const { app, writer, others, mail } = await mailbox(2);
  const [other] = others;
  writer.paused = true;
  mail[3].read = true;
  await endOfTask();
  while (writer.toHub.deliver());
  await app.settle();
  await other.complete(() => Object.assign(AppStorage.get('mail')[3], { read: false }) && synced());
  writer.fromHub.queue.length = 0;
  writer.paused = false;
  app.killHub();
  await app.recover();
  expect([mail[3].read, read(other)[3].read]).toEqual([false, false]);
});

test('objects that were collected and come back in a segment keep their identity', async () => {
  const { app, writer, others, mail } = await mailbox(2);
  const held = others[0].run(() => AppStorage.get('mail')[3]);
  const removed = mail.splice(0);
  await app.pass(2000);
  removed[3].read = true;
  await writer.complete(() => mail.push(...removed) && saved());
  expect([others[0].run(() => AppStorage.get('mail')[3]) === held, held.read]).toEqual([true, true]);
  expect(read(await app.restarted().join())).toEqual(read(writer));
});

test('garbage is dropped without being unpacked', async () => {
  const { app, writer, others } = await mailbox(2);
  writer.run(() => AppStorage.set('mail', []));
  await app.pass(2000);
  expect([others[0].context.replica.graph.nodes.packed.size, unpackedIn(others[0]) < 150]).toEqual([0, true]);
});
