import {
  AppStorage,
  AppStorageV2,
  Computed,
  LocalStorage,
  Monitor,
  ObservedV2,
  PersistenceV2,
  PersistentStorage,
  SyncMonitor,
  Trace,
  transaction,
  UIUtils,
  watch,
} from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { endOfTask } from '../support/contexts.ts';

@ObservedV2
class Account {
  @Trace balance = 0;
  @Trace entries = [];
  @Trace onChange = null;
  #heard = [];

  get heard() {
    return this.#heard;
  }

  @Computed get doubled() {
    return this.balance * 2;
  }

  @Monitor('balance') later(change) {
    this.#heard.push(`later ${change.value().now}`);
  }

  @SyncMonitor('balance') atOnce(change) {
    this.#heard.push(`at once ${change.value().now}`);
  }
}

async function connectAccount() {
  const account = AppStorageV2.connect(Account, () => new Account());
  await endOfTask();
  return account;
}

/** Makes the changes in a transaction that then throws. */
async function abandon(change: () => unknown) {
  const reason = new Error('abandoned');
  const failing = transaction(() => {
    change();
    throw reason;
  });
  await expect(failing).rejects.toBe(reason);
  await endOfTask();
}

describe('a transaction', () => {
  test("starts after the caller's run, reads its own writes, and resolves with its result", async () => {
    const done = transaction(() => [AppStorage.set('n', AppStorage.get<number>('n') + 1), AppStorage.get('n')]);
    AppStorage.setOrCreate('n', 10);
    expect(AppStorage.get('n')).toBe(10);
    expect(await done).toEqual([true, 11]);
    expect(AppStorage.get('n')).toBe(11);
  });

  test('notifies nobody until it commits, and then once', async () => {
    const account = await connectAccount();
    watch(
      () => account.doubled,
      (now) => account.heard.push(`watcher ${now}`),
    );
    const inside = await transaction(() => {
      account.balance = 1;
      UIUtils.applySync(() => account.balance++);
      UIUtils.flushUpdates();
      return [account.doubled, ...account.heard];
    });
    expect(inside).toEqual([4]);
    expect(account.heard).toEqual(['at once 2', 'later 2', 'watcher 4']);
  });

  test('keeps the identity, and the private fields, of the objects that it adds', async () => {
    const account = await connectAccount();
    const added = await transaction(() => {
      const child = new Account();
      account.entries.push(child);
      child.balance = 3;
      return child;
    });
    expect(account.entries[0]).toBe(added);
    expect([added.balance, Array.isArray(added.heard)]).toEqual([3, true]);
  });

  test('gives refs, links and props that go on working', async () => {
    const [ref, link, prop] = await transaction(() => [
      AppStorage.setAndRef('a', 1),
      AppStorage.setAndLink('b', 1),
      AppStorage.setAndProp('c', 1),
    ]);
    for (const key of ['a', 'b', 'c']) AppStorage.set(key, 2);
    expect([ref.get(), link.get(), prop.get()]).toEqual([2, 2, 2]);
    expect(['a', 'b', 'c'].map((key) => AppStorage.delete(key))).toEqual([true, false, false]);
  });

  test('sees its own writes through a prop, unless the prop has been set', async () => {
    const [following, overridden] = [AppStorage.setAndProp('n', 0), AppStorage.prop('n')];
    overridden.set(9);
    const seen = await transaction(() => [AppStorage.set('n', 1), following.get(), overridden.get()]);
    expect([...seen, following.get(), overridden.get()]).toEqual([true, 1, 9, 1, 1]);
  });

  test('commits a function in a field, and rolls one back', async () => {
    const account = await connectAccount();
    const [first, second] = [() => 1, () => 2];
    await abandon(() => (account.onChange = first));
    expect(account.onChange).toBe(null);
    await transaction(() => (account.onChange = first));
    await abandon(() => Object.assign(account, { onChange: second }, { onChange: 'text' }));
    expect(account.onChange).toBe(first);
  });
});

describe('a transaction that throws', () => {
  test('leaves every shared store as it was, and notifies nobody', async () => {
    const account = await connectAccount();
    AppStorage.setOrCreate('gone', 1);
    AppStorage.setOrCreate('doc', { tags: new Map([['a', 1]]), list: [1, 2] });
    const doc = AppStorage.get<{ tags: Map<string, number>; list: number[] }>('doc');
    const look = () => [AppStorage, AppStorageV2, PersistenceV2, PersistentStorage].map((store) => [...store.keys()]);
    const onChange = vi.fn();
    watch(() => [look(), doc.list.join(), [...doc.tags], account.doubled], onChange);

    await abandon(() => {
      account.balance = 5;
      doc.tags.delete('a');
      doc.list.reverse();
      AppStorage.delete('gone');
      PersistentStorage.persistProp('kept', 1);
      AppStorageV2.remove(Account);
      PersistenceV2.connect(Account, () => new Account());
    });
    expect(look()).toEqual([['gone', 'doc'], ['Account'], [], []]);
    expect([account.balance, [...doc.tags], [...doc.list]]).toEqual([0, [['a', 1]], [1, 2]]);
    expect(AppStorageV2.connect(Account)).toBe(account);
    expect([account.heard, onChange.mock.calls]).toEqual([[], []]);
  });

  test('keeps older handles as they were, and releases those that it made', async () => {
    const [ref, link] = [AppStorage.setAndRef('a', 1), AppStorage.setAndLink('b', 1)];
    let made: { get(): unknown };
    await abandon(() => {
      link.aboutToBeDeleted();
      AppStorage.clear();
      made = AppStorage.setAndLink('a', 5);
    });
    ref.set(2);
    link.set(2);
    expect([AppStorage.get('a'), AppStorage.get('b')]).toEqual([2, 2]);
    expect([AppStorage.delete('a'), AppStorage.delete('b')]).toEqual([true, false]);
    expect(() => made.get()).toThrow(/was taken back/);
  });

  test('does not roll back LocalStorage or unshared objects, whose observers are told', async () => {
    const [local, unshared] = [new LocalStorage({ n: 0 }), new Account()];
    const prop = local.prop('n');
    await endOfTask();
    await abandon(() => [local.set('n', 1), unshared.balance++]);
    expect([prop.get(), unshared.doubled, unshared.heard.toSorted()]).toEqual([1, 2, ['at once 1', 'later 1']]);
  });

  test('takes no other transaction with it', async () => {
    const { entries } = await connectAccount();
    await Promise.all([
      transaction(() => entries.push('first')),
      abandon(() => entries.splice(0, 1, 'second')),
      transaction(() => entries.push('third')),
    ]);
    expect([...entries]).toEqual(['first', 'third']);
  });
});

describe('nothing is applied, and the call rejects, for', () => {
  const write = () => AppStorage.setOrCreate('n', 1);
  test.each([
    ['an async function', async () => [write(), await 0, write()], 9900013, /must be synchronous/],
    ['a function that returns a promise', () => Promise.reject(write()), 9900013, /must be synchronous/],
    ['one that starts a transaction', () => void [write(), transaction(write)], 9900013, /cannot start another/],
    ['a value that cannot cross', () => [write(), AppStorage.set('n', [new WeakMap()])], 140115, /\["n"\]\[0\]/],
    ['what is no function', 'text', 401, /must be a function/],
  ])('%s', async (_, change, code, message) => {
    await expect(transaction(change)).rejects.toMatchObject({ code, message: expect.stringMatching(message) });
    await endOfTask();
    expect(AppStorage.has('n')).toBe(false);
  });
});
