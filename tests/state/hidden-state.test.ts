/** Classes whose state a proxy cannot reach: #private members, and what compilers and authors use in their place. */

import { AppStorage, LocalStorage, Observed, registerClass, Track, transaction, UIUtils, watch } from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { JOB_BUILDS } from '../support/job-builds.ts';
import { appWith } from '../support/steered-app.ts';

/** Stores `value` in one context. `elsewhere` gives a copy of what another context then has. */
async function shared<T>(value: T) {
  const [app, here, there] = await appWith(2);
  const stored: T = here.run(() => AppStorage.setAndRef('subject', value).get());
  await app.settle();
  const elsewhere = async (copy = (held) => ({ ...held })) => {
    await app.settle();
    return there.run(() => copy(AppStorage.get('subject')));
  };
  return { stored, elsewhere, there };
}

describe.each(Object.entries(JOB_BUILDS))('a class built %s', (_, source) => {
  const Job = new Function(`${source}; return Job`)();
  registerClass(Job, 'Job');

  const LATE_WRITES = {
    'an async method': (job) => job.load(),
    'a callback': (job) => new Promise((done) => job.loadThen(done)),
    'a getter': (job) => job.loading,
    'a setter': (job) => new Promise((done) => Object.assign(job, { onLoad: done })),
    'a generator': async (job) => {
      for (const _ of job.steps()) await endOfTask();
    },
    'an async generator': async (job) => {
      for await (const _ of job.stream()) await endOfTask();
    },
    'an arrow-function field': (job) => job.reload(),
    'an override that calls super': (job) => job.load(),
  };
  class Retry extends Job {
    load() {
      return super.load();
    }
  }
  registerClass(Retry, 'Retry');
  const make = (name: string) => (name.includes('super') ? new Retry() : new Job());

  describe.each(Object.entries(LATE_WRITES))('what %s writes later', (name, start) => {
    test('reaches other contexts, at any depth and with the fields that it adds or deletes', async () => {
      const { stored, elsewhere } = await shared(make(name));
      await start(stored);
      expect(await elsewhere()).toEqual({ status: 'done', log: ['done'], parts: [], result: 1 });
      expect(stored.calls).toBe(1);
    });

    test('reaches the props and watchers of a LocalStorage', async () => {
      const store = new LocalStorage({ job: make(name) });
      const [job, prop, onChange] = [store.get('job'), store.prop('job'), vi.fn()];
      watch(() => job.status, onChange);
      await start(job);
      await endOfTask();
      expect([prop.get().status, prop.get().result, onChange.mock.calls]).toEqual(['done', 1, [['done', 'idle']]]);
    });
  });

  test("its methods see other contexts' changes", async () => {
    const { stored, elsewhere, there } = await shared(new Job());
    await stored.load();
    await elsewhere();
    there.run(() => Object.assign(AppStorage.get('subject'), { status: 'stale' }));
    await elsewhere();
    expect(stored.summary).toBe('stale after 1');
  });

  test('its methods reach the hidden state of other instances, and what they write to those is shared', async () => {
    const { stored, elsewhere } = await shared({ first: new Job(), second: new Job() });
    stored.first.parts.push(new Job());
    await stored.first.parts[0].load();
    await stored.first.takeOver(stored.second);
    expect(stored.first.callsOfParts()).toEqual([1]);
    expect(await elsewhere(({ second }) => second.status)).toBe('taken over');
  });

  test('a transaction takes back what its methods wrote', async () => {
    const job = AppStorage.setAndRef('job', new Job()).get();
    const abandoned = transaction(() => {
      job.finish();
      throw new Error('abandoned');
    });
    await expect(abandoned).rejects.toThrow('abandoned');
    expect(JSON.parse(JSON.stringify(job))).toEqual({ status: 'idle', log: [], parts: [], draft: true });
  });

  test('a frozen instance keeps its hidden state', () => {
    expect(AppStorage.setAndRef('job', Object.freeze(new Job())).get().calls).toBe(0);
  });

  test('after its methods have run, the stored object is still a proxy with plain fields', async () => {
    const original = new Job();
    const { stored, elsewhere } = await shared(original);
    expect(await stored.load()).toBe(stored);
    stored.extra = 1;
    delete stored.status;
    Object.defineProperty(stored, 'result', { value: 7 });

    expect(await elsewhere()).toEqual({ log: ['done'], parts: [], result: 7, extra: 1 });
    expect(UIUtils.getTarget(stored)).toBe(original);
    expect(Object.getPrototypeOf(stored)).toBe(Job.prototype);
    expect(Object.getOwnPropertyDescriptor(stored, 'result')).toEqual(
      Object.getOwnPropertyDescriptor({ result: 7 }, 'result'),
    );
  });

  test('it can be frozen in a LocalStorage after its methods have run', () => {
    const job = new LocalStorage({ job: new Job() }).get('job');
    job.finish();
    Object.freeze(job);
    expect([Object.isFrozen(job), Reflect.set(job, 'status', ''), job.summary]).toEqual([true, false, 'done after 0']);
  });

  test('a copy of the instance by descriptors does not write to it', () => {
    const original = new Job();
    const job = AppStorage.setAndRef('job', original).get();
    job.finish();
    const copy = Object.create(Job.prototype, Object.getOwnPropertyDescriptors(original));
    copy.status = 'copied';
    expect([copy.status, job.status]).toEqual(['copied', 'done']);
  });
});

