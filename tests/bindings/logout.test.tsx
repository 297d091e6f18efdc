import { AppStorage } from 'arkstage';
import * as react from 'arkstage/react';
import * as vue from 'arkstage/vue';
import { StrictMode } from 'react';
import { describe, expect, test } from 'vitest';
import { createApp } from 'vue';
import { currentContext } from '../../src/core/binding/current-context.ts';
import { forgetEverything } from '../../src/core/binding/forget.ts';
import { endOfTask } from '../support/contexts.ts';
import { change, expectReactToBeQuiet, mount } from '../support/react.ts';
import { catchWarnings } from '../support/warnings.ts';

expectReactToBeQuiet();

const erase = () => forgetEverything(currentContext());
const settled = (work) => change(() => [work()] && endOfTask());

async function inReact(defaultValue) {
  let link = [];
  function Holder() {
    link = react.useStorageLink('user', defaultValue);
    return JSON.stringify(link[0]);
  }
  const { text, show } = await mount(
    <StrictMode>
      <Holder />
    </StrictMode>,
  );
  return { text, get: () => link[0], set: (value) => link[1](value), unmount: () => show(null) };
}

async function inVue(defaultValue) {
  let link = { value: undefined };
  function setup() {
    link = vue.useStorageLink('user', defaultValue);
    return () => JSON.stringify(link.value);
  }
  const [app, element] = [createApp({ setup }), document.createElement('div')];
  app.mount(element);
  const set = (value) => Object.assign(link, { value });
  return { text: () => element.textContent, get: () => link.value, set, unmount: () => app.unmount() };
}

describe.each([
  ['React', inReact],
  ['Vue', inVue],
])('when all data is erased under %s', (_, mountLink) => {
  test.each([
    ['a constant', { mail: [] }],
    ['a function', () => ({ mail: [] })],
  ])('links share a fresh default from %s, and hold their key again', async (_, defaultValue) => {
    const links = [await mountLink(defaultValue), await mountLink(defaultValue)];
    for (const secret of ['first', 'second']) {
      await settled(() => links[0].get().mail.push(secret));
      expect(links.map(({ text }) => text())).toEqual(Array(2).fill(`{"mail":["${secret}"]}`));
      await settled(erase);
      expect(links.map(({ text }) => text())).toEqual(Array(2).fill('{"mail":[]}'));
      expect(links.map(({ get }) => get() === AppStorage.get('user'))).toEqual([true, true]);
    }
    for (const { unmount } of links) {
      expect(AppStorage.delete('user')).toBe(false);
      await unmount();
    }
    expect(AppStorage.delete('user')).toBe(true);
  });

  test.each([
    ['nobody', () => {}],
    ['next', ({ set }) => set('next')],
    ['other', () => AppStorage.setOrCreate('user', 'other')],
  ])('a link shows and holds "%s", whatever is written at once', async (expected, write) => {
    const link = await mountLink('nobody');
    await settled(() => [erase(), write(link)]);
    expect([link.text(), AppStorage.get('user'), AppStorage.delete('user')]).toEqual([
      `"${expected}"`,
      expected,
      false,
    ]);
  });
});

test("a default that was itself stored has the last user's data, and is refused", async () => {
  const empty = { mail: [] };
  AppStorage.setAndRef('user', empty).get().mail.push('secret');
  erase();
  catchWarnings();
  const Holder = () => JSON.stringify(react.useStorageLink('user', empty)[0]);
  await expect(mount(<Holder />)).rejects.toMatchObject({ code: 9900019 });
  expect(() => vue.useStorageLink('user', empty)).toThrow('erased');
  expect(AppStorage.has('user')).toBe(false);
});

test('useWatch and useSnapshot let go of erased data', async () => {
  AppStorage.setOrCreate('mail', ['secret']);
  const read = () => AppStorage.get('mail') ?? [];
  const Both = () => `${react.useWatch(read)}|${react.useSnapshot(read)}`;
  const { text } = await mount(<Both />);
  await settled(erase);
  expect(text()).toBe('|');
});
