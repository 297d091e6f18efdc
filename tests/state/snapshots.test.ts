import {
  AppStorage,
  AppStorageV2,
  Computed,
  LocalStorage,
  Observed,
  ObservedV2,
  snapshot,
  Trace,
  transaction,
  UIUtils,
  watch,
} from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { collectGarbage, endOfTask } from '../support/contexts.ts';
import { countReads, rowsOf } from '../support/deep-reads.ts';
import { STORES } from '../support/stores.ts';

const stored = (value, key = 'doc') => AppStorage.setAndRef(key, value).get();

@ObservedV2
class Cart {
  @Trace prices = [1, 2];
  @Trace coupon: string;
  owner = { name: 'Ada' };
  @Computed get total() {
    return this.prices.reduce((sum, price) => sum + price, 0);
  }
}

test.each([undefined, null, -0, Number.NaN, 'text', 1n, () => {}, new URL('a:b'), new Blob([])])(
  '%s comes back as it is',
  (value) => {
    expect(snapshot(value)).toBe(value);
    expect(snapshot([value])[0]).toBe(value);
  },
);

describe.each([
  ...STORES,
  { name: 'makeObserved', keep: UIUtils.makeObserved },
  { name: 'no store', keep: (value) => value },
])('in $name', ({ keep }) => {
  const sample = () => ({
    list: [{ n: 1 }, { n: 2 }],
    map: new Map([[{ id: 1 }, { n: 3 }]]),
    set: new Set([{ n: 4 }]),
    date: new Date(5),
    bytes: Uint8Array.of(6),
    error: new RangeError('Too far', { cause: { n: 7 } }),
    pattern: /a/g,
  });

  test('a snapshot is equal, can be cloned, and stays as it was', () => {
    const doc = keep(sample());
    const taken = snapshot(doc);
    doc.list[0].n++;
    doc.map.clear();
    for (const member of doc.set) member.n++;
    doc.date.setTime(0);
    doc.bytes[0]++;
    doc.error.cause.n++;
    expect(taken).toStrictEqual(sample());
    expect(structuredClone(taken)).toEqual(sample());
  });

  test('it refuses every change', () => {
    const { list, map, set, date, error } = snapshot(keep(sample()));
    const changes = [
      () => list.push(1),
      () => list[0].n++,
      ...['set', 'delete', 'clear'].map((name) => () => map[name](1)),
      ...['add', 'delete', 'clear'].map((name) => () => set[name](1)),
      ...['setTime', 'setUTCHours', 'setYear'].map((name) => () => date[name](1)),
      () => [...map.keys()][0].id++,
      () => Object.assign(error, { message: '' }),
    ];
    for (const change of changes) expect(change).toThrow(TypeError);
  });

  test('only the path of an edit is new', () => {
    const doc = keep(sample());
    const before = snapshot(doc);
    expect(snapshot(doc)).toBe(before);
    doc.list[0].n = 9;
    const after = snapshot(doc);
    expect(Object.keys(after).filter((name) => after[name] !== before[name])).toEqual(['list']);
    expect([after.list[0].n, after.list[1] === before.list[1], snapshot(doc.list) === after.list]).toEqual([
      9,
      true,
      true,
    ]);
    expect(snapshot(after)).toBe(after);
  });

  test('an edit that is taken back is no change', () => {
    const doc = keep(sample());
    const before = snapshot(doc);
    doc.list.push(doc.list.pop());
    expect(snapshot(doc)).toBe(before);
  });

  test('shared references and cycles are kept, also after an edit', () => {
    const [parent, child, aside] = [{ aside: {} }, { n: 0 }, {}];
    const doc = keep(Object.assign(parent, { aside, left: Object.assign(child, { parent }), right: child }));
    const before = snapshot(doc);
    expect(snapshot(doc)).toBe(before);
    doc.left.n++;
    const after = snapshot(doc);
    for (const each of [before, after])
      expect([each.left === each.right, each.left.parent === each]).toEqual([true, true]);
    expect([before.right.n, after.right.n, after.aside === before.aside]).toEqual([0, 1, true]);
  });

  test('a function field can be called, and does not stop a clone', () => {
    const taken = snapshot(keep({ n: 1, format: (n) => `#${n}` }));
    expect([taken.format(1), structuredClone(taken)]).toEqual(['#1', { n: 1 }]);
  });

  test('a getter becomes a value, and a field named __proto__ stays a field', () => {
    const doc = keep({
      parsed: JSON.parse('{"__proto__":{"n":1}}'),
      items: [1],
      get count() {
        return this.items.length;
      },
    });
    snapshot(doc);
    doc.items.push(2);
    expect(Object.getOwnPropertyDescriptor(snapshot(doc), 'count').value).toBe(2);
    expect([snapshot(doc).parsed.n, Object.keys(snapshot(doc).parsed)]).toEqual([undefined, ['__proto__']]);
  });

  test('depth is no limit', () => {
    let chain = { n: 0 };
    for (let depth = 0; depth < 20_000; depth++) chain = { next: chain };
    const endOf = (link) => {
      while (link.next) link = link.next;
      return link;
    };
    const doc = keep(chain);
    snapshot(doc);
    endOf(doc).n++;
    expect(endOf(snapshot(doc)).n).toBe(1);
  });
});