test('a method that only mentions a private name in a string shares what it writes later', async () => {
  class Reader {
    at = '';
    async open() {
      await null;
      this.at = 'docs.#intro';
    }
  }
  registerClass(Reader, 'Reader');
  const { stored, elsewhere } = await shared(new Reader());
  await stored.open();
  expect(await elsewhere()).toEqual({ at: 'docs.#intro' });
});

test('state that a class keeps in a WeakMap of its own is found', async () => {
  const tokens = new WeakMap();
  class Session {
    uses = 0;
    logIn(token: string) {
      tokens.set(this, token);
    }
    async use() {
      await null;
      this.uses++;
      return tokens.get(this);
    }
  }
  registerClass(Session, 'Session');
  const session = new Session();
  session.logIn('secret');
  const { stored, elsewhere } = await shared(session);
  expect([await stored.use(), await elsewhere()]).toEqual(['secret', { uses: 1 }]);
});

test('a method that a decorator has wrapped reaches #private fields', () => {
  const logged = (_: object, __: string, { value }: PropertyDescriptor) => ({
    value(...args) {
      return value.apply(this, args);
    },
  });
  class Till {
    #cents = 5;
    @logged total() {
      return this.#cents;
    }
  }
  expect(new LocalStorage({ till: new Till() }).get('till').total()).toBe(5);
});

test('only @Track fields notify a prop, also from a method that uses #private fields', async () => {
  @Observed
  class Meter {
    #step = 1;
    @Track shown = 0;
    hidden = 0;
    async raise(field: 'shown' | 'hidden') {
      this[field] += this.#step;
      await null;
      this[field] += this.#step;
    }
  }
  const [meter, prop] = [AppStorage.setAndRef('meter', new Meter()).get(), AppStorage.prop('meter')];
  await meter.raise('hidden');
  expect({ ...prop.get() }).toEqual({ shown: 0, hidden: 0 });
  await meter.raise('shown');
  expect({ ...prop.get() }).toEqual({ shown: 2, hidden: 2 });
});

test('subclasses of Array, Map and Set share what they write later', async () => {
  class Queue extends Array {
    #next = 1;
    addThen(done) {
      setImmediate(() => done(this.push(this.#next++)));
    }
  }
  class Cache extends Map {
    async fetch(key: string) {
      await null;
      super.set(key, 1);
    }
  }
  class Tags extends Set {
    *addEach(...tags: string[]) {
      for (const tag of tags) yield super.add(tag).size;
    }
  }
  for (const type of [Queue, Cache, Tags]) registerClass(type, type.name);
  const { stored, elsewhere } = await shared([new Queue(), new Cache(), new Tags()]);
  await new Promise((done) => stored[0].addThen(done));
  await stored[1].fetch('page');
  for (const _ of stored[2].addEach('a', 'b')) await endOfTask();
  expect(await elsewhere((all) => all.map((each) => [...each]))).toEqual([[1], [['page', 1]], ['a', 'b']]);
});

test('a sealed instance shares what an async method has written when it ends', async () => {
  class Lock {
    #turns = 0;
    state = 'shut';
    async open() {
      await this.#turns++;
      this.state = 'open';
    }
  }
  registerClass(Lock, 'Lock');
  const { stored, elsewhere } = await shared(Object.seal(new Lock()));
  await stored.open();
  expect(await elsewhere()).toEqual({ state: 'open' });
});

test('the methods of a class without hidden state have the proxy as `this`, and its target stays unobserved', async () => {
  class Row {
    picks = 0;
    cells = [null, this];
    constructor(data: object) {
      Object.assign(this, data);
      [].forEach(() => {}, this);
    }
    pick(picked: unknown[]) {
      this.picks++;
      picked.push(this);
    }
  }
  const [row, picked, onChange] = [new LocalStorage({ row: new Row({}) }).get('row'), [], vi.fn()];
  row.pick(picked);
  watch(() => row.picks, onChange);
  UIUtils.getTarget(row).picks = 5;
  await endOfTask();
  expect(picked[0]).toBe(row);
  expect(onChange).not.toHaveBeenCalled();
});

test('an arrow-function field of any class shares its writes and tells watchers, but as on a device no prop', async () => {
  class Lamp {
    lit = false;
    light = () => Object.assign(this, { lit: true, since: 7 });
  }
  registerClass(Lamp, 'Lamp');
  const { stored, elsewhere } = await shared(new Lamp());
  stored.light();
  expect(await elsewhere()).toEqual({ lit: true, since: 7 });

  const store = new LocalStorage({ lamp: new Lamp() });
  const [lamp, prop, onChange] = [store.get('lamp'), store.prop('lamp'), vi.fn()];
  watch(() => lamp.lit, onChange);
  lamp.light();
  await endOfTask();
  expect([onChange.mock.calls, prop.get().lit]).toEqual([[[true, false]], false]);
});

test("an instance's own code gets the objects in its fields as they are", async () => {
  class Cart {
    items = [{ name: 'tea' }];
    #prices = new Map([[this.items[0], 5]]);
    copy = () => structuredClone(this.items);
    prices() {
      return this.items.map((item) => this.#prices.get(item));
    }
  }
  registerClass(Cart, 'Cart');
  const { stored } = await shared(new Cart());
  const items = [{ name: 'tea' }];
  expect([stored.prices(), stored.copy(), structuredClone(UIUtils.getTarget(stored).items)]).toEqual([
    [5],
    items,
    items,
  ]);
});
