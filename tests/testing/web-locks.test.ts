import { AppStorage, synced, UIAbility } from 'arkstage';
import { explore } from 'arkstage/testing';
import { describe, expect, test } from 'vitest';
import { addOne, count, failureOf, timelineOf, twice } from '../support/scenarios.ts';
import { sleep } from '../support/schedules.ts';

const forever = () => new Promise(() => {});
const isFree = (name = 'x', options = {}) =>
  navigator.locks.request(name, { ...options, ifAvailable: true }, (lock) => lock !== null);
const contexts = async (sim, names) => {
  const opened = [];
  for (const name of names) opened.push(await sim.context(name));
  return opened;
};

/** Has the context ask for the lock "x" and keep it until `release`, and waits until the request has arrived. */
async function ask(sim, context, options = {}) {
  const claim = { state: 'waiting', release: undefined };
  const hold = () =>
    new Promise((resolve) => {
      Object.assign(claim, { state: 'holding', release: resolve });
    });
  await context.run(() => {
    navigator.locks.request('x', options, hold).then(
      () => (claim.state = 'released'),
      (error) => (claim.state = error.name),
    );
  });
  await sim.settle();
  return claim;
}

const statesOf = (claims) => claims.map(({ state }) => state).join(' ');

async function release(sim, claim) {
  claim.release();
  await sleep(1);
  await sim.settle();
}

const often = (scenario) => () => explore({ runs: 20, faults: true }, scenario);

test(
  'claims are granted in order, shared ones together, and none passes an exclusive one',
  often(async (sim) => {
    const claims = [];
    for (const mode of ['exclusive', 'shared', 'shared', 'exclusive', 'shared']) {
      claims.push(await ask(sim, await sim.context(), { mode }));
    }
    const seen = [statesOf(claims)];
    for (const claim of claims.slice(0, 4)) {
      await release(sim, claim);
      seen.push(statesOf(claims));
    }
    expect(seen).toEqual([
      'holding waiting waiting waiting waiting',
      'released holding holding waiting waiting',
      'released released holding waiting waiting',
      'released released released holding waiting',
      'released released released released holding',
    ]);
  }),
);

test(
  "the callback runs later, as the context that asked, and its outcome is the request's",
  often(async (sim) => {
    const [a, b] = await contexts(sim, 'AB');
    const first = await ask(sim, a);
    const read = b.run(() => {
      const result = navigator.locks.request('x', (lock) => [{ ...lock }, count()]);
      AppStorage.setOrCreate('n', 1);
      return result;
    });
    first.release();
    expect(await read).toEqual([{ name: 'x', mode: 'exclusive' }, 1]);
    const error = new Error('boom');
    const throwing = () => {
      throw error;
    };
    for (const callback of [throwing, async () => throwing()]) {
      await expect(a.run(() => navigator.locks.request('x', callback))).rejects.toBe(error);
      expect(await b.run(isFree)).toBe(true);
    }
  }),
);

test(
  'ifAvailable gives null if the lock is held in another mode, or awaited',
  often(async (sim) => {
    const [a, b] = await contexts(sim, 'AB');
    const free = () => b.run(() => Promise.all([isFree('x', { mode: 'shared' }), isFree('x'), isFree('y')]));
    await ask(sim, a, { mode: 'shared' });
    expect(await free()).toEqual([true, false, true]);
    await ask(sim, a);
    expect(await free()).toEqual([false, false, true]);
  }),
);

test(
  'steal rejects the holders and passes the queue, and their late end frees nothing',
  often(async (sim) => {
    const claims = [];
    for (const options of [{ mode: 'shared' }, { mode: 'shared' }, {}, { steal: true }]) {
      claims.push(await ask(sim, await sim.context(), options));
    }
    await release(sim, claims[0]);
    expect(statesOf(claims)).toBe('AbortError AbortError waiting holding');
    await release(sim, claims[3]);
    expect(claims[2].state).toBe('holding');
  }),
);

describe('a signal', () => {
  test(
    'ends a wait and lets those behind it in, but does not end a hold',
    often(async (sim) => {
      const [a, b, c] = await contexts(sim, 'ABC');
      const controller = new AbortController();
      const { signal } = controller;
      const claims = [
        await ask(sim, a, { mode: 'shared', signal }),
        await ask(sim, b, { signal }),
        await ask(sim, c, { mode: 'shared' }),
      ];
      controller.abort(new RangeError());
      await sim.settle();
      expect(statesOf(claims)).toBe('holding RangeError holding');
      await expect(a.run(() => navigator.locks.request('y', { signal }, forever))).rejects.toBe(signal.reason);
    }),
  );

  test('that overtakes the grant keeps the callback from running, and frees the lock', () =>
    explore({ runs: 20 }, async (sim) => {
      const [a, b] = await contexts(sim, 'AB');
      const controller = new AbortController();
      const [first, second] = [await ask(sim, a), await ask(sim, b, { signal: controller.signal })];
      b.pause();
      await release(sim, first);
      controller.abort();
      b.resume();
      await sim.settle();
      expect([second, await a.run(isFree)]).toEqual([{ state: 'AbortError', release: undefined }, true]);
    }));

  test('from AbortSignal.timeout follows simulated time', () =>
    explore({ runs: 5 }, async (sim) => {
      const [a, b] = await contexts(sim, 'AB');
      await ask(sim, a);
      const start = Date.now();
      const waiting = b.run(() => navigator.locks.request('x', { signal: AbortSignal.timeout(3_600_000) }, forever));
      await expect(waiting).rejects.toMatchObject({ name: 'TimeoutError' });
      expect(Math.round((Date.now() - start) / 60_000)).toBe(60);
    }));
});

