/** What a transaction's function leaves behind when it runs again. */

import {
  AppStorage,
  AppStorageV2,
  Computed,
  Monitor,
  ObservedV2,
  PersistenceV2,
  PersistentStorage,
  Trace,
  transaction,
  watch,
} from 'arkstage';
import { expect, test } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { appWith } from '../support/steered-app.ts';
import { appAfter, listenForFailures, open, version } from '../support/v2-stores.ts';
import { catchWarnings } from '../support/warnings.ts';

const bump = () => AppStorage.set('n', AppStorage.get<number>('n') + 1);

/** Runs `change` in `a` so that its first attempt loses to a write of `b`. */
async function retried(app, a, b, change) {
  b.run(() => AppStorage.setOrCreate('n', 0));
  await app.settle();
  a.paused = true;
  const result = a.run(() => transaction(() => bump() && change()));
  result.catch(() => {});
  await endOfTask();
  b.run(bump);
  await app.settle();
  a.paused = false;
  await app.settle();
  return result;
}

async function pairIn(app) {
  return [app, await app.join(), await app.join()] as const;
}

test.each(['AppStorageV2', 'PersistenceV2'])(
  'an object of %s that is connected in the first run and kept stays connected',
  async (name) => {
    const store = { AppStorageV2, PersistenceV2 }[name];
    @ObservedV2
    class Cart {
      @Trace count = 0;
    }
    const [app, a, b] = await appWith(2);
    let cached = null;
    const cart = () => (cached ??= store.connect(Cart, 'cart', () => new Cart()));
    expect(await retried(app, a, b, () => ++cart().count)).toBe(1);
    expect([b.run(() => store.connect(Cart, 'cart', () => new Cart()).count), a.errors]).toEqual([1, []]);
  },
);

test('so a migration into such an object loses nothing', async () => {
  @ObservedV2
  class Sound {
    @Trace volume = 0;
  }
  const [app, a, b] = await pairIn(await appAfter(() => PersistentStorage.persistProp('volume', 11)));
  let cached = null;
  const sound = () => (cached ??= open(Sound, 'sound'));
  await retried(app, a, b, () => {
    PersistentStorage.persistProp('volume', 50);
    sound().volume = AppStorage.get('volume');
    PersistentStorage.deleteProp('volume');
  });
  expect([app.disk.keys(), a.errors]).toEqual([['v2:module:sound'], []]);
});

test('an object that a transaction connected before it threw is connected by a write to it', async () => {
  const [app, a, b] = await appWith(2);
  const connect = () => AppStorageV2.connect(Object, 'doc', () => ({ mine: 0, theirs: 0 }));
  const kept = await a.complete(() =>
    transaction(() => {
      throw connect();
    }).catch((object) => object),
  );
  expect([kept.mine, a.run(AppStorageV2.keys)]).toEqual([0, []]);
  b.run(() => connect().theirs++);
  await app.settle();
  a.run(() => kept.mine++);
  await app.settle();
  expect([kept, b.run(connect)]).toEqual(Array(2).fill({ mine: 1, theirs: 1 }));
});

test('a link that is made in the first run and kept goes on working', async () => {
  const [app, a, b] = await appWith(2);
  let link = null;
  const read = () => {
    link ??= AppStorage.link('n');
    return link.get();
  };
  expect([await retried(app, a, b, read), b.run(() => AppStorage.delete('n'))]).toEqual([2, false]);
});

test('the one instance that a creator returns keeps a field that it has gained', async () => {
  catchWarnings();
  const old = version('Prefs', { a: 1 });
  const [app, a, b] = await pairIn(await appAfter(() => open(old)));
  @ObservedV2
  class Prefs {
    @Trace a = 1;
    @Trace tags = [];
  }
  const instance = new Prefs();
  await retried(app, a, b, () => PersistenceV2.connect(Prefs, 'doc', () => instance).tags.push('x'));
  expect([instance.tags, b.run(() => PersistenceV2.connect(Prefs, 'doc').tags)]).toEqual([['x'], ['x']]);
});

