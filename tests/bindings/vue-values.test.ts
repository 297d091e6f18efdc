/** Stored objects inside Vue's own state. None of this needs arkstage/vue, so it is not imported. */

import { AppStorage, AppStorageV2, Computed, LocalStorage, ObservedV2, registerClass, Trace, watch } from 'arkstage';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { computed, createApp, effectScope, nextTick, reactive, readonly, ref, shallowReactive, toRefs } from 'vue';
import { endOfTask } from '../support/contexts.ts';
import { Safe } from '../support/safe.ts';
import { appWith } from '../support/steered-app.ts';

beforeEach(() => void vi.spyOn(console, 'warn').mockImplementation(() => {}));
afterEach(() => expect(console.warn).not.toHaveBeenCalled());

registerClass(Safe, 'Safe');

class Words extends Map<string, number> {
  override get(word: string) {
    return super.get(word.toLowerCase());
  }
  override has(word: string) {
    return super.has(word.toLowerCase());
  }
}
registerClass(Words, 'Words');

@ObservedV2
class Counter {
  #step = 2;
  @Trace count = 0;
  get step() {
    return this.#step;
  }
  @Computed get next() {
    return this.count + this.#step;
  }
  add() {
    this.count += this.#step;
  }
}

const WRITABLE = {
  ref: (value) => ref(value).value,
  reactive: (value) => reactive({ value }).value,
  shallowReactive: (value) => shallowReactive(value),
  'data()': (value) =>
    createApp({ data: () => ({ value }), render: () => null }).mount(document.createElement('p')).value,
  // Pinia keeps each store's state in one ref, and hands it out through a reactive object of refs.
  "a Pinia store's state": (value) => {
    const root = effectScope(true).run(() => ref({ store: { value } }));
    return reactive({ ...toRefs(root.value.store) }).value;
  },
};
const READONLY = { readonly, 'readonly over reactive': (value) => readonly(reactive(value)) };

const keep = <T>(value: T): T => AppStorage.setAndRef('subject', value).get();

describe.each(Object.entries({ ...WRITABLE, ...READONLY }))('read through %s', (_, hold) => {
  test.each([
    ['AppStorage', (key, value) => AppStorage.setAndRef(key, value).get()],
    ['LocalStorage', (key, value) => new LocalStorage().setAndRef(key, value).get()],
  ])('a Map and a Set of %s give their contents', (_, store) => {
    const key = { id: 1 };
    const [map, set] = [hold(store('map', new Map([[key, { n: 1 }]]))), hold(store('set', new Set([key])))];
    const [[held]] = map;
    expect([map.get(key).n, map.get(held).n, map.get('other'), map.size]).toEqual([1, 1, undefined, 1]);
    expect([set.has(key), set.has(1), [...set].length]).toEqual([true, false, 1]);
    expect([map instanceof Map, map.constructor]).toEqual([true, Map]);
  });

  test('a subclass of Map keeps its overrides', () => {
    expect(hold(keep(new Words([['the', 2]]))).get('THE')).toBe(2);
  });

  test('a Date and an array give their contents', () => {
    const item = { id: 1 };
    const { at, list } = hold(keep({ at: new Date(1234), list: [item] }));
    expect([at.getTime(), list.includes(list[0]), list.map(({ id }) => id)]).toEqual([1234, true, [1]]);
  });

  test('an instance reaches its #private fields', () => {
    const safe = hold(keep(new Safe()));
    expect([safe.coins, safe.holdsAsMuchAs(safe)]).toEqual([1, true]);
  });

  test('a connected instance reaches its #private fields', () => {
    const counter = hold(AppStorageV2.connect(Counter, () => new Counter()));
    const safe = hold(AppStorageV2.connect(Safe, () => new Safe()));
    expect([counter.step, counter.next, safe.coins, safe.holdsAsMuchAs(safe)]).toEqual([2, 2, 1, true]);
  });
});

describe.each(Object.entries(WRITABLE))('written through %s', (_, hold) => {
  test('every kind of value reaches other contexts', async () => {
    const [app, here, there] = await appWith(2);
    const value = { map: new Map([['old', 0]]), set: new Set([0]), at: new Date(0), list: [3, 1], safe: new Safe() };
    here.run(() => keep(value));
    await app.settle();
    here.run(() => {
      const [map, set, list, safe] = ['map', 'set', 'list', 'safe'].map((name) =>
        hold(AppStorage.get('subject')[name]),
      );
      map.set('new', 1).delete('old');
      set.clear();
      set.add(1);
      hold(AppStorage.get('subject')).at.setTime(5);
      list.push(2, 4);
      list.shift();
      list.reverse();
      safe.coins = 5;
      safe.deposit(1);
      safe.opened++;
      expect(safe.coins).toBe(6);
    });
    await app.settle();
    const { map, set, at, list, safe } = there.run(() => AppStorage.get('subject'));
    expect([[...map], [...set], at.getTime(), [...list], safe.opened]).toEqual([[['new', 1]], [1], 5, [4, 2, 1], 2]);
  });

  test('a change to a Map is seen by Vue and by watchers', async () => {
    const stored = keep(new Map());
    const [map, onChange] = [hold(stored), vi.fn()];
    const price = computed(() => map.get('tea'));
    watch(() => stored.get('tea'), onChange);
    expect(price.value).toBeUndefined();
    map.set('tea', 3);
    await endOfTask();
    expect([price.value, onChange.mock.calls]).toEqual([3, [[3, undefined]]]);
  });

  test('a connected instance is the one that changes', () => {
    const counter = AppStorageV2.connect(Counter, () => new Counter());
    hold(counter).add();
    hold(counter).count++;
    expect(counter.count).toBe(3);
  });
});

test('a component draws a stored Map that it has in its data, and its own change to it', async () => {
  const element = document.createElement('div');
  createApp({
    data: () => ({ stock: keep(new Map([['tea', 1]])) }),
    template: `<button @click="stock.set('tea', stock.get('tea') + 1)">{{ stock.get('tea') }}</button>`,
  }).mount(element);
  element.querySelector('button').click();
  await nextTick();
  expect([element.textContent, AppStorage.get('subject').get('tea')]).toEqual(['2', 2]);
});

test('readonly refuses writes', () => {
  const stored = keep({ map: new Map(), list: [] });
  const { map, list } = readonly(stored);
  map.set('tea', 1);
  list.push(1);
  expect([stored.map.size, stored.list.length]).toEqual([0, 0]);
  expect(console.warn).toHaveBeenCalled();
  vi.mocked(console.warn).mockClear();
});
