/** Damaged data from the disk and from ports. tests/support/schedules.ts says how to hunt for longer. */

import { inspect } from 'node:util';
import * as arkstage from 'arkstage';
import {
  AppStorage,
  AppStorageV2,
  BusinessError,
  PersistenceV2,
  PersistentStorage,
  saved,
  transaction,
  UIUtils,
} from 'arkstage';
import fc from 'fast-check';
import { beforeEach, describe, expect, test } from 'vitest';
import { EPOCH_LOCKS } from '../../src/core/base/lock-names.ts';
import { Op } from '../../src/core/graph/operations.ts';
import { LOBBY } from '../../src/core/protocol/lobby.ts';
import { format1 } from '../fixtures/format-1.ts';
import { endOfTask } from '../support/contexts.ts';
import { dump, dumpKeys } from '../support/dump.ts';
import { defineClasses } from '../support/format-1.ts';
import { anything, mutate, mutation } from '../support/mutations.ts';
import { RandomWriter } from '../support/random-writes.ts';
import { runs } from '../support/schedules.ts';
import { appWith, SimulatedWorker, SteeredApp } from '../support/steered-app.ts';
import { SteeredDisk } from '../support/steered-disk.ts';
import { catchWarnings } from '../support/warnings.ts';

const DAMAGED = 9900006;

const numbers = fc.array(fc.noBias(fc.nat(2 ** 30)), { minLength: 12, maxLength: 12 });

beforeEach(() => void catchWarnings());

/** Either small damage to the valid value, or any value in its place. */
const damage = fc.oneof(
  { arbitrary: mutation, weight: 9 },
  { arbitrary: anything.map((value) => [{ edit: 'replace', at: 0, from: 0, value }]), weight: 1 },
);

/** Like `fc.assert`, but a failure also shows the data that was passed to `note`. */
function check(count: number, arbitraries, property) {
  const noting = fc.asyncProperty(...arbitraries, fc.context(), (...values) => {
    const context = values.pop();
    return property(...values, (data) => {
      context.log(inspect(data, { depth: 6, breakLength: 120, compact: 9, maxArrayLength: 400 }));
      return data;
    });
  });
  const { seed, runs: numRuns } = runs(count);
  return fc.assert(noting, { seed, numRuns });
}

function unlessRefused(work: () => unknown) {
  try {
    return work();
  } catch (error) {
    if (!(error instanceof BusinessError)) throw error;
  }
}

/** Reads every key. One of V2 may be refused, as when it was connected with another class. */
function dumpStores() {
  const entriesOf = (store) => store.keys().flatMap((key) => [key, unlessRefused(() => store.connect(Object, key))]);
  return `${dumpKeys()}\n${dump([AppStorageV2, PersistenceV2].flatMap(entriesOf))}`;
}

const codesOf = (context) => context.errors.map(({ code }) => code);

/**
 * Has a newcomer save and the others write, and expects the same state everywhere, in the next hub and in the next run.
 */
async function expectToWork(app: SteeredApp, contexts) {
  const first = await app.join();
  await first.complete(() => {
    PersistentStorage.persistProp('proof', { n: 1 });
    AppStorage.setOrCreate('unsaved proof', 2);
    return saved();
  });
  await app.wait();
  const all = [first, ...contexts];
  for (const context of contexts) await context.complete(() => transaction(() => AppStorage.setOrCreate('turn', {})));
  const state = first.run(dumpStores);
  for (const context of all) expect(context.run(dumpStores)).toBe(state);

  app.killHub();
  await app.pass(3000, 250);
  for (const context of all) expect(context.run(dumpStores), 'after a takeover').toBe(state);
  for (const context of all) expect(context.status.state).toBe('connected');

  const nextRun = await app.restarted().join();
  nextRun.run(() => PersistentStorage.persistProp('proof', null));
  expect(nextRun.run(() => dump([AppStorage.get('proof')]))).toBe(dump([{ n: 1 }]));
  return nextRun;
}