test('a gained field that refers back to its owner leads to the connected object', async () => {
  catchWarnings();
  const old = version('Book', { title: '' });
  const [app, a, b] = await pairIn(
    await appAfter(() => {
      open(old).title = 'mine';
    }),
  );
  @ObservedV2
  class Index {
    owner;
    constructor(owner) {
      this.owner = owner;
    }
  }
  @ObservedV2
  class Book {
    @Trace title = '';
    @Trace index = new Index(this);
  }
  await retried(app, a, b, () => void open(Book));
  const book = a.run(() => open(Book));
  expect([book.index.owner === book, book.index.owner.title]).toEqual([true, 'mine']);
});

test('notifyOnError is told of a type mismatch once', async () => {
  catchWarnings();
  const old = version('Conf', { size: 1 });
  const [app, a, b] = await pairIn(await appAfter(() => open(old)));
  @ObservedV2
  class Conf {
    @Trace size = [1];
  }
  const failures = a.run(listenForFailures);
  await retried(app, a, b, () => void open(Conf));
  expect(failures.length).toBe(1);
});

test('notifyOnError is told outside the transaction, and so may start another', async () => {
  catchWarnings();
  const old = version('Options', { size: 1 });
  const [, a] = await pairIn(await appAfter(() => open(old)));
  @ObservedV2
  class Options {
    @Trace size = [1];
  }
  a.run(() => PersistenceV2.notifyOnError(() => void transaction(() => AppStorage.setOrCreate('failed', true))));
  await a.complete(() => transaction(() => void open(Options)));
  expect(a.run(() => AppStorage.get('failed'))).toBe(true);
});

test('a new object that holds one which the hub is collecting arrives whole', async () => {
  @ObservedV2
  class Entry {
    @Trace item;
    constructor(item?) {
      this.item = item;
    }
  }
  @ObservedV2
  class Shelf {
    @Trace items = [];
    @Trace trash = [];
  }
  const [app, a, b] = await appWith(2);
  const shelf = a.run(() => open(Shelf));
  a.run(() => {
    shelf.items.push({ name: 'x' });
    AppStorage.setOrCreate('n', 0);
  });
  await app.settle();
  const item = a.run(() => shelf.items.pop());
  await app.settle();
  a.paused = true;
  app.clock.advance(200);
  await app.settle();
  while (a.receive()) await endOfTask();
  while (a.toHub.deliver()) await endOfTask();
  // The hub has now dropped the item, and this context has yet to hear of it.
  const entry = new Entry(item);
  const done = a.run(() => transaction(() => bump() && shelf.trash.push(entry)));
  await endOfTask();
  b.run(bump);
  await app.settle();
  a.paused = false;
  await app.settle();
  await done;
  const read = () => JSON.stringify(open(Shelf).trash);
  const next = await app.restarted().join();
  expect([b.run(read), next.run(read), next.errors.map((e) => e.message)]).toEqual([
    ...Array(2).fill('[{"item":{"name":"x"}}]'),
    [],
  ]);
});

test('a write to an instance after adding it counts once', async () => {
  @ObservedV2
  class Order {
    @Trace lines = [];
  }
  const [app, a, b] = await appWith(2);
  const orders = a.run(() => AppStorageV2.connect(Array, 'orders', () => []));
  const order = new Order();
  await retried(app, a, b, () => {
    orders.push(order);
    order.lines.push('fee');
  });
  expect(b.run(() => JSON.stringify(AppStorageV2.connect(Array, 'orders')))).toBe('[{"lines":["fee"]}]');
});

test('a write to a plain object after adding it counts once', async () => {
  const [app, a, b] = await appWith(2);
  const orders = a.run(() => AppStorageV2.connect(Array, 'orders', () => []));
  const order = { total: 1 };
  await retried(app, a, b, () => {
    orders.push(order);
    order.total += 10;
  });
  expect(b.run(() => JSON.stringify(AppStorageV2.connect(Array, 'orders')))).toBe('[{"total":11}]');
});

