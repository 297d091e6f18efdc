import { AppStorage, PersistentStorage, saved, transaction } from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { PROTOCOL_VERSION } from '../../src/core/protocol/lobby.ts';
import { endOfTask } from '../support/contexts.ts';
import { SimulatedWorker, SteeredApp } from '../support/steered-app.ts';

const count = () => transaction(() => AppStorage.set('n', AppStorage.get('n') + 1));
const counted = () => AppStorage.get('n');
const onDisk = (app) => app.disk.records.get('prop:n')[0];

/** Tabs that each have a worker of their own. The first one's is the hub. */
async function tabs(mode = 'elected-worker') {
  const app = new SteeredApp();
  const contexts = [app.context(), app.context(), app.context()];
  for (const context of contexts) {
    context.worker = new SimulatedWorker(app, mode);
    await context.join();
  }
  await contexts[0].complete(() => PersistentStorage.persistProp('n', 0) ?? saved());
  return [app, ...contexts] as const;
}

describe('of several workers', () => {
  test('one commits for all, and another takes over when it dies', async () => {
    const [app, first, second, third] = await tabs();
    for (const tab of [first, second, third]) tab.run(count);
    await app.pass(200);
    for (const thread of [first.thread, first.worker.thread]) thread.kill();
    for (const tab of [second, third]) tab.run(count);
    await app.recover();
    await app.pass(200);
    expect([second.run(counted), third.run(counted), onDisk(app)]).toEqual([5, 5, 5]);
    expect(await app.locks.held('hub/term/')).toHaveLength(1);
  });

  test('one that freezes is preempted, and commits nothing when it wakes', async () => {
    const [app, first, second, third] = await tabs();
    first.worker.thread.freeze();
    const isDone = vi.fn();
    first.run(count).then(isDone);
    await app.settle();
    first.thread.freeze();
    for (const tab of [second, third]) tab.run(count);
    await app.pass(5000);
    expect([second.run(counted), isDone.mock.calls]).toEqual([2, []]);

    first.worker.thread.thaw();
    first.thread.thaw();
    await app.recover();
    await app.pass(200);
    expect([first.run(counted), third.run(counted), onDisk(app), first.errors]).toEqual([3, 3, 3, []]);
  });

  test('one that freezes during a lease does not commit what it held back when that expires', async () => {
    const [app, first, second, third] = await tabs();
    // The second tab loses a race, and is frozen during its lease. The first one's next transaction waits.
    second.thread.freeze();
    await first.complete(count);
    second.run(count);
    await app.settle();
    const counting = first.run(count);
    await app.settle();
    for (const { thread } of [first.worker, first]) thread.freeze();
    app.clock.advance(50);
    second.thread.thaw();
    third.run(count);
    await app.pass(7000, 100);

    first.worker.thread.thaw();
    first.thread.thaw();
    await app.recover();
    await counting;
    expect([first.run(counted), first.errors]).toEqual([4, []]);
  });

  test('one that does not know that it was preempted cannot write to the disk', async () => {
    const [app, first, second] = await tabs('shared-worker');
    first.worker.thread.freeze();
    first.run(() => AppStorage.set('n', -1));
    await app.settle();
    first.thread.freeze();
    second.run(count);
    await app.pass(5000);

    first.worker.thread.thaw();
    await app.settle();
    expect(onDisk(app)).toBe(1);
  });

  test('one that has much data to work through gets longer', async () => {
    const [app, first, second] = await tabs();
    await first.complete(async () => AppStorage.setOrCreate('large', 'x'.repeat(20_000_000)));
    const before = await app.locks.held('hub/term/');
    first.worker.thread.freeze();
    second.run(count);
    await app.pass(7000, 100);
    expect(await app.locks.held('hub/term/')).toEqual(before);
    await app.pass(6000, 100);
    expect(second.run(counted)).toBe(1);
  });

  test('one that has preempted another gets longer too, in case the work was to blame', async () => {
    const [app, first, second, third] = await tabs();
    for (const thread of [first.thread, first.worker.thread]) thread.freeze();
    second.run(count);
    await app.pass(7000, 100);
    const before = await app.locks.held('hub/term/');
    second.worker.thread.freeze();
    third.run(count);
    await app.pass(4500, 100);
    expect([third.run(counted), await app.locks.held('hub/term/')]).toEqual([1, before]);
  });

  test('one that is only slow for a moment keeps the leader lock', async () => {
    const [app, first, second] = await tabs();
    const before = await app.locks.held('hub/term/');
    first.worker.thread.freeze();
    second.run(count);
    await app.pass(2500);
    first.worker.thread.thaw();
    await app.pass(5000);
    expect([second.run(counted), await app.locks.held('hub/term/')]).toEqual([1, before]);
  });
});

test('a hub of another protocol is not joined, and not preempted', async () => {
  const app = new SteeredApp();
  await app.locks.hold('hub/office/');
  const lobby = app.broadcast('lobby', app.context().thread);
  const answer = (call) => ['answer', call, PROTOCOL_VERSION + 1, { term: 'other' }];
  lobby.addEventListener('message', ({ data }) => lobby.postMessage(answer(data[1])));
  const page = app.context();
  page.run(() => PersistentStorage.persistProp('n', 1));
  await endOfTask();

  await expect(page.join()).rejects.toMatchObject({ code: 9900014, message: expect.stringContaining('other tabs') });
  expect([app.disk.records.size, await app.locks.held('hub/'), page.run(counted)]).toEqual([0, ['hub/office/'], 1]);
});

test('a context whose next hub finds a newer format is told, keeps its values, and writes nothing', async () => {
  const app = new SteeredApp();
  const page = await app.join();
  await page.complete(() => PersistentStorage.persistProp('n', 1) ?? saved());
  app.killHub();
  const before = new Map(app.disk.records.set('format', 3));
  page.run(() => AppStorage.set('n', 2));
  await app.pass(200);
  expect([page.status.state, page.errors, page.run(counted)]).toMatchObject(['disconnected', [{ code: 9900007 }], 2]);
  expect(app.disk.records).toEqual(before);
});