describe('on disk', () => {
  const api = { ...arkstage, kept: {} };
  const stored = format1();
  const names = Object.keys(stored).filter((name) => name.includes(':'));

  function open(name: string) {
    const { Player, Song } = api.kept;
    const [, area, key] = /^(?:prop|v2:(\w+)):(.*)/.exec(name);
    if (area === 'module') return PersistenceV2.connect(Player, () => new Player());
    if (!area) {
      PersistentStorage.persistProp(key, 'nothing saved');
      return AppStorage.get(key);
    }
    const type = { queue: Array, ratings: Map }[key] ?? Song;
    return PersistenceV2.globalConnect({
      type,
      key,
      areaMode: arkstage.contextConstant.AreaMode[area.toUpperCase()],
      defaultCreator: () => (type === Song ? new Song() : UIUtils.makeObserved(new type())),
      defaultSubCreator: type === Array ? () => new Song() : undefined,
    });
  }

  function change(name: string) {
    const value = open(name);
    if (Array.isArray(value)) value.push('changed');
    else if (name.startsWith('prop:')) AppStorage.set(name.slice(5), [value]);
    else if (value instanceof Map) value.set('changed', 1);
    else Object.assign(value, { plays: 8, volume: 8 });
  }

  function appOn(records) {
    const disk = new SteeredDisk();
    for (const [name, record] of Object.entries(records)) disk.records.set(name, record);
    return new SteeredApp(disk);
  }

  const idsIn = (record) => (Array.isArray(record) ? Object.values(record).map((object) => object?.[0]) : []);
  const read = (context, name: string) => context.run(() => dump([open(name)]));
  const intact = {};

  beforeEach(async () => {
    defineClasses(api, 0);
    const context = await appOn(stored).join();
    for (const name of names) intact[name] = read(context, name);
  });

  // The records with objects in them have the most to go wrong.
  const victims = fc.noBias(
    fc.constantFrom(
      'prop:count',
      ...names.filter((name) => stored[name].length > 2),
      ...Array(6).fill('v2:module:Player'),
    ),
  );

  test('a damaged record is either used or reported and kept, and harms no other', () =>
    check(40, [victims, damage], async (victim, edits, note) => {
      const record = note(mutate(stored[victim], edits, stored));
      const app = appOn({ ...stored, [victim]: record });
      const context = await app.join();
      const isReported = codesOf(context).includes(DAMAGED);
      if (!Array.isArray(record)) expect(isReported).toBe(true);

      // Of two records that disagree about one object, either may be the damaged one.
      const ids = idsIn(record).filter((id) => id?.length > 1);
      const others = names.filter((name) => name !== victim);
      const unrelated = others.filter((name) => !idsIn(stored[name]).some((id) => ids.includes(id)));
      unlessRefused(() => read(context, victim));
      for (const name of unrelated) expect(read(context, name), name).toBe(intact[name]);
      for (const name of others) unlessRefused(() => read(context, name));

      const other = await app.join();
      other.run(() => unlessRefused(() => change(victim)));
      await app.settle();
      const nextRun = await expectToWork(app, [context, other]);
      if (!isReported) expect(codesOf(nextRun)).not.toContain(DAMAGED);
      else if (unrelated.length === others.length) expect(app.disk.records.get(victim)).toBe(record);
    }));

  test('a damaged head or owner loses nothing', () =>
    check(10, [fc.constantFrom('head', 'head', 'owner'), damage], async (victim, edits, note) => {
      const app = appOn({ ...stored, [victim]: note(mutate(stored[victim], edits)) });
      const context = await app.join();

      for (const name of names) expect(read(context, name), name).toBe(intact[name]);
      await expectToWork(app, [context]);
      expect(context.errors).toEqual([]);
    }));

  test('a head at the last valid sequence number does not spoil the next takeover', async () => {
    const app = appOn({ head: [8e15 - 1, []] });
    await expectToWork(app, [await app.join()]);
  });

  test('any other format is refused, and nothing is touched', () =>
    check(10, [anything.filter((format) => ![1, 2].includes(format ?? 1))], async (format) => {
      const records = { ...stored, format };
      const app = appOn(records);

      await expect(app.join()).rejects.toMatchObject({ code: 9900007 });
      expect([...app.disk.records.keys()]).toEqual(Object.keys(records));
      for (const [name, record] of app.disk.records) expect(record, name).toBe(records[name]);
    }));
});

