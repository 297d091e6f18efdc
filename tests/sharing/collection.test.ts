import { serialize } from 'node:v8';
import { AppStorage } from 'arkstage';
import { expect, test } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { appWith } from '../support/steered-app.ts';

/** What the hub sends to a new context, which is all that it still holds. */
const heldByHub = async (app) => serialize((await app.join()).fromHub.log).toString();

async function withItem() {
  const [app, a, b] = await appWith(2);
  a.run(() => AppStorage.setOrCreate('list', [{ name: 'treasure', parts: [{ n: 1 }] }]));
  await app.settle();
  return { app, a, b, item: b.run(() => AppStorage.get('list')[0]) };
}

test('objects that no key leads to are collected, cycles included', async () => {
  const { app, a } = await withItem();
  a.run(() => {
    const item = AppStorage.get('list').pop();
    item.self = item;
  });
  await app.settle();
  expect(await heldByHub(app)).toContain('treasure');
  await app.wait();
  expect(await heldByHub(app)).not.toContain('treasure');
});

test('an object that is attached again after being collected arrives whole, as the object it was', async () => {
  const { app, a, b, item } = await withItem();
  const ours = a.run(() => AppStorage.get('list').pop());
  await app.settle();
  await app.wait();
  ours.parts.push({ n: 2 });
  a.run(() => AppStorage.setOrCreate('found', ours));
  await app.settle();
  expect(b.run(() => AppStorage.get('found'))).toBe(item);
  expect(item).toEqual({ name: 'treasure', parts: [{ n: 1 }, { n: 2 }] });
});

test('an object survives when a context that has not heard of its removal attaches it', async () => {
  const { app, a, b, item } = await withItem();
  b.paused = true;
  a.run(() => AppStorage.get('list').pop());
  await app.settle();
  await app.wait();
  b.run(() => AppStorage.setOrCreate('found', item));
  b.paused = false;
  await app.settle();
  await app.wait();
  expect((await app.join()).run(() => AppStorage.get('found'))).toEqual({ name: 'treasure', parts: [{ n: 1 }] });
});

test('an object survives when it is attached just as the hub drops it, with the writes around that', async () => {
  const { app, a, b, item } = await withItem();
  a.run(() => AppStorage.get('list').pop());
  await app.settle();
  app.clock.advance(5000);
  for (const context of [a, b]) context.receive();
  item.name = 'being restored';
  b.run(() => AppStorage.setOrCreate('found', item));
  item.name = 'treasure';
  await endOfTask();
  await app.settle();
  expect((await app.join()).run(() => AppStorage.get('found'))).toEqual({ name: 'treasure', parts: [{ n: 1 }] });
});

test('an object survives when a context that attached it while away returns just as the hub drops it', async () => {
  const { app, a, b, item } = await withItem();
  await b.leave();
  b.run(() => AppStorage.setOrCreate('found', item));
  a.run(() => AppStorage.get('list').pop());
  await app.settle();
  app.clock.advance(5000);
  a.receive();
  a.paused = true;
  const joining = b.join();
  // The answer that lets the hub drop the object arrives right after the first batch of the one who returns.
  b.toHub.listeners.add(({ data }) => Array.isArray(data) && a.toHub.deliver());
  await joining;
  expect((await app.join()).run(() => AppStorage.get('found'))).toEqual({ name: 'treasure', parts: [{ n: 1 }] });
});
