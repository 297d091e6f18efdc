import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { runInNewContext } from 'node:vm';
import {
  AppStorage,
  AppStorageV2,
  Observed,
  ObservedV2,
  onError,
  PersistentStorage,
  saved,
  synced,
  Trace,
  transaction,
  watch,
} from 'arkstage';
import { explore } from 'arkstage/testing';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { addOne, count, failureOf, timelineOf, twice } from '../support/scenarios.ts';
import { browser, sleep } from '../support/schedules.ts';

describe('a run', () => {
  test('starts empty, and leaves the stores outside it alone', async () => {
    AppStorage.setOrCreate('n', 'outside');
    const found = [];
    await explore({ runs: 3 }, async (sim) => {
      await (await sim.context()).run(async () => {
        PersistentStorage.persistProp('kept', 0);
        found.push([count(), AppStorage.get('kept')]);
        AppStorage.set('kept', 1);
        addOne();
        await saved();
      });
    });
    expect([found, count()]).toEqual([Array(3).fill([undefined, 0]), 'outside']);
  });

  test('stays its context across awaits and timers', () =>
    explore({ runs: 20 }, async (sim) => {
      const contexts = [await sim.context(), await sim.context('writer'), await sim.context('writer')];
      const sign = async (name) => {
        const link = AppStorage.setAndLink(name, 0);
        await sleep(3);
        await synced();
        AppStorage.set(name, 1);
        return link.get();
      };
      expect(await Promise.all(contexts.map(({ name, run }) => run(() => sign(name))))).toEqual([1, 1, 1]);
      expect(contexts.map(({ name }) => name)).toEqual(['A', 'writer', 'writer 2']);
    }));

  test('has its order, its time and its chance decided by its seed alone', async () => {
    async function trace(seed, runs) {
      const traces = [];
      await explore({ seed, runs, faults: true }, async (sim) => {
        const contexts = [await sim.context(), await sim.context()];
        const draw = async () => [await transaction(() => addOne() ?? count()), Date.now(), new Date(), Math.random()];
        traces.push(JSON.stringify(await Promise.all(contexts.map(({ run }) => run(draw)))));
      });
      return traces;
    }
    const [all, last] = await Promise.all([trace(1, 30), trace(30, 1)]);
    expect([new Set(all).size, last, await trace(1, 30)]).toEqual([30, [all[29]], all]);
  });

  test('gets every order of two starts and of their messages', async () => {
    const outcomes = new Set();
    await explore({ runs: 200 }, async (sim) => {
      const contexts = [await sim.context(), await sim.context()];
      const seen = await Promise.all(
        contexts.map(({ name, run }) => run(() => [count(), AppStorage.setOrCreate('n', name)][0])),
      );
      await sim.settle();
      outcomes.add(`${seen} then ${await contexts[0].run(count)}`);
    });
    expect([...outcomes].sort()).toEqual([', then A', ', then B', ',A then B', 'B, then A']);
  });

  test('has timers that take no time, can be cleared, and end with their context', () =>
    explore({ runs: 5 }, async (sim) => {
      const [a, b] = [await sim.context(), await sim.context()];
      await a.run(() => {
        setInterval(addOne, 3_600_000);
        clearTimeout(setTimeout(() => AppStorage.setOrCreate('n', 100), 5));
      });
      await sleep(2.5 * 3_600_000);
      a.kill();
      await sleep(10 * 3_600_000);
      expect(await b.run(count)).toBe(2);
    }));

  test('may wait for real I/O', () =>
    explore({ runs: 3 }, async (sim) => {
      const a = await sim.context();
      await a.run(async () => AppStorage.setOrCreate('n', (await readFile('package.json')).length));
      expect(await a.run(count)).toBe(readFileSync('package.json').length);
    }));

  test("works under the runner's fake timers, and puts the globals back", async () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const globals = () => [setTimeout, clearInterval, Date, Date.now, Math.random];
    const before = globals();
    await explore(
      { runs: 3 },
      twice(() => sleep(10).then(() => transaction(addOne))),
    );
    expect(globals().map((each, index) => each === before[index])).not.toContain(false);
  });

  test('gives each context its own copy of a constant, as it first was', async () => {
    const DEFAULTS = { tags: [], nested: { n: 0 } };
    await explore({ runs: 3 }, async (sim) => {
      const [a, b] = [await sim.context(), await sim.context()];
      await a.run(() =>
        AppStorage.setAndRef('a', { ...DEFAULTS })
          .get()
          .tags.push('a'),
      );
      await b.run(() => AppStorage.setAndRef('b', { ...DEFAULTS }).get().nested.n++);
      const passedOn = await a.run(() => AppStorage.get('a'));
      await b.run(() => AppStorage.setAndRef('c', passedOn).get().tags.push('c'));
      await sim.settle();
      expect(await a.run(() => ['a', 'b', 'c'].map((key) => AppStorage.get(key)))).toEqual([
        { tags: ['a'], nested: { n: 0 } },
        { tags: [], nested: { n: 1 } },
        { tags: ['a', 'c'], nested: { n: 0 } },
      ]);
    });
  });
});