test('classes are kept, with the symbol fields that Immer looks for, and the fields of a subclass of Array', () => {
  const draftable = Symbol.for('immer-draftable');
  @Observed
  class Note {
    [draftable] = true;
    text = 'a';
    shout = () => this.text.toUpperCase();
    get size() {
      return this.text.length;
    }
  }
  class Page extends Array {
    cursor = { at: 1 };
  }
  const note = stored(new Note());
  // From this call on, the instance's fields are accessors.
  note.shout();
  const [taken, page] = snapshot([note, Page.of(1)]);
  expect([Object.getPrototypeOf(taken) === Note.prototype, taken.size, taken[draftable]]).toEqual([true, 1, true]);
  expect(Object.getOwnPropertyDescriptor(taken, 'text').value).toBe('a');
  expect([page instanceof Page, page[0], page.cursor, Object.isFrozen(page.cursor)]).toEqual([
    true,
    1,
    { at: 1 },
    true,
  ]);
});

test('a huge sparse array costs what it holds', () => {
  const taken = snapshot(Object.assign([], { 4000000000: { n: 1 } }));
  expect([taken.length, taken[4e9]]).toEqual([4e9 + 1, { n: 1 }]);
});

test.each([
  ['a shared', () => AppStorageV2.connect(Cart, () => new Cart())],
  ['an unshared', () => new Cart()],
])('%s V2 instance has plain fields, and its computed getters work on the copy', async (_, make) => {
  const cart = make();
  await endOfTask();
  const before = snapshot(cart);
  cart.prices.push(4);
  cart.owner.name = 'Bo';
  const after = snapshot(cart);
  expect([before.total, after.total, after.owner.name, after.coupon]).toEqual([3, 7, 'Bo', undefined]);
  expect([after instanceof Cart, snapshot(cart) === after]).toEqual([true, true]);
  expect(Object.values(Object.getOwnPropertyDescriptors(after)).filter(({ get }) => get)).toEqual([]);
  expect(structuredClone(before)).toEqual({ prices: [1, 2], owner: { name: 'Ada' } });
});

test('stored bytes are copied again when they are assigned again', () => {
  const doc = stored({ bytes: Uint8Array.of(1) });
  const before = snapshot(doc);
  const { bytes } = doc;
  bytes[0] = 2;
  doc.bytes = bytes;
  expect([before.bytes[0], snapshot(doc).bytes[0]]).toEqual([1, 2]);
});

test('one edit among 20,000 rows reads only its path, also through a new array', () => {
  const doc = stored({ rows: rowsOf(20_000) });
  const before = snapshot(doc);
  doc.rows[777].tags.push('new');
  expect(countReads(() => snapshot(doc))).toBe(4);
  expect(countReads(() => snapshot(doc))).toBe(0);
  const even = doc.rows.filter(({ id }) => id % 2 === 0);
  expect(countReads(() => snapshot(even))).toBe(0);
  expect(snapshot(even)[1]).toBe(before.rows[2]);
  expect(snapshot(doc).rows.filter((row, index) => row !== before.rows[index])).toMatchObject([{ id: 777 }]);
});

test('a getter that throws spoils no later snapshot', () => {
  let fails = false;
  const flaky = {
    n: 0,
    get value() {
      if (fails) throw new Error('No.');
      return this.n;
    },
  };
  const doc = UIUtils.makeObserved({ flaky, other: { n: 0 } });
  snapshot(doc);
  doc.flaky.n = doc.other.n = 1;
  fails = true;
  expect(() => snapshot(doc)).toThrow('No.');
  fails = false;
  expect(snapshot(doc)).toEqual({ flaky: { n: 1, value: 1 }, other: { n: 1 } });
});

