import { AppStorage, synced, transaction } from 'arkstage';
import { explore } from 'arkstage/testing';
import { describe, expect, test } from 'vitest';
import { Message } from '../../src/core/protocol/messages.ts';
import { endOfTask } from '../support/contexts.ts';
import { contextsOf, runs } from '../support/schedules.ts';
import { appWith } from '../support/steered-app.ts';

const get = () => AppStorage.get<number>('n');
const add = () => AppStorage.set('n', get() + 1) && get();
const upTo = (last: number) => Array.from({ length: last }, (_, index) => index + 1);
const sorted = (tickets) => tickets.flat().toSorted((a, b) => a - b);
const isQueuedAgain = (message) => message?.[0] === Message.Committed && message[3];

async function takeTickets(count: number) {
  const tickets = [];
  while (tickets.length < count) tickets.push(await transaction(add));
  return tickets;
}

/** Three contexts that each await `count` transactions, one after another. */
async function counting(count: number) {
  const [app, ...contexts] = await appWith(3);
  await contexts[0].complete(async () => AppStorage.setOrCreate('n', 0));
  const tickets = Promise.all(contexts.map((context) => context.run(() => takeTickets(count))));
  await endOfTask();
  return { app, contexts, tickets };
}

/** Stops at the moment at which the first context has been queued for a lease again, and waits there. */
async function inLine() {
  const started = await counting(10);
  const [first] = started.contexts;
  for (let round = 0; round < 30; round++) {
    for (const context of started.contexts) {
      while (context.toHub.deliver()) await endOfTask();
      for (let [next] = context.fromHub.queue; context.receive(); [next] = context.fromHub.queue) {
        await endOfTask();
        if (context === first && isQueuedAgain(next)) return started;
      }
    }
  }
  throw new Error('It was never queued again.');
}

describe('contexts that await one transaction after another', () => {
  test('soon need one attempt for each, and one message to each context', async () => {
    const { app, contexts, tickets } = await counting(50);
    await app.settle();
    expect(sorted(await tickets)).toEqual(upTo(150));
    for (const { toHub, fromHub } of contexts) {
      expect(toHub.log.filter((message) => message[0] === Message.Transaction).length).toBeLessThan(55);
      expect(fromHub.log.length).toBeLessThan(165);
    }
  });

  test('hold nothing back once they have ended, though no time passes', async () => {
    const { app, contexts, tickets } = await counting(10);
    await app.settle();
    await tickets;
    for (const [index, writer] of contexts.entries()) {
      await writer.complete(async () => AppStorage.set('n', -1 - index));
      expect(contexts.map((context) => context.run(get))).toEqual(Array(3).fill(-1 - index));
    }
  });

  test('let a plain write through long before they end', async () => {
    const { app, contexts, tickets } = await inLine();
    const write = contexts[0].run(() => AppStorage.set('n', 1000) && synced());
    await app.settle();
    await write;
    expect(sorted(await tickets).filter((ticket) => ticket > 1000).length).toBeGreaterThan(15);
  });

  test('stop taking leases once they no longer conflict', async () => {
    const [app, ...contexts] = await appWith(3);
    await contexts[0].complete(async () => AppStorage.setOrCreate('n', 0));
    const shareThenPart = async (own: string) => {
      await takeTickets(5);
      for (let n = 0; n < 40; n++) await transaction(() => AppStorage.setOrCreate(own, n));
    };
    const done = Promise.all(contexts.map((context, index) => context.run(() => shareThenPart(`own${index}`))));
    await app.settle();
    await done;
    for (const { fromHub } of contexts) expect(fromHub.log.filter(isQueuedAgain).length).toBeLessThanOrEqual(5);
  });

  test('take leases also if their transactions only read', async () => {
    const { app, contexts, tickets } = await counting(20);
    const reader = await app.join();
    await tickets;
    const readAfterEachWrite = async () => {
      const seen = [];
      while (seen.length < 10) seen.push([await transaction(add), await transaction(get)]);
      return seen;
    };
    const seen = Promise.all(contexts.map((context) => context.run(readAfterEachWrite)));
    await app.settle();
    expect((await seen).flat().filter(([written, read]) => read < written)).toEqual([]);
    expect(reader.run(get)).toBe(90);
  });

  test.each([
    ['the hub dies', (app) => app.killHub()],
    ['the context that has the lease freezes for a while', (_, contexts) => contexts[1].thread.freeze()],
  ])('count exactly once if, while one waits for a lease, %s', async (_, fault) => {
    const { app, contexts, tickets } = await inLine();
    fault(app, contexts);
    await app.pass(200);
    contexts[1].thread.thaw();
    await app.recover();
    expect(sorted(await tickets)).toEqual(upTo(30));
  });

  test('count exactly once under faults', () =>
    explore({ ...runs(60), faults: true }, async (sim) => {
      const contexts = await contextsOf(sim, 4);
      await contexts[0].run(() => transaction(() => AppStorage.setOrCreate('n', 0)));
      const tickets = await Promise.all(contexts.map((context, index) => context.run(() => takeTickets(6 + index))));
      expect(sorted(tickets)).toEqual(upTo(30));
    }));
});
