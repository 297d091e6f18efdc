import { AppStorage, synced, transaction, UIAbility } from 'arkstage';
import { explore } from 'arkstage/testing';
import { expect, test } from 'vitest';
import { addOne, count, failureOf, timelineOf } from '../support/scenarios.ts';
import { sleep } from '../support/schedules.ts';

class Idle extends UIAbility {}

const opening = { page: (sim) => sim.context(), ability: (sim) => sim.start(Idle) };

test.each(['page', 'ability'])('a paused %s gets no message, timer or run until it is resumed', (kind) =>
  explore({ runs: 20, faults: { pauses: true } }, async (sim) => {
    const [writer, paused] = [await sim.context(), await opening[kind](sim)];
    const heard = [];
    const link = await paused.run(() => AppStorage.setAndLink('n', 0));
    await sim.settle();
    await paused.run(() => void setTimeout(() => heard.push('timer'), 10_000));
    paused.pause();
    const running = paused.run(() => heard.push('run'));
    await writer.run(() => transaction(addOne));
    await sim.settle();
    await sleep(20_000);
    expect([heard, link.get()]).toEqual([[], 0]);

    paused.resume();
    await running;
    await sim.settle();
    expect([heard, link.get()]).toEqual([['run', 'timer'], 1]);
  }),
);

test('a pause outlasts a change of hub, and can start again before the context has caught up', () =>
  explore({ runs: 20 }, async (sim) => {
    const [writer, paused] = [await sim.context(), await sim.context()];
    const link = await paused.run(() => AppStorage.setAndLink('n', 0));
    await sim.settle();
    paused.pause();
    await sim.crashHub();
    await writer.run(() => transaction(addOne));
    paused.resume();
    paused.pause();
    await sleep(5000);
    expect(link.get()).toBe(0);
    paused.resume();
    expect(await paused.run(() => synced().then(count))).toBe(1);
  }));

test('pause and resume do nothing when they are repeated, or the context has ended', () =>
  explore({ runs: 1 }, async (sim) => {
    const context = await sim.context();
    for (const call of [context.resume, context.pause, context.pause, context.resume]) call();
    expect(await context.run(() => 'running')).toBe('running');
    for (const call of [context.pause, context.kill, context.resume, context.pause]) call();
    await sim.settle();
  }));

test('a scenario that waits for a paused context is told whom it has to resume', async () => {
  const failure = await failureOf({ runs: 1, maxSteps: 200 }, async (sim) => {
    const ann = await sim.context('Ann');
    ann.pause();
    setInterval(() => {}, 100);
    await ann.run(count);
  });
  expect(failure.message).toContain('It has paused Ann, and not called resume().');
  expect(timelineOf(failure)).toContain('Ann: is paused');
});
