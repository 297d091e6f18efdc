import { AppStorage, AppStorageV2, Computed, ObservedV2, PersistenceV2, Trace, transaction } from 'arkstage';
import { explore } from 'arkstage/testing';
import { expect, test } from 'vitest';
import { perform, runs, someSteps } from '../support/schedules.ts';

const contents = () => ({
  a: 0,
  b: 0,
  untraced: 0,
  nested: { n: 0 },
  list: [1, 2, 3, 4, 5, 6].map((n) => -n),
  map: new Map(),
  set: new Set(),
  date: new Date(0),
});

@ObservedV2
class Ledger {
  @Trace a;
  @Trace b;
  @Trace list;
  @Trace map;

  constructor() {
    Object.assign(this, contents());
  }

  @Computed get total() {
    return this.a + this.b;
  }
}

/** The stores, as the transactions use them. */
const real = {
  keys: AppStorage,
  get objects() {
    return [AppStorage.get('plain'), AppStorageV2.connect(Ledger), PersistenceV2.connect(Ledger)];
  },
  total: (object) => (object instanceof Ledger ? object.total : object.a + object.b),
  connected: () => AppStorageV2.keys().slice(1),
  connect: (key, n) => AppStorageV2.connect(Object, key, () => ({ n })).n,
  remove: (key) => AppStorageV2.keys().includes(key) && AppStorageV2.remove(key),
};

/** The same in ordinary objects, on one thread. */
function serialModel() {
  const keys = new Map<string, unknown>([
    ['order', 0],
    ['plain', 0],
  ]);
  const connected = new Map();
  return {
    keys: {
      get: (key) => keys.get(key),
      has: (key) => keys.has(key),
      keys: () => keys.keys(),
      size: () => keys.size,
      setOrCreate: (key, value) => keys.set(key, value),
      delete: (key) => keys.delete(key),
    },
    objects: [contents(), contents(), contents()],
    total: (object) => object.a + object.b,
    connected: () => [...connected.keys()],
    connect: (key, n) => connected.set(key, connected.get(key) ?? n).get(key),
    remove: (key) => connected.delete(key),
  };
}

const KEYS = ['k0', 'k1', 'k2'];

const READS = [
  (world, _, i) => world.keys.get(KEYS[i % 3]),
  (world, _, i) => world.keys.has(KEYS[i % 3]),
  (world) => [...world.keys.keys()],
  (world) => world.keys.size(),
  (world) => world.connected(),
  (world, object) => world.total(object),
  (_, object) => object.a,
  (_, object) => object.b,
  (_, object) => object.untraced,
  (_, object) => object.nested.n,
  (_, object) => Object.keys(object.nested),
  (_, object, i) => object.list[i % 9],
  (_, object) => object.list.at(-1),
  (_, object) => object.list.length,
  (_, object) => object.list.join(),
  (_, object, i) => object.list.indexOf(-(i % 7)),
  (_, object, i) => object.map.get(i % 3),
  (_, object) => object.map.size,
  (_, object) => [...object.map],
  (_, object, i) => object.set.has(i % 3),
  (_, object) => [...object.set],
  (_, object) => object.date.getTime(),
];

/** Each does the same wherever in the order it lands. */
const BLIND_WRITES = [
  (world, _, i, value) => void world.keys.setOrCreate(KEYS[i % 3], value),
  (_, object, i, value) => void Reflect.set(object, ['a', 'b', 'untraced'][i % 3], value),
  (_, object, i, value) => void Reflect.set(object.nested, ['n', 'm'][i % 2], value),
  (_, object, __, value) => void object.list.push(value),
  (_, object, i, value) => void object.map.set(i % 3, value),
  (_, object, __, value) => void object.date.setTime(value),
];

