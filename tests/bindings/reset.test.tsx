import { AppStorage, Observed } from 'arkstage';
import * as react from 'arkstage/react';
import * as vue from 'arkstage/vue';
import { act } from 'react';
import { createRoot } from 'react-dom/client';
import { beforeEach, describe, expect, test, vi } from 'vitest';

beforeEach(() => void vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true));

function inReact(key, defaultValue) {
  let link = [];
  function Holder() {
    link = react.useStorageLink(key, defaultValue);
    return null;
  }
  act(() => createRoot(document.createElement('div')).render(<Holder />));
  return { get: () => link[0], set: (value) => link[1](value), change: (work) => act(() => void work()) };
}

function inVue(key, defaultValue) {
  const link = vue.useStorageLink(key, defaultValue);
  return { get: () => link.value, set: (value) => Object.assign(link, { value }), change: (work) => work() };
}

describe.each([
  ['React', inReact],
  ['Vue', inVue],
])('useStorageLink in %s', (_, linkTo) => {
  const filters = () => ({ text: '', tags: [], range: { picked: new Set() } });

  test.each([
    ['the constant', (constant) => constant],
    ['a spread of it', (constant) => ({ ...constant })],
    ['a frozen spread of it', (constant) => Object.freeze({ ...constant })],
    ['its parts', ({ tags, range: { picked } }) => ({ text: '', tags, range: { picked } })],
  ])('is reset to its default every time, by %s', (_, from) => {
    const constant = filters();
    const { get, set, change } = linkTo('filters', constant);
    for (let round = 0; round < 3; round++) {
      change(() => {
        get().text = 'tea';
        get().tags.push('green');
        get().range.picked.add(round);
      });
      change(() => set(from(constant)));
      expect([get(), AppStorage.get('filters'), constant]).toEqual([filters(), filters(), filters()]);
    }
  });

  test('is reset to an @Observed instance every time', () => {
    @Observed
    class Cart {
      items = [];
    }
    const empty = new Cart();
    const { get, set, change } = linkTo('cart', empty);
    for (let round = 0; round < 3; round++) {
      change(() => get().items.push('tea'));
      change(() => set(empty));
      expect([get() instanceof Cart, get().items.length, empty.items.length]).toEqual([true, 0, 0]);
    }
  });

  test('stores any other object as it is, and a stored one too if it was the default', () => {
    const [first, added] = [AppStorage.setAndRef('first', { n: 1 }).get(), { n: 2 }];
    const { get, set, change } = linkTo('picked', [first]);
    change(() => set([first, added]));
    expect([get().indexOf(first), get().indexOf(added)]).toEqual([0, 1]);
  });
});
