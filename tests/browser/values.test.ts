import { describe, expect } from 'vitest';
import { JOB_BUILDS } from '../support/job-builds.ts';
import { test } from './support/browser.ts';

test('what a class with hidden state writes later reaches another worker, however it was built', async ({
  browser,
}) => {
  const tab = await browser.tab();
  const [writer, reader] = [await tab.start(), await tab.start()];

  for (const source of Object.values(JOB_BUILDS)) {
    const calls = await writer.run(async ({ AppStorage, registerClass, synced }, source) => {
      const Job = new Function(`${source}; return Job`)();
      registerClass(Job, 'Job');
      AppStorage.setOrCreate('jobs', [new Job(), new Job(), new Job()]);
      await synced();
      const jobs = AppStorage.get('jobs');
      await Promise.all([jobs[0].load(), jobs[1].reload(), new Promise((done) => jobs[2].loadThen(done))]);
      await synced();
      return jobs.map((job) => job.calls);
    }, source);
    const seen = await reader.run(({ AppStorage, synced }) => synced().then(() => AppStorage.get('jobs')));

    expect(calls).toEqual([1, 1, 1]);
    expect(seen).toEqual(Array(3).fill({ status: 'done', log: ['done'], parts: [], result: 1 }));
  }
  expect(tab.errors).toEqual([]);
});

test("the browser's own classes, and their subclasses, cannot be registered", async ({ browser }) => {
  const codes = await (await browser.tab()).run(({ registerClass, failureOf }) => {
    const types = [URL, DOMRect, HTMLElement, class extends HTMLElement {}, AbortController, WeakRef, Intl.Locale];
    return Promise.all(types.map(async (type) => (await failureOf(() => registerClass(type, 'Name'))).code));
  });
  expect(codes).toEqual(Array(7).fill(401));
});

test('a subclass of EventTarget shares its fields, and has listeners of its own in each context', async ({
  browser,
}) => {
  const tab = await browser.tab();
  const ring = async ({ AppStorage, AppStorageV2, registerClass, synced }) => {
    class Bell extends EventTarget {
      rings = 0;
    }
    class Horn extends Bell {}
    registerClass(Bell, 'Bell');
    registerClass(Horn, 'Horn');
    await synced();
    const bells = [AppStorage.setAndRef('bell', new Bell()).get(), AppStorageV2.connect(Horn, () => new Horn())];
    for (const bell of bells) {
      bell.addEventListener('ring', () => bell.rings++);
      bell.dispatchEvent(new Event('ring'));
    }
    await synced();
    return bells.map(({ rings }) => rings);
  };
  expect(await tab.run(ring)).toEqual([1, 1]);
  expect(await (await tab.start()).run(ring)).toEqual([2, 2]);
  expect(tab.errors).toEqual([]);
});

// Node 20 lacks these methods.
describe('union and the other methods of a stored Set', () => {
  test('answer as those of a plain one do, whichever form of a member either Set holds', async ({ browser }) => {
    const results = await (await browser.tab()).run(({ AppStorage, LocalStorage }) => {
      const methods = 'union intersection difference symmetricDifference isSubsetOf isSupersetOf isDisjointFrom';
      const raw = [0, 1, 2].map((n) => ({ n }));
      const proxies = [...AppStorage.setAndRef('all', raw).get()];
      // Which Set is the larger decides whether the method asks the other one for `has` or for `keys`.
      const picks = [[], [0], [2], [0, 1], [1, 2], [0, 1, 2]];
      const plain = (forms) => (pick) => new Set(pick.map((n) => forms[n]));
      const shared = (forms) => (pick) => AppStorage.setAndRef(`set ${AppStorage.size()}`, plain(forms)(pick)).get();
      const local = (forms) => (pick) => new LocalStorage({ set: plain(forms)(pick) }).get('set');
      const map = (pick) => new Map(pick.map((n) => [raw[n], n]));

      // Vue gives out the members of a reactive Set behind proxies of its own.
      const wrapped = proxies.map((raw) => new Proxy(raw, { get: (_, key) => (key === '__v_raw' ? raw : raw[key]) }));
      const reactive = (pick) => Object.assign(plain(proxies)(pick), { keys: () => plain(wrapped)(pick).keys() });

      const answers = (left, right) =>
        methods.split(' ').flatMap((method) =>
          picks.flatMap((a) =>
            picks.map((b) => {
              const result = left(a)[method](right(b));
              return result instanceof Set ? [...result].map(({ n }) => n).join() : result;
            }),
          ),
        );
      const stored = [shared(raw), local(raw), local(proxies)];
      const others = [...stored, plain(raw), plain(proxies), map, reactive];
      return {
        expected: answers(plain(raw), plain(raw)),
        actual: stored.flatMap((left) => others.map((right) => answers(left, right))),
      };
    });
    expect(results.actual).toEqual(Array(21).fill(results.expected));
  });

  test('refuse what is not like a Set', async ({ browser }) => {
    const errors = await (await browser.tab()).run(({ AppStorage }) =>
      [undefined, [1], { has() {}, keys() {} }].map((other) => {
        try {
          return AppStorage.setAndRef('set', new Set()).get().union(other);
        } catch (error) {
          return error.name;
        }
      }),
    );
    expect(errors).toEqual(Array(3).fill('TypeError'));
  });
});
