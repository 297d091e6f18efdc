import { AppStorage, BusinessError, saved, synced, UIAbility } from 'arkstage';
import { startApp } from 'arkstage/host';
import { runAbility } from 'arkstage/worker';
import { afterEach, describe, expect, test, vi } from 'vitest';

class Inbox extends UIAbility {}

afterEach(() => {
  vi.unstubAllGlobals();
});

describe('startApp', () => {
  const worker = vi.fn();
  const good = { bundleName: 'org.test.mail', abilities: { Inbox: { worker } } };

  /** Expects a rejection that leaves the page as it was: alone, with its state, and free to try again. */
  async function expectRefusal(options: unknown, message: RegExp) {
    const unread = AppStorage.setAndLink('unread', 2);
    const page = document.documentElement.outerHTML;
    for (const _attempt of ['first', 'second']) {
      const starting = startApp(options as never);
      await expect(starting).rejects.toThrow(BusinessError);
      await expect(starting).rejects.toThrow(message);
    }
    unread.set(unread.get() + 1);
    await synced();
    await expect(saved()).rejects.toThrow(/no app/);
    expect([AppStorage.get('unread'), document.documentElement.outerHTML]).toEqual([3, page]);
    expect(worker).not.toHaveBeenCalled();
  }

  test.each<[string, unknown, RegExp]>([
    ['no options', undefined, /startApp.*object/],
    ['a name in place of options', 'org.test.mail', /startApp.*object/],
    ['no bundleName', { abilities: {} }, /bundleName.*undefined/],
    ['a blank bundleName', { ...good, bundleName: ' ' }, /bundleName/],
    ['no abilities', { bundleName: 'org.test.mail' }, /abilities.*undefined/],
    ['a list of abilities', { ...good, abilities: [{ worker }] }, /abilities.*array/],
    ['a bare worker function', { ...good, abilities: { Inbox: worker } }, /Inbox.*worker/],
    ['a path for a worker', { ...good, abilities: { Inbox: { worker: './Inbox.ts' } } }, /Inbox\.worker.*function/],
    ['an ability class for a worker', { ...good, abilities: { Inbox: { worker: Inbox } } }, /Inbox\.worker.*\?ability/],
    ['an unknown launchType', { ...good, abilities: { Inbox: { worker, launchType: 'once' } } }, /launchType.*once/],
    ['a stage of another class', { ...good, stage: Inbox }, /stage.*AbilityStage/],
    ['a selector for a container', { ...good, container: '#app' }, /container.*element.*#app/],
    ['a container that was not found', { ...good, container: null }, /container.*element.*null/],
    ['a number for a hubUrl', { ...good, hubUrl: 80 }, /hubUrl.*URL/],
  ])('rejects %s, and starts no hub', async (_, options, message) => {
    const SharedWorker = vi.fn();
    vi.stubGlobal('SharedWorker', SharedWorker);
    await expectRefusal(options, message);
    expect(SharedWorker).not.toHaveBeenCalled();
  });

  test.each(['Worker', 'BroadcastChannel'])('rejects in a browser without %s', async (missing) => {
    vi.stubGlobal('Worker', vi.fn());
    vi.stubGlobal('BroadcastChannel', vi.fn());
    vi.stubGlobal(missing, undefined);
    await expectRefusal({ ...good, container: document.body }, new RegExp(`no ${missing},`));
  });
});

describe('runAbility', () => {
  test('throws in a page, says where it belongs, and loads nothing', () => {
    const load = vi.fn(async () => ({ default: Inbox }));
    expect(() => runAbility(load)).toThrow(BusinessError);
    expect(() => runAbility(load)).toThrow(/runAbility.*worker/);
    expect(load).not.toHaveBeenCalled();
  });

  test('refuses a promise in place of a function that imports', () => {
    expect(() => runAbility(Promise.resolve({ default: Inbox }) as never)).toThrow(/runAbility.*function/);
  });
});
