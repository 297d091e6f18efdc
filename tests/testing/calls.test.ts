import { AppStorage, callback, registerClass, transfer, UIAbility } from 'arkstage';
import { explore } from 'arkstage/testing';
import { describe, expect, test, vi } from 'vitest';

/** `remote.run(key, ...args)` calls the function that the test has left under that key, in the ability. */
const jobs = new Map();
class Runner extends UIAbility {
  run(key, ...args) {
    return jobs.get(key)(...args);
  }
}

/** Plays `scenario` in a page. `call(work, ...args)` runs `work` in that page's ability. */
const inPage = (scenario) =>
  explore({ runs: 5 }, async (sim) => {
    const tab = await sim.tab();
    await tab.start(Runner);
    await tab.run(() => {
      const [handle] = tab.app.abilities();
      return scenario((work, ...args) => handle.remote.run(jobs.set(jobs.size, work).size - 1, ...args), handle);
    });
  });

describe('callback', () => {
  test('works at any depth, in order, ahead of the reply, and with results and errors', () =>
    inPage(async (call) => {
      const seen = [];
      const note = callback((step) => seen.push(step));
      const fail = callback(() => Promise.reject(Object.assign(new Error('No'), { code: 7 })));
      const work = async ({ options: { onProgress }, list: [again], map }) => {
        for (const step of [1, 2]) onProgress(step);
        return [
          await again(3),
          onProgress === again,
          await map
            .get('fail')()
            .catch(({ code }) => code),
          void again(4),
        ];
      };
      const result = await call(work, { options: { onProgress: note }, list: [note], map: new Map([['fail', fail]]) });
      expect([result, seen]).toEqual([
        [3, true, 7, undefined],
        [1, 2, 3, 4],
      ]);
    }));

  test('and its result see what the other side wrote before', () =>
    inPage(async (call) => {
      const answer = callback(() => void AppStorage.setOrCreate('answer', AppStorage.get('question') * 7));
      const ask = async (ask) => [AppStorage.setOrCreate('question', 6), await ask(), AppStorage.get('answer')][2];
      expect(await call(ask, answer)).toBe(42);
    }));

  test('can be a result, and rejects once the ability has ended', () =>
    inPage(async (call, handle) => {
      const { double } = await call(() => ({ double: callback((n) => n * 2) }));
      expect(await double(4)).toBe(8);
      handle.kill();
      await expect(double(4)).rejects.toMatchObject({ code: 16000011 });
    }));

  test('is asked for where a function would be dropped, once for each field', async () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    await inPage(async (call) => {
      expect(await call((options) => Object.keys(options), { onStep() {}, size: 1 })).toEqual(['size']);
      await expect(call(String, () => {})).rejects.toThrow('Argument 2 of remote.run is a function. Wrap it in');
      await expect(call(([work]) => work(), [() => {}])).rejects.toThrow('Pass it to `remote` in callback().');
    });
    expect(warn.mock.calls).toEqual([[expect.stringMatching(/"onStep" was left out.*wrap it in callback\(\)/)]]);
    expect(() => callback({})).toThrow('The argument of callback must be a function');
  });
});

describe('an AbortSignal', () => {
  const reasonOf = ({ signal }) =>
    signal.aborted ? signal.reason : new Promise((done) => signal.addEventListener('abort', () => done(signal.reason)));

  test('brings its reason, whether it is aborted before, right after or long after the call', () =>
    inPage(async (call) => {
      expect(await call(reasonOf, { signal: AbortSignal.abort('early') })).toBe('early');
      for (const isLate of [false, true]) {
        const stop = new AbortController();
        const waiting = call(reasonOf, { signal: stop.signal });
        if (isLate) await call(() => {});
        stop.abort(new RangeError('enough'));
        expect(await waiting).toMatchObject({ name: 'RangeError', message: 'enough' });
      }
    }));

  test('aborts even if its reason cannot cross', () =>
    inPage(async (call) => {
      const stop = new AbortController();
      const waiting = call(reasonOf, { signal: stop.signal });
      await call(() => {});
      stop.abort(new WeakMap());
      expect(await waiting).toMatchObject({ name: 'AbortError' });
    }));

  test('that is a result is aborted when the ability ends', () =>
    inPage(async (call, handle) => {
      const signal = await call(() => new AbortController().signal);
      expect(signal.aborted).toBe(false);
      await handle.terminate();
      expect(signal.reason).toMatchObject({ code: 16000011 });
    }));
});