test.each([
  ['NotSupportedError', ['-x', forever]],
  ['NotSupportedError', ['x', { steal: true, ifAvailable: true }, forever]],
  ['NotSupportedError', ['x', { steal: true, mode: 'shared' }, forever]],
  ['NotSupportedError', ['x', { steal: true, signal: new AbortController().signal }, forever]],
  ['NotSupportedError', ['x', { ifAvailable: true, signal: new AbortController().signal }, forever]],
  ['TypeError', ['x']],
  ['TypeError', ['x', {}]],
  ['TypeError', ['x', 'shared', forever]],
  ['TypeError', ['x', { mode: 'both' }, forever]],
  ['TypeError', ['x', { signal: new AbortController() }, forever]],
])('a bad request rejects with a %s (%#)', (name, args) =>
  explore({ runs: 1 }, async (sim) => {
    const context = await sim.context();
    expect(await context.run(() => navigator.locks.request(...args).catch((error) => error.name))).toBe(name);
  }),
);

test("query lists the claims of all profiles and abilities, and none of arkstage's", () =>
  explore({ runs: 5 }, async (sim) => {
    class Player extends UIAbility {}
    const [home, work] = [await sim.tab(), await sim.tab({ profile: 'work' })];
    await ask(sim, home, { mode: 'shared' });
    await ask(sim, work);
    await ask(sim, await work.start(Player));
    const expected = {
      held: [{ name: 'x', mode: 'shared', clientId: 'A' }],
      pending: ['B', 'Player'].map((clientId) => ({ name: 'x', mode: 'exclusive', clientId })),
    };
    expect([await work.run(() => navigator.locks.query()), await navigator.locks.query()]).toEqual([
      expected,
      expected,
    ]);
  }));

describe('locks are freed and requests dropped', () => {
  class Leader extends UIAbility {}

  test.each([
    ['a kill', async (sim) => ((context) => [context, context.kill])(await sim.context())],
    ['a closed tab', async (sim) => (async (tab) => [await tab.start(Leader), tab.kill])(await sim.tab())],
    ["an ability's end", async (sim) => ((ability) => [ability, ability.terminate])(await sim.start(Leader))],
  ])('by %s', (_, open) =>
    explore({ runs: 20 }, async (sim) => {
      const [leaving, end] = await open(sim);
      await ask(sim, leaving);
      const [dropped, next] = [await ask(sim, leaving), await ask(sim, await sim.context())];
      await end();
      await sim.settle();
      expect(statesOf([dropped, next])).toBe('waiting holding');
    }),
  );

  test(
    'by a restart, even those that are on their way',
    often(async (sim) => {
      const [a, b] = await contexts(sim, 'AB');
      await ask(sim, a);
      await b.run(() => void ['x', 'y'].map((name) => navigator.locks.request(name, forever)));
      await sim.restart();
      await sim.settle();
      expect(await (await sim.context()).run(() => navigator.locks.query())).toEqual({ held: [], pending: [] });
    }),
  );
});

test('a paused context keeps its lock, and hears of a grant once it is resumed', () =>
  explore({ runs: 20 }, async (sim) => {
    const [a, b, c] = await contexts(sim, 'ABC');
    const claims = [await ask(sim, a), await ask(sim, b)];
    const holder = async () => (await c.run(() => navigator.locks.query())).held[0].clientId;
    a.pause();
    b.pause();
    await release(sim, claims[0]);
    expect(await holder()).toBe('A');
    a.resume();
    await sim.settle();
    expect([await holder(), statesOf(claims)]).toEqual(['B', 'released waiting']);
    b.resume();
    await sim.settle();
    expect(statesOf(claims)).toBe('released holding');
  }));

test('the seed decides who wins, even if the locks are kept in a variable that all runs share', async () => {
  let locks: LockManager;
  const winners = async () => {
    const names = [];
    await explore({ runs: 30 }, async (sim) => {
      locks ??= navigator.locks;
      const lead = ({ name, run }) => run(() => void locks.request('x', () => names.push(name) && forever()));
      await Promise.all((await contexts(sim, 'ABC')).map(lead));
      await sim.settle();
    });
    return names;
  };
  const first = await winners();
  expect([first.length, new Set(first).size, await winners()]).toEqual([30, 3, first]);
  await expect(locks.query()).rejects.toMatchObject({ name: 'InvalidStateError' });
});

test('a lock alone does not prevent a lost update, and the timeline shows who had it', async () => {
  const locked = (work) => () => navigator.locks.request('x', work);
  const lines = timelineOf(await failureOf({ runs: 200 }, twice(locked(addOne)))).join('\n');
  expect(lines).toMatch(/A: asks for the lock "x".*A: gets the lock "x".*A: releases the lock "x".*lost update/s);
  await explore({ runs: 200 }, twice(locked(() => synced().then(addOne).then(synced))));
});

test('a scenario that hangs on a lock is told who holds it', async () => {
  const failure = await failureOf({ runs: 1, maxSteps: 200 }, async (sim) => {
    const [a, b] = await contexts(sim, 'AB');
    setInterval(() => {}, 100);
    await ask(sim, a);
    await b.run(() => navigator.locks.request('x', () => {}));
  });
  expect(failure.message).toContain('\nB waits for the lock "x" (held by A).');
});