const WRITES = [
  ...BLIND_WRITES,
  (world, _, i) => world.keys.delete(KEYS[i % 3]),
  (world, _, i, value) => world.connect(KEYS[i % 3], value),
  (world, _, i) => void world.remove(KEYS[i % 3]),
  (_, object, i) => void Reflect.set(object, 'a', i % 2),
  (_, object) => delete object.nested.m,
  (_, object) => object.list.pop(),
  (_, object) => object.list.shift(),
  (_, object, i, value) => object.list.splice(i % 7, i % 2, value),
  (_, object, i, value) => object.list.length && Reflect.set(object.list, i % object.list.length, value),
  (_, object) => void object.list.sort((x, y) => x - y),
  (_, object, i) => void object.list.copyWithin(i % 3, 4, 5),
  (_, object, i) => object.map.delete(i % 3),
  (_, object) => object.map.clear(),
  (_, object, i) => void object.set.add(i % 3),
  (_, object, i) => object.set.delete(i % 3),
];

/**
 * A few reads, then writes that depend on them, then a read of the result. What is written is seldom what was read, so
 * most conflicts are write skew. Returns all that it saw. Some throw that instead, before they write.
 */
function play(world, id, [shape, which, ...picks]) {
  const seen = [];
  const step = (choices, pick) => {
    const value = id * 1000 + (JSON.stringify(seen).length % 100) * 10 + seen.length;
    seen.push(choices[pick % choices.length](world, world.objects[which % 3], pick >> 8, value));
  };
  for (let n = 0; n < shape % 3; n++) step(READS, picks[n]);
  if (shape % 11 === 0) throw Object.assign(new Error('refused'), { seen });
  for (let n = 0; n < (shape >> 4) % 3; n++) step(WRITES, picks[3 + n]);
  if ((shape >> 8) % 2) step(READS, picks[6]);
  return seen;
}

function writeBlindly(world, id, [which, pick]) {
  BLIND_WRITES[pick % BLIND_WRITES.length](world, world.objects[which % 3], pick >> 8, id * 1000);
}

const stateOf = (world) =>
  world.objects.flatMap((object) => READS.flatMap((read) => [0, 1, 2].map((i) => read(world, object, i))));

function outcomeOf(run) {
  try {
    return { seen: run() };
  } catch ({ seen }) {
    return { seen, threw: true };
  }
}

test.each([
  ['any order of delivery', false],
  ['faults', true],
])('under %s, transactions and plain writes act and see as if each ran alone', (_, faults) =>
  explore({ ...runs(100), faults }, async (sim) => {
    const steps = someSteps(['transact', 'transact', 'write'], 40);
    const contexts = [await sim.context(), await sim.context(), await sim.context()];
    await contexts[0].run(() => {
      AppStorage.setOrCreate('order', new Set());
      AppStorage.setOrCreate('plain', contents());
      AppStorageV2.connect(Ledger, () => new Ledger());
      PersistenceV2.connect(Ledger, () => new Ledger());
    });
    await sim.settle();

    // Adding different members conflicts with nothing, and leaves them in the hub's order.
    const sign = (id) => AppStorage.get<Set<number>>('order').add(id);
    const outcomes = new Map();
    await perform(steps, ({ index, who, action, numbers }) =>
      contexts[who].run(() => {
        const id = index + 1;
        if (action === 'write') return void (writeBlindly(real, id, numbers) ?? sign(id));
        return transaction(() => [play(real, id, numbers), sign(id)][0]).then(
          (seen) => outcomes.set(id, { seen }),
          ({ seen }) => outcomes.set(id, { seen, threw: true }),
        );
      }),
    );
    await sim.settle();

    const model = serialModel();
    const unexplained = new Map([...outcomes].filter(([, { threw }]) => threw));
    const explainThrows = () => {
      for (const [id, outcome] of unexplained) {
        const serial = outcomeOf(() => play(model, id, steps[id - 1].numbers));
        if (JSON.stringify(serial) === JSON.stringify(outcome)) unexplained.delete(id);
      }
    };
    const order = await contexts[0].run(() => [...AppStorage.get<Set<number>>('order')]);
    expect(order.length).toBe(steps.length - unexplained.size);
    explainThrows();
    for (const id of order) {
      const { action, numbers } = steps[id - 1];
      if (action === 'write') writeBlindly(model, id, numbers);
      else expect(outcomes.get(id)).toEqual({ seen: play(model, id, numbers) });
      explainThrows();
    }
    expect([...unexplained]).toEqual([]);
    for (const context of contexts) expect(await context.run(() => stateOf(real))).toEqual(stateOf(model));
  }),
);
