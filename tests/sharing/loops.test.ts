/** Contexts that undo each other's writes without end are told, on the test kit's clock. */

import { AppStorage, AppStorageV2, onError, synced, transaction, watch } from 'arkstage';
import { explore } from 'arkstage/testing';
import { describe, expect, test } from 'vitest';
import { open, version } from '../support/v2-stores.ts';

const get = (key) => AppStorage.get(key);
const set = (key, value) => AppStorage.setOrCreate(key, value);
const pass = (ms) => new Promise((resolve) => setTimeout(resolve, ms));
const contents = () => ({ view: { mode: 0 }, list: [2, 1, 3] });
const Doc = version('Doc', contents);
const shared = () => AppStorageV2.connect(Doc, () => new Doc());
const order = (n) => (a, b) => (n ? a - b : b - a);

/** Calls `react` now, and whenever anything in the result of `read` changes. */
function keep(read, react) {
  watch(() => JSON.stringify(read()), react);
  react();
}

/** Runs `start` in each context, with its number. Gives what each has been told after `ms`. */
async function told(start, { ms = 2000, contexts = 2, runs = 2 } = {}) {
  const results = [];
  await explore({ runs }, async (sim) => {
    const [all, errors] = [[], []];
    while (all.length < contexts) all.push(await sim.context());
    await all[0].run(() => {
      for (const entry of Object.entries({ mode: -1, n: 0, doc: contents(), tags: new Set() })) set(...entry);
    });
    await sim.settle();
    const begin = (n) => {
      onError(({ code, message }) => errors.push(`${n} ${code} ${message.match(/writes to (.*?)\. Look/)?.[1]}`));
      start(n);
    };
    await Promise.all(all.map((context, n) => context.run(() => begin(n))));
    await pass(ms);
    results.push(errors);
  });
  return results;
}

const insist = (n) =>
  keep(
    () => get('mode'),
    () => set('mode', n),
  );
const keeping = (read, write) => (n) => keep(read, () => write(read(), n));
const doc = () => get('doc');

describe('a loop is reported within two seconds, by its place', () => {
  test.each([
    ['watchers that disagree', 'AppStorage["mode"]', insist],
    ['a nested field', 'AppStorage["doc"].view.mode', keeping(doc, ({ view }, mode) => Object.assign(view, { mode }))],
    ['sorts in place', 'AppStorage["doc"].list', keeping(doc, ({ list }, n) => list.sort(order(n)))],
    [
      'new objects that are equal',
      'AppStorage["doc"].view',
      keeping(doc, (doc, mode) => doc.view.mode !== mode && Object.assign(doc, { view: { mode, more: [{}] } })),
    ],
    [
      'a sorted copy against a sort in place',
      'AppStorage["doc"].list',
      keeping(doc, (doc, n) => {
        if (n) doc.list.sort(order(n));
        else if (doc.list[0] !== 3) doc.list = doc.list.toSorted(order(n));
      }),
    ],
    [
      'a member that is added and deleted',
      'AppStorage["tags"].<member>',
      keeping(
        () => [...get('tags')],
        (_, n) => (n ? get('tags').add('x') : get('tags').delete('x')),
      ),
    ],
    ['AppStorageV2', 'AppStorageV2["Doc"].list', keeping(shared, ({ list }, n) => list.sort(order(n)))],
    [
      'PersistenceV2',
      'PersistenceV2["doc"].view.mode',
      keeping(
        () => open(Doc),
        ({ view }, mode) => Object.assign(view, { mode }),
      ),
    ],
    [
      'transactions',
      'AppStorage["mode"]',
      keeping(
        () => get('mode'),
        (_, n) => transaction(() => set('mode', n)),
      ),
    ],
    [
      'writes that wait for a frame',
      'AppStorage["doc"].list',
      keeping(doc, ({ list }, n) => setTimeout(() => list.sort(order(n)), 16)),
    ],
    [
      'beside a clock that ticks',
      'AppStorage["mode"]',
      (n) => [insist(n), n && setInterval(() => set('n', get('n') + 1), 100)],
    ],
  ])('%s', async (_, place, start) => {
    for (const errors of await told(start)) {
      expect(errors).not.toEqual([]);
      expect([`0 9900011 ${place}`, `1 9900011 ${place}`]).toEqual(expect.arrayContaining(errors));
    }
  });

  test('among three contexts, but not to a fourth that only reads and writes elsewhere', async () => {
    const bystander = () => [watch(() => get('mode'), Boolean), setInterval(() => set('n', get('n') + 1), 100)];
    for (const errors of await told((n) => (n < 3 ? insist(n) : bystander()), { contexts: 4 })) {
      expect(errors).not.toEqual([]);
      expect(errors.filter((error) => error.startsWith('3'))).toEqual([]);
    }
  });

  test('once to each, and it is not stopped', async () => {
    let lastWrite = 0;
    const start = (n) => {
      const from = Date.now();
      insist(n);
      watch(
        () => [get('mode')],
        () => {
          lastWrite = Date.now() - from;
        },
      );
    };
    const [errors] = await told(start, { ms: 8000, runs: 1 });
    expect(errors.toSorted()).toEqual(['0 9900011 AppStorage["mode"]', '1 9900011 AppStorage["mode"]']);
    expect(lastWrite).toBeGreaterThan(7900);
  });
});

const onMyTurn = (play) => (n) =>
  keep(
    () => get('mode'),
    () => get('mode') !== n && play(n),
  );

test.each([
  [
    'a rising number',
    keeping(
      () => get('n'),
      (count, n) => count % 2 === n && set('n', count + 1),
    ),
  ],
  [
    'a rising number in new objects',
    keeping(doc, (doc, mode) => doc.view.mode !== mode && set('doc', { view: { mode }, n: (doc.n ?? 0) + 1 })),
  ],
  ['turns, with a count that one side keeps', onMyTurn((n) => [set('mode', n), n && set('n', get('n') + 1)])],
  [
    'turns, with a count in a run of its own',
    onMyTurn(async (n) => [n && (await transaction(() => set('n', get('n') + 1))), set('mode', n)]),
  ],
  [
    'turns, with a count in every third',
    (n) => {
      let turns = 0;
      onMyTurn(() => [set('mode', n), n && set('n', Math.floor(turns++ / 3))])(n);
    },
  ],
  ['requests that are always answered alike', onMyTurn((n) => set('mode', n ? 1 : Date.now()))],
  [
    'two people who toggle a switch as fast as they can',
    (n) => [watch(() => get('mode'), Boolean), setTimeout(() => setInterval(() => set('mode', n), 120), 60 * n)],
  ],
  [
    'a person who keeps trying what a watcher undoes',
    (n) => (n ? insist(n) : [watch(() => get('mode'), Boolean), setInterval(() => set('mode', n), 120)]),
  ],
  [
    'bursts that end',
    (n) => {
      let left = 0;
      onMyTurn(() => left-- > 0 && set('mode', n))(n);
      setInterval(() => {
        left = 8;
        set('mode', n);
      }, 1500);
    },
  ],
  [
    'writes that react to nothing',
    async (n) => {
      for (;;) await synced(set('mode', n));
    },
  ],
  [
    'one context that toggles in transactions',
    async (n) => {
      watch(() => get('mode'), Boolean);
      while (n) await transaction(() => set('mode', -get('mode')));
    },
  ],
])('%s: that is no loop', async (_, start) => {
  expect((await told(start, { ms: 4000 })).flat()).toEqual([]);
});