test('each run gets its own copy of a constant that is an observed instance', async () => {
  @Observed
  class Old {
    n = 0;
  }
  @ObservedV2
  class New {
    @Trace n = 0;
  }
  const [v1, v2] = [new Old(), new New()];
  await explore({ runs: 3 }, async (sim) => {
    await (await sim.context()).run(() => {
      const objects = [AppStorage.setAndRef('v1', v1).get(), AppStorageV2.connect(New, () => v2)];
      expect(objects.map((object) => [object.constructor, ++object.n])).toEqual([
        [Old, 1],
        [New, 1],
      ]);
    });
  });
});

describe('a failure', () => {
  test('has its seed, message and cause, and that seed replays it word for word', async () => {
    const failure = await failureOf({ runs: 200 }, twice(addOne));
    expect(failure.cause).toEqual(new Error('counted 1'));
    expect(failure.message).toMatch(new RegExp(`^counted 1\n\nSeed ${failure.seed} fails, with 0 reorderings`));
    expect((await failureOf({ seed: failure.seed, runs: 1 }, twice(addOne))).message).toBe(failure.message);
  });

  test('keeps only the delay that it needs', async () => {
    const failure = await failureOf({ runs: 200 }, async (sim) => {
      const [a, b] = [await sim.context(), await sim.context()];
      for (let n = 0; n < 20; n++) await b.run(synced);
      await a.run(addOne);
      await sleep(3);
      expect(await b.run(count)).toBe(1);
    });
    expect(failure.message).toContain('with 1 reordering:');
    expect(timelineOf(failure).filter((line) => line.includes('held up'))).toEqual([
      expect.stringMatching(/^a message from/),
    ]);
  });

  test('of a long run has a short timeline, which still explains the first lost update', async () => {
    const failure = await failureOf({}, async (sim) => {
      const [a, b] = [await sim.context(), await sim.context()];
      await Promise.all([a.run(addOne), b.run(addOne)]);
      for (let n = 0; n < 200; n++) await a.run(() => AppStorage.setOrCreate('other', n));
      expect(await a.run(count)).toBe(2);
    });
    const lines = timelineOf(failure);
    expect(lines.length).toBeLessThan(35);
    expect(lines.slice(0, 8).join('\n')).toMatch(/B: reads AppStorage\["n"\]: nothing[^…]*lost update/);
    expect(lines).toContainEqual(expect.stringMatching(/^…: \d+ more lines$/));
  });

  test('that the seed does not decide says so', async () => {
    let calls = 0;
    const failure = await failureOf({}, () => expect(++calls).not.toBe(3));
    expect([failure.seed, failure.message]).toEqual([3, expect.stringContaining('did not fail again')]);
  });

  const boom = () => {
    throw new Error('boom');
  };

  test.each([
    ['a run that nobody awaits', (a) => void a.run(boom)],
    ['a transaction that nobody awaits', (a) => a.run(() => void transaction(boom))],
    ['an async timer', (a) => a.run(() => setTimeout(async () => boom(), 1))],
    ['a timer', (a) => a.run(() => setTimeout(boom, 1))],
    ['a watcher', (a) => a.run(() => [watch(count, boom), addOne()])],
  ])('comes from %s too', async (_, start) => {
    const failure = await failureOf({ runs: 1 }, async (sim) => {
      await start(await sim.context());
      await sleep(500);
    });
    expect(failure.message).toMatch(/boom.*Seed 1 fails/s);
  });

  test('keeps the message of an error from another realm', async () => {
    const error = runInNewContext('new Error("boom")');
    const failure = await failureOf({}, () => Promise.reject(error));
    expect([failure.cause === error, failure.message]).toEqual([true, expect.stringMatching(/^boom\n/)]);
  });

  test('comes from a last run that was not awaited', async () => {
    expect((await failureOf({ runs: 1 }, async (sim) => void (await sim.context()).run(boom))).message).toMatch(
      /^boom/,
    );
  });

  test('does not come from a rejection that is handled late', () =>
    explore({ runs: 1 }, async (sim) => {
      const a = await sim.context();
      const failing = a.run(boom);
      for (let n = 0; n < 300; n++) await a.run(synced);
      await expect(failing).rejects.toThrow('boom');
    }));

  test('is not swapped for another with the same words, and may have random ones', async () => {
    const scenario = (alwaysFails) => async (sim) => {
      const order = [];
      const contexts = [await sim.context(), await sim.context()];
      await Promise.all(contexts.map(({ name, run }) => run(() => order.push(name))));
      if (order[0] === 'B') throw new Error(randomUUID(), { cause: 'the order' });
      if (alwaysFails) throw new Error(randomUUID(), { cause: 'something else' });
    };
    const { seed } = await failureOf({}, scenario(false));
    const failure = await failureOf({ seed, runs: 1 }, scenario(true));
    expect([failure.cause.cause, failure.message]).toEqual(['the order', expect.stringContaining('with 1 reordering')]);
  });

  test('does not come from an error that is listened for', () =>
    explore({ runs: 1 }, async (sim) => {
      const errors = [];
      await (await sim.context()).run(() => [onError((error) => errors.push(error)), watch(count, boom), addOne()]);
      await sim.settle();
      expect(errors).toMatchObject([{ cause: { message: 'boom' } }]);
    }));

  test('comes from settle if the replicas differ', async () => {
    const failure = await failureOf({ runs: 1 }, async (sim) => {
      await twice(() => transaction(addOne))(sim);
      browser().contexts[1].context.replica.graph.stores.appStorage.put('n', 7);
      await sim.settle();
    });
    expect(failure.message).toContain('The replicas differ: AppStorage["n"] is 2 in A, and 7 in B');
  });
});