test('a write to a collected object after putting it back counts once', async () => {
  const [app, a, b] = await appWith(2);
  const list = a.run(() => AppStorageV2.connect(Array, 'list', () => [{ n: 0 }]));
  await app.settle();
  const item = a.run(() => list.pop());
  await app.settle();
  await app.wait();
  await retried(app, a, b, () => {
    list.push(item);
    item.n++;
  });
  expect(b.run(() => JSON.stringify(AppStorageV2.connect(Array, 'list')))).toBe('[{"n":1}]');
});

test('an edit of binary data counts once', async () => {
  const [app, a, b] = await appWith(2);
  a.run(() => AppStorage.setOrCreate('bytes', new Uint8Array(1)));
  await retried(app, a, b, () => {
    const bytes = AppStorage.get('bytes');
    bytes[0]++;
    AppStorage.set('bytes', bytes);
  });
  expect([a, b].map((c) => c.run(() => AppStorage.get('bytes')[0]))).toEqual([1, 1]);
});

test('a monitor takes what a transaction wrote to its new object for the baseline', async () => {
  const calls = [];
  @ObservedV2
  class Row {
    @Trace n = 0;
    @Monitor('n') onN(m) {
      calls.push({ ...m.value() });
    }
  }
  const [, a] = await appWith(1);
  const rows = a.run(() => AppStorageV2.connect(Array, 'rows', () => []));
  const add = () => {
    const row = new Row();
    rows.push(row);
    row.n = 5;
  };
  await a.complete(async () => add());
  expect(calls).toEqual([]);
  await a.complete(() => transaction(add));
  await a.complete(async () => rows[1].n++);
  expect(calls).toEqual([{ before: 5, now: 6, path: 'n' }]);
});

test('a watcher that is started in a transaction which throws forgets its writes', async () => {
  const [app, a] = await appWith(1);
  const calls = [];
  a.run(() => AppStorage.setOrCreate('n', 0));
  await a
    .complete(() =>
      transaction(() => {
        bump();
        watch(
          () => AppStorage.get('n'),
          (...args) => calls.push(args),
        );
        throw 1;
      }),
    )
    .catch(() => {});
  a.run(bump);
  await app.settle();
  expect(calls).toEqual([[1, 0]]);
});

test('a write through the ref of a key that it has deleted is rolled back too', async () => {
  const [app, a] = await appWith(1);
  const calls = [];
  const ref = a.run(() => AppStorage.setAndRef('k', { n: 0 }));
  a.run(() =>
    watch(
      () => ref.get(),
      () => calls.push(1),
    ),
  );
  await app.settle();
  await a
    .complete(() =>
      transaction(() => {
        AppStorage.delete('k');
        ref.set({ n: 1 });
        throw 1;
      }),
    )
    .catch(() => {});
  expect([calls, ref.get()]).toEqual([[], { n: 0 }]);
});

test('a computed value is computed once between two writes', async () => {
  let runs = 0;
  @ObservedV2
  class Bag {
    @Trace items = Array.from({ length: 1000 }, (_, i) => i);
    @Computed get total() {
      runs++;
      return this.items.reduce((x, y) => x + y);
    }
  }
  const [app, a] = await appWith(1);
  const bag = a.run(() => AppStorageV2.connect(Bag, () => new Bag()));
  await app.settle();
  runs = 0;
  const totals = () => new Set(bag.items.map(() => bag.total));
  const seen = await a.complete(() => transaction(() => [...totals(), bag.items.pop(), ...totals(), runs]));
  expect(seen).toEqual([499_500, 999, 498_501, 2]);
});

test('a watcher hears of the fields that a restore in a transaction has filled in', async () => {
  const [app, a, b] = await appWith(2);
  a.run(() => PersistenceV2.connect(Object, 'doc', () => ({ old: 1 })));
  await app.settle();
  const seen = [];
  const doc = b.run(() => PersistenceV2.connect(Object, 'doc'));
  b.run(() =>
    watch(
      () => doc.gained,
      (now) => seen.push(now),
    ),
  );
  await b.complete(() => transaction(() => PersistenceV2.connect(Object, 'doc', () => ({ old: 1, gained: 2 }))));
  expect(seen).toEqual([2]);
});
