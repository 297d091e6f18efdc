import { AppStorage, Environment, PersistentStorage, synced } from 'arkstage';
import { expect, test } from 'vitest';
import { appWith } from '../support/steered-app.ts';

const tryRemoving = () => [AppStorage.delete('key'), AppStorage.clear()];

test.each([
  ['a link', () => AppStorage.setAndLink('key', 1)],
  ['a prop', () => AppStorage.setAndProp('key', 1)],
  ['persistProp', () => PersistentStorage.persistProp('key', 1)],
  ['envProp', () => Environment.envProp('key', 1)],
])('%s in another context keeps a key from being deleted or cleared', async (_, subscribe) => {
  const [app, a, b] = await appWith(2);
  a.run(subscribe);
  await app.settle();
  expect(b.run(tryRemoving)).toEqual([false, false]);
});

test('a key is free once every link is released or its context has died', async () => {
  const [app, a, b, c] = await appWith(3);
  const links = a.run(() => [AppStorage.setAndLink('key', 1), AppStorage.link('key')]);
  b.run(() => AppStorage.setAndLink('key', 1));
  await app.settle();
  for (const release of [() => links[0].aboutToBeDeleted(), () => b.kill(), () => links[1].aboutToBeDeleted()]) {
    expect(c.run(() => AppStorage.delete('key'))).toBe(false);
    release();
    await app.wait();
  }
  expect(c.run(() => AppStorage.delete('key'))).toBe(true);
});

test.each(['delete', 'subscriber'])('when a delete races with a subscriber the key stays, %s first', async (first) => {
  const [app, a, b] = await appWith(2);
  const [deleter, subscriber] = first === 'delete' ? [a, b] : [b, a];
  a.run(() => AppStorage.setOrCreate('key', { n: 1 }));
  await app.settle();
  expect(deleter.run(() => AppStorage.delete('key'))).toBe(true);
  const link = subscriber.run(() => AppStorage.link('key'));
  await app.settle();
  link.get().n++;
  await app.settle();
  expect(deleter.run(() => AppStorage.get('key'))).toEqual({ n: 2 });
});

test("a dying context's last writes count, though its lock comes free before they arrive", async () => {
  const [app, a, b] = await appWith(2);
  a.paused = true;
  a.run(() => AppStorage.setOrCreate('key', 'last words'));
  await app.settle();
  a.kill();
  a.paused = false;
  await app.settle();
  await app.wait();
  expect(b.run(() => AppStorage.get('key'))).toBe('last words');
});

test('a context that answers nothing holds up no other, and catches up afterwards', async () => {
  const [app, frozen, a] = await appWith(2);
  frozen.paused = true;
  for (let n = 1; n <= 3; n++) {
    await a.complete(() => AppStorage.setOrCreate('key', { n }) ?? synced());
    await app.wait();
  }
  frozen.paused = false;
  await frozen.complete(synced);
  expect(frozen.run(() => AppStorage.get('key'))).toEqual({ n: 3 });
});