describe('a scenario that can never finish is reported', () => {
  test.each([
    ['a promise that nothing settles', () => new Promise(() => {}), /no message, write or timer is left.*a run in A/],
    [
      'polling',
      async () => {
        while (!count()) await sleep(10);
      },
      /not finished in 2000 steps.*a run in A/,
    ],
    [
      'a loop that lets no message in',
      async () => {
        while (!count()) await undefined;
      },
      /keeps reading its stores without letting a message in/,
    ],
    [
      'a loop that never awaits',
      () => {
        while (!AppStorage.size());
      },
      /keeps reading its stores/,
    ],
  ])('if it waits by %s', async (_, wait, report) => {
    const failure = await failureOf({ maxSteps: 2000 }, async (sim) => (await sim.context()).run(wait));
    expect([failure.seed, failure.message]).toEqual([1, expect.stringMatching(report)]);
  });
});

describe('bad input', () => {
  test('a context of a run that has ended is refused', async () => {
    const kept = [];
    await explore({ runs: 1 }, async (sim) => kept.push(await sim.context()));
    await expect(kept[0].run(count)).rejects.toThrow('a run that has ended');
  });

  test.each([
    [undefined, 'must be an object such as { runs: 200 }'],
    [{ run: 5 }, 'no option "run"'],
    [{ runs: 0 }, 'runs must be a whole number from 1 up'],
    [{ seed: '7' }, 'seed must be a whole number'],
    [{ faults: { crashes: true } }, 'no fault "crashes"'],
    [{ faults: 1 }, 'faults, unless it is true or false'],
    [{ abilities: { Notes: { ability: Object } } }, 'abilities.Notes.ability must be a class that extends UIAbility'],
  ])('%j is refused', async (options, message) => {
    await expect(explore(options, () => {})).rejects.toMatchObject({
      code: 401,
      message: expect.stringContaining(message),
    });
  });

  test.each([
    [() => count(), 'The scenario itself has no stores'],
    [() => AppStorageV2.keys(), 'The scenario itself has no stores'],
    [async (sim) => (await sim.context()).run('addOne'), 'The argument of run must be a function'],
    [(sim) => sim.start(Object), 'must be a class that extends UIAbility'],
  ])('in a scenario says what to do (%#)', async (scenario, message) => {
    expect((await failureOf({}, scenario)).message).toContain(message);
  });
});