describe('a watcher', () => {
  function watching(read) {
    const heard = vi.fn();
    watch(() => snapshot(read()), heard);
    return (write) => {
      heard.mockClear();
      write();
      return endOfTask().then(() => heard.mock.calls.length);
    };
  }

  test('follows every depth, what is added, and not what is removed', async () => {
    const doc = stored({ rows: rowsOf(2) });
    snapshot(doc);
    const callsAfter = watching(() => doc);
    const [first] = doc.rows;
    expect(await callsAfter(() => first.tags.push('a'))).toBe(1);
    expect(await callsAfter(() => doc.rows.splice(0, 1, { tags: new Set() }))).toBe(1);
    expect(await callsAfter(() => doc.rows[0].tags.add(1))).toBe(1);
    expect(await callsAfter(() => first.tags.push('b'))).toBe(0);
  });

  test('follows stored objects inside unobserved ones', async () => {
    const row = stored({ tags: [] });
    const local = new LocalStorage({ picked: { inner: { row } } });
    for (const read of [() => [{ row }], () => local.get('picked')]) {
      const callsAfter = watching(read);
      for (const tag of [1, 2]) expect(await callsAfter(() => row.tags.push(tag))).toBe(1);
    }
  });

  test('hears of later changes after it has itself written to what it read', async () => {
    const doc = stored({ inner: { n: 0 } });
    const heard = vi.fn();
    watch(() => snapshot(doc).inner.n || ++doc.inner.n, heard);
    doc.inner.n = 2;
    await endOfTask();
    expect(heard.mock.calls).toEqual([[2, 1]]);
  });
});

test('a transaction sees its own writes, and what is rolled back leaves no trace', async () => {
  const doc = stored({ rows: rowsOf(2) });
  const before = snapshot(doc);
  let inside = [];
  const failing = () => {
    doc.rows[0].id = 9;
    inside = [snapshot(doc), snapshot(doc)];
    throw new Error('No.');
  };
  await expect(transaction(failing)).rejects.toThrow('No.');
  expect([inside[0].rows[0].id, inside[0] === inside[1], inside[0].rows[1] === before.rows[1]]).toEqual([
    9,
    true,
    true,
  ]);
  expect(snapshot(doc)).toBe(before);

  await transaction(() => [doc.rows[1].id++, snapshot(doc)]);
  expect(snapshot(doc).rows[1].id).toBe(2);
});

test('a snapshot, or a new value that shares parts with one, can be stored and then changed', () => {
  const taken = snapshot(stored({ rows: rowsOf(2), byId: new Map([[1, { n: 1 }]]), at: new Date(1) }));
  const expected = structuredClone(taken);
  for (const value of [taken, { ...taken }, Object.freeze({ ...taken, rows: Object.freeze([...taken.rows]) })]) {
    AppStorage.set('doc', value);
    const doc = AppStorage.get('doc');
    doc.rows[0].tags.push('new');
    doc.byId.get(1).n++;
    doc.byId.set(2, {});
    doc.at.setTime(2);
    expect(snapshot(doc)).toMatchObject({ rows: [{ tags: ['new'] }, {}], byId: { size: 2 }, at: new Date(2) });
    expect(taken).toEqual(expected);
  }
});

test('an object that lives on keeps neither its old holders nor their snapshots alive', async () => {
  const row = stored({ n: 1 });
  const gone = (() => {
    const holders = [[row], UIUtils.makeObserved([row])];
    return [...holders, ...holders.map(snapshot)].map((each) => new WeakRef(each));
  })();
  await collectGarbage();
  expect(gone.map((each) => each.deref())).toEqual([undefined, undefined, undefined, undefined]);
  expect(snapshot(row)).toEqual({ n: 1 });
});

test('a snapshot of a Date, Map or Set cannot be changed through a traced field either', () => {
  const cart = new Cart();
  const edits = [
    [new Date(1), (date) => date.setTime(5)],
    [new Map([[1, 1]]), (map) => map.set(2, 2)],
    [new Set([1]), (set) => set.clear()],
  ];
  for (const [value, edit] of edits) {
    const taken = snapshot(value);
    cart.coupon = taken;
    expect(() => edit(cart.coupon)).toThrow(/snapshot cannot be changed/);
    expect(structuredClone(taken)).toEqual(value);
  }
});
