import { AppStorage, AppStorageV2, ObservedV2, PersistentStorage, Trace, transaction } from 'arkstage';
import { expect, test } from 'vitest';
import { NavPathStack } from '../../src/ui/globals.ts';
import { appWith } from '../support/steered-app.ts';

test('each context keeps its own NavPathStack under one key, and others have no such key', async () => {
  const [app, a, b, c] = await appWith(3);
  const [first, second] = [new NavPathStack(), new NavPathStack()];
  a.run(() => AppStorage.setOrCreate('stack', first));
  await app.settle();
  b.run(() => AppStorage.setAndLink('stack', second));
  app.killHub();
  await app.recover();
  const view = () => [AppStorage.get('stack'), AppStorage.has('stack'), [...AppStorage.keys()], AppStorage.size()];
  expect(a.run(view)).toEqual([first, true, ['stack'], 1]);
  expect(a.run(view)[0]).toBe(first);
  expect(b.run(view)[0]).toBe(second);
  expect(c.run(view)).toEqual([undefined, false, [], 0]);
  expect([a, b].map((each) => each.run(() => AppStorage.delete('stack')))).toEqual([true, false]);
  expect(a.run(view)).toEqual([undefined, false, [], 0]);
});

test('it hides a shared key until a value that can be shared takes its place', async () => {
  const [app, a, b] = await appWith(2);
  const stack = new NavPathStack();
  const link = a.run(() => AppStorage.setAndLink('stack', undefined));
  a.run(() => link.set(stack));
  b.run(() => AppStorage.setOrCreate('stack', 'theirs'));
  await app.settle();
  expect(a.run(() => link.get())).toBe(stack);
  expect(b.run(() => AppStorage.get('stack'))).toBe('theirs');
  a.run(() => link.set('mine'));
  await app.settle();
  expect(b.run(() => [AppStorage.get('stack'), AppStorage.delete('stack')])).toEqual(['mine', false]);
});

test('in a field it stays behind, like a function, and the rest of the object is shared', async () => {
  const [app, a, b] = await appWith(2);
  const stack = new NavPathStack();
  a.run(() => AppStorage.setOrCreate('shell', { stack, tab: 1 }));
  await app.settle();
  b.run(() => AppStorage.get('shell').tab++);
  await app.settle();
  expect(b.run(() => ({ ...AppStorage.get('shell') }))).toEqual({ tab: 2 });
  expect(a.run(() => AppStorage.get('shell').tab)).toBe(2);
  expect(a.run(() => AppStorage.get('shell').stack)).toBe(stack);
});

test('AppStorageV2 connects each context to a stack of its own', async () => {
  const [app, a, b] = await appWith(2);
  const connect = () => AppStorageV2.connect(NavPathStack, 'stack', () => new NavPathStack());
  a.run(connect).pushPathByName('far');
  await app.settle();
  expect([a, b].map((each) => each.run(connect).size())).toEqual([1, 0]);
  a.run(() => AppStorageV2.remove('stack'));
  expect([a, b].map((each) => each.run(() => AppStorageV2.keys()))).toEqual([[], ['stack']]);
});

@ObservedV2
class Shell {
  stack = new NavPathStack();
  @Trace traced = new NavPathStack();
  @Trace tab = 0;
}

test.each([true, false])(
  'connect gives each context its own stacks in a shared object (at once: %s)',
  async (isRace) => {
    const [app, a, b] = await appWith(2);
    const connect = () => AppStorageV2.connect(Shell, () => new Shell());
    const first = a.run(connect);
    if (!isRace) await app.settle();
    const second = b.run(connect);
    a.run(() => first.stack.pushPathByName('far'));
    b.run(() => second.traced.pushPathByName('near'));
    await app.settle();
    b.run(() => second.tab++);
    await app.settle();
    const view = () => [connect().stack.getAllPathName(), connect().traced.getAllPathName(), connect().tab];
    expect(a.run(view)).toEqual([['far'], [], 1]);
    expect(b.run(view)).toEqual([[], ['near'], 1]);
  },
);

test('such a key cannot be persisted, or changed in a transaction', async () => {
  const stack = new NavPathStack();
  AppStorage.setOrCreate('stack', stack);
  PersistentStorage.persistProp('saved', 1);
  expect(() => PersistentStorage.persistProp('stack', 1)).toThrow(/be persisted/);
  expect(() => AppStorage.set('saved', stack)).toThrow(/be persisted/);
  await expect(transaction(() => AppStorage.set('stack', 1))).rejects.toThrow(/in a transaction/);
  expect(AppStorage.get('stack')).toBe(stack);
  expect(AppStorage.get('saved')).toBe(1);
});