describe('sent to the hub', () => {
  const actions = fc.array(numbers, { minLength: 3, maxLength: 12 });
  const index = fc.noBias(fc.nat(99));

  /** An app with some history, whose first context will be the faulty one. */
  async function appAfter(history: number[][]) {
    const [app, faulty, ...others] = await appWith(3);
    const writer = new RandomWriter();
    faulty.run(() => {
      PersistentStorage.persistProp('p', { a: [1, { a: 2 }, 3], b: new Map([['x', new Date(1)]]) });
      AppStorage.setAndLink('q', [new Set([1]), Uint8Array.of(1), [1, 2]]);
      PersistenceV2.connect(Object, 'r', () => ({ a: [1], b: { a: 1 } }));
    });
    // Two defaults at once leave aliases in the state.
    for (const context of others) context.run(() => AppStorage.setAndRef('r', { a: [1, {}] }));
    await app.settle();
    faulty.run(() => history.forEach((each) => void writer.act(each)));
    await app.settle();
    return { app, faulty, others, writer };
  }

  async function expectNoHarm(app: SteeredApp, others, send: () => unknown) {
    const epoch = await app.locks.held(EPOCH_LOCKS);
    await send();
    await app.settle();
    await app.wait();
    expect(await app.locks.held(EPOCH_LOCKS), 'the epoch').toEqual(epoch);
    expect(codesOf(await expectToWork(app, others))).not.toContain(DAMAGED);
  }

  /** Delivers what the context has queued and then ends it, since it would be confused by the answers. */
  function deliverAndDie(faulty) {
    while (faulty.toHub.deliver());
    faulty.kill();
  }

  test.each([
    ['batch', (write) => write()],
    ['transaction', (write) => void transaction(write).catch(() => {})],
  ])('a damaged %s harms nobody else', (_, perform) =>
    check(25, [actions, actions, index, damage], async (history, writes, at, edits, note) => {
      const { app, faulty, others, writer } = await appAfter(history);
      faulty.run(() => perform(() => writes.forEach((each) => void writer.act(each))));
      await endOfTask();
      const { queue, log } = faulty.toHub;
      fc.pre(queue.length > 0);
      queue[at % queue.length] = note(mutate(queue[at % queue.length], edits, log));

      await expectNoHarm(app, others, () => deliverAndDie(faulty));
    }),
  );

  test.each([
    ['refers to itself', (operations) => operations.push(Op.Define, '§odd', 'object', '', operations, 0)],
    ['connects a key with no type', (operations) => operations.push(Op.Set, '§appStorageV2', 'untyped', 1)],
  ])('a batch that %s harms nobody else', async (_, spoil) => {
    const { app, faulty, others } = await appAfter([]);
    faulty.run(() => AppStorage.setOrCreate('key', 1));
    await endOfTask();
    spoil(faulty.batches().at(-1)[2]);

    await expectNoHarm(app, others, () => deliverAndDie(faulty));
  });

  test('a damaged call, answer or repetition harms nobody else', () =>
    check(20, [index, damage], async (at, edits, note) => {
      const { app, faulty, others } = await appAfter([]);
      await faulty.complete(saved);
      const { queue, log } = faulty.toHub;
      queue.push(note(mutate(log[at % log.length], edits, log)));

      await expectNoHarm(app, others, () => deliverAndDie(faulty));
    }));

  test('a join at any sequence number harms nobody else', () =>
    check(10, [fc.oneof(anything, fc.maxSafeInteger(), fc.constant(8e15 - 1))], async (sequence) => {
      const { app, faulty, others } = await appAfter([]);
      const [join] = structuredClone(faulty.toHub.log);
      expect(join.argumentList[0].value).toBe('join');
      join.argumentList[1].value = [sequence];
      faulty.toHub.send(join);

      await expectNoHarm(app, others, () => deliverAndDie(faulty));
    }));

  test('a damaged state that is sent to a new hub leaves all contexts equal and working', () =>
    check(25, [actions, damage], async (history, edits, note) => {
      const { app, faulty, others } = await appAfter(history);
      let statesSent = 0;
      let toHub = faulty.toHub;
      const tamper = (wire) => {
        const send = wire.send.bind(wire);
        wire.send = (message) => {
          const reply = message.value;
          if (!reply?.value?.operations) return send(message);
          statesSent++;
          send({ ...message, value: { value: note(mutate(reply.value, edits)) } });
        };
        toHub = wire;
      };
      Object.defineProperty(faulty, 'toHub', { get: () => toHub, set: tamper });
      app.killHub();
      await app.pass(1000, 100);
      expect(statesSent).toBe(1);

      await expectNoHarm(app, others, () => faulty.kill());
    }));

  test('a damaged broadcast in the lobby harms nobody', () =>
    check(10, [index, damage], async (at, edits, note) => {
      const { app, faulty, others } = await appAfter([]);
      const lobby = app.broadcast(LOBBY, faulty.thread);
      const heard = [];
      lobby.addEventListener('message', ({ data }) => heard.push(data));
      const ofOtherBuild = Object.assign(app.context(), { worker: new SimulatedWorker(app) });
      await ofOtherBuild.join();
      const message = note(mutate(heard[at % heard.length], edits, [heard, others[0].context.replica.id]));

      await expectNoHarm(app, [ofOtherBuild, ...others], () => lobby.postMessage(message));
    }));
});
