/** What the API hands out, kept in Vue's own state. */

import { AbilityStage, AppStorage, LocalStorage, UIAbility } from 'arkstage';
import { explore } from 'arkstage/testing';
import { useWatch } from 'arkstage/vue';
import { createPinia, defineStore } from 'pinia';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { createApp, isReactive, isReadonly, nextTick, reactive, readonly, ref, toRaw } from 'vue';
import { Scroller } from '../../src/ui/controllers.ts';
import { WaterFlowSections } from '../../src/ui/layout-hints.ts';
import { NavPathStack } from '../../src/ui/navigation/nav-path-stack.ts';

beforeEach(() => void vi.spyOn(console, 'warn'));
afterEach(() => expect(console.warn).not.toHaveBeenCalled());

const piniaStore = (state) => defineStore('options', { state })(createPinia());

const HOLDERS = {
  ref: (held) => ref(held).value,
  reactive: (held) => reactive(held),
  'a reactive array': (held) => reactive({ list: [held] }).list[0],
  'a reactive Map': (held) => reactive(new Map([[1, held]])).get(1),
  readonly: (held) => readonly({ held }).held,
  'data()': (held) => createApp({ data: () => ({ held }), render: () => null }).mount(document.createElement('p')).held,
  "Pinia's state": (held) => piniaStore(() => ({ held })).held,
  'a Pinia setup store': (held) => defineStore('setup', () => ({ held: ref(held) }))(createPinia()).held,
};

describe.each(Object.entries(HOLDERS))('in %s', (_, hold) => {
  test.each(['setAndRef', 'setAndLink', 'setAndProp'])('what %s gives reads and writes', (method) => {
    for (const store of [AppStorage, new LocalStorage()]) {
      const handle = store[method]('count', 1);
      const held = hold(handle);
      held.set(held.get() + 1);
      expect([held === handle, held.info(), handle.get()]).toEqual([true, 'count', 2]);
      held.aboutToBeDeleted?.();
      expect(store.delete('count')).toBe(true);
    }
  });

  test('a LocalStorage works, and useWatch follows it', async () => {
    const storage = hold(new LocalStorage({ count: 1 }));
    const count = useWatch(() => storage.get('count'));
    expect(count.value).toBe(1);
    storage.link('count').set(2);
    await nextTick();
    expect(count.value).toBe(2);
  });

  test('the objects of ArkTS pages stay themselves', () => {
    for (const object of [new NavPathStack(), new Scroller(), new WaterFlowSections()]) {
      expect(hold(object) === object).toBe(true);
    }
  });

  test("remote and an ability's own objects stay themselves", () => {
    const wrapped = (objects) => Object.keys(objects).filter((name) => hold(objects[name]) !== objects[name]);
    class Stage extends AbilityStage {
      onCreate() {
        expect(wrapped({ stageContext: this.context })).toEqual([]);
      }
    }
    class Holder extends UIAbility {
      wrapped() {
        const { context } = this;
        const { eventHub, windowStage } = context;
        const [application, window] = [context.getApplicationContext(), windowStage.getMainWindowSync()];
        const [appEvents, uiContext] = [application.eventHub, window.getUIContext()];
        return wrapped({ context, eventHub, windowStage, application, appEvents, window, uiContext });
      }
    }
    return explore({ runs: 1, stage: Stage }, async (sim) => {
      const { remote } = await sim.start(Holder);
      expect([toRaw(remote) === remote, isReactive(remote), isReadonly(remote)]).toEqual([true, false, false]);
      expect(await hold(remote).wrapped()).toEqual([]);
    });
  });
});

test('a link and a LocalStorage still work in a stored object, and in the copy that a prop makes of it', () => {
  const model = { link: AppStorage.setAndLink('count', 1), storage: new LocalStorage({ count: 2 }) };
  AppStorage.setOrCreate('model', model);
  for (const { link, storage } of [AppStorage.get('model'), AppStorage.prop('model').get()]) {
    expect([link.get(), storage.get('count')]).toEqual([1, 2]);
  }
});

test("Pinia's $patch replaces a link, a LocalStorage and a remote", () =>
  explore({ runs: 1 }, async (sim) => {
    class Idle extends UIAbility {}
    const page = await sim.context();
    const make = async (key) => ({
      link: await page.run(() => new LocalStorage().setAndLink(key, 1)),
      storage: await page.run(() => new LocalStorage()),
      remote: (await sim.start(Idle)).remote,
    });
    const [first, second] = [await make('first'), await make('second')];
    const store = piniaStore(() => ({ ...first }));
    store.$patch(second);
    expect(Object.keys(second).filter((name) => store[name] !== second[name])).toEqual([]);
  }));