describe('an async iterator', () => {
  async function* numbers() {
    try {
      for (let n = 1; n <= 3; n++) yield AppStorage.setOrCreate('n', n) ?? n;
      throw Object.assign(new Error('No more'), { code: 3 });
    } finally {
      AppStorage.setOrCreate('closed', true);
    }
  }

  test('gives each item after its writes, only when asked, and is closed by break', () =>
    inPage(async (call) => {
      for await (const n of await call(numbers)) {
        expect(AppStorage.get('n')).toBe(n);
        if (n === 2) break;
      }
      expect([AppStorage.get('n'), AppStorage.get('closed')]).toEqual([2, true]);
    }));

  test("passes on its error, and the ability's end", () =>
    inPage(async (call, handle) => {
      const drain = async (items) => {
        for await (const _ of items);
      };
      await expect(drain(await call(numbers))).rejects.toMatchObject({ code: 3 });
      const unread = await call(numbers);
      handle.kill();
      await expect(drain(unread)).rejects.toMatchObject({ code: 16000011 });
    }));

  test('can be an argument, which is closed when the ability ends', () =>
    inPage(async (call, handle) => {
      expect(await call(async (items) => (await items.next()).value, numbers())).toBe(1);
      await handle.terminate();
      await new Promise((resume) => setTimeout(resume));
      expect(AppStorage.get('closed')).toBe(true);
    }));

  test('is not made of an iterable that has a named class or data, nor of a stream', () => {
    vi.spyOn(console, 'warn').mockImplementation(() => {});
    class Feed {
      items = [1];
      async *[Symbol.asyncIterator]() {
        yield* this.items;
      }
    }
    class Named extends Feed {}
    registerClass(Named, 'Named');
    return inPage(async (call) => {
      expect(await call(() => [new Feed(), new Named()])).toStrictEqual([{ items: [1] }, new Named()]);
      await expect(call(() => new ReadableStream())).rejects.toThrow('The result is of type ReadableStream');
      const bare = await call(() => ({ [Symbol.asyncIterator]: numbers }));
      expect(await bare.next()).toEqual({ done: false, value: 1 });
    });
  });
});

describe('transfer', () => {
  test('moves buffers at the call, at any depth and in both directions', () =>
    inPage(async (call) => {
      const bytes = new Uint8Array([1, 2]);
      const reverse = ({ job: { bytes } }) => transfer({ bytes: bytes.reverse() }, [bytes.buffer]);
      const reply = call(reverse, { job: transfer({ bytes }, [bytes.buffer]) });
      expect([bytes.length, await reply]).toEqual([0, { bytes: new Uint8Array([2, 1]) }]);
    }));

  test('counts for one call, and refuses what cannot move', () =>
    inPage(async (call) => {
      const job = { size: 1 };
      await call(() => {}, transfer(job, [new ArrayBuffer(1)]));
      expect(await call(({ size }) => size, job)).toBe(1);
      await expect(call(() => {}, transfer(job, [new Map()]))).rejects.toMatchObject({ code: 140115 });
      expect(() => transfer(job, job)).toThrow('The second argument of transfer must be an array');
    }));
});

test('what the platform can copy crosses, and what it does not know is still refused', () =>
  inPage(async (call) => {
    const shared = new Int32Array(new SharedArrayBuffer(4));
    await call(({ shared }) => Atomics.add(shared, 0, 5), { shared });
    expect(shared[0]).toBe(5);
    const tagged = { [Symbol.toStringTag]: 'Tagged' };
    await expect(call(() => {}, { deep: tagged })).rejects.toThrow(/Argument 2 of remote.run.deep is of type/);
  }));
