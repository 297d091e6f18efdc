import {
  AppStorage,
  AppStorageV2,
  Environment,
  onError,
  PersistenceV2,
  PersistentStorage,
  saved,
  synced,
  transaction,
  UIAbility,
  watch,
} from 'arkstage';
import { explore } from 'arkstage/testing';
import { expect, test } from 'vitest';
import { NavPathStack } from '../../src/ui/navigation/nav-path-stack.ts';
import { catchWarnings } from '../support/warnings.ts';

const ERASED = { code: 9900019 };

const name = () => PersistentStorage.persistProp('name', 'nobody') ?? AppStorage.get('name');
const signIn = (who) => () => name() && AppStorage.set('name', who) && saved();
const everything = () => [[...AppStorage.keys()], AppStorageV2.keys(), PersistenceV2.keys(), PersistentStorage.keys()];
const NOTHING = [[], [], [], []];
const statusOf = (tab) => tab.run(() => [tab.app.status.state, tab.app.status.reason]);
const erase = (tab) => tab.run(() => tab.app.erase());

class Mail extends UIAbility {
  onDestroy() {
    AppStorage.setOrCreate('farewell', AppStorage.get('name'));
  }

  logOut() {
    return this.context.getApplicationContext().clearUpApplicationData();
  }
}

test('erase empties every store in every tab, and the disk with its unopened keys', () =>
  explore({ runs: 40, faults: { hubDeaths: true, pauses: true } }, async (sim) => {
    await (await sim.tab()).run(() => PersistentStorage.persistProp('unopened', 'secret') ?? saved());
    await sim.restart();
    const [a, b] = [await sim.tab(), await sim.tab()];
    const ability = await b.start(Mail);
    await a.run(signIn('ada'));
    await b.run(() => {
      AppStorage.setAndLink('held', 1);
      Environment.envProp('colorMode', 0);
      AppStorageV2.connect(Array, 'open', () => ['a']);
      PersistenceV2.connect(Array, 'kept', () => ['b']);
    });

    await erase(a);
    expect(await a.run(everything)).toEqual(NOTHING);
    await sim.settle();

    for (const tab of [a, b]) expect(await statusOf(tab)).toEqual(['stopped', 'erased']);
    expect([await b.run(everything), (await ability.ended).how]).toEqual([NOTHING, 'killed']);
    await b.startApp();
    expect([await b.run(everything), await statusOf(b)]).toEqual([NOTHING, ['connected', undefined]]);
    await sim.restart();
    const unopened = () => PersistentStorage.persistProp('unopened', 'gone') ?? AppStorage.get('unopened');
    expect(await (await sim.tab()).run(() => [name(), unopened(), PersistenceV2.keys()])).toEqual([
      'nobody',
      'gone',
      [],
    ]);
  }));

test('a tab that was frozen through an erasure brings nothing back, even as the only one left', () =>
  explore({ runs: 40, faults: { hubDeaths: true } }, async (sim) => {
    const [a, frozen] = [await sim.tab(), await sim.tab()];
    await frozen.run(signIn('ada'));
    await frozen.run(() => void AppStorage.setAndLink('draft', 'private'));
    frozen.pause();
    const writing = frozen.run(() => AppStorage.set('name', 'ada again'));
    await erase(a);
    a.kill();
    frozen.resume();
    const newcomer = await sim.tab();
    await writing;
    await sim.settle();

    expect(await statusOf(frozen)).toEqual(['stopped', 'erased']);
    expect(await newcomer.run(() => [AppStorage.has('draft'), name()])).toEqual([false, 'nobody']);
  }));

test.for([
  ['hears of it', false],
  ['sleeps through it', true],
])('a page that has stopped the app and %s does not bring its values to its next start', ([, sleeps]) =>
  explore({ runs: 30 }, async (sim) => {
    const [a, stopped] = [await sim.tab(), await sim.tab()];
    await stopped.run(() => void AppStorage.setAndLink('draft', 'private'));
    await stopped.run(() => stopped.app.stop());
    if (sleeps) stopped.pause();
    const starting = sleeps && stopped.startApp();
    await erase(a);
    await sim.settle();
    stopped.resume();
    if (!sleeps)
      expect([await stopped.run(everything), await statusOf(stopped)]).toEqual([NOTHING, ['stopped', 'erased']]);
    await (starting || stopped.startApp());
    expect([await stopped.run(everything), await (await sim.tab()).run(everything)]).toEqual([NOTHING, NOTHING]);
  }),
);

test('old handles give nothing, and they and old objects refuse to be written or stored', () =>
  explore({ runs: 1 }, async (sim) => {
    const tab = await sim.tab();
    await tab.run(async () => {
      const defaults = { user: { name: '' } };
      PersistentStorage.persistProp('session', defaults);
      const [link, ref, prop] = [AppStorage.link('session'), AppStorage.ref('session'), AppStorage.prop('session')];
      const [session, list] = [link.get(), PersistenceV2.connect(Array, 'list', () => [])];
      session.user.name = 'ada';
      const seen = [];
      watch(
        () => ref.get()?.user.name,
        (now) => seen.push(now),
      );

      await tab.app.erase();

      expect([link.get(), ref.get(), prop.get(), seen]).toEqual([undefined, undefined, undefined, [undefined]]);
      for (const misuse of [
        () => link.set({}),
        () => ref.set({}),
        () => Object.assign(session.user, { name: 'x' }),
        () => list.push(1),
        () => PersistentStorage.persistProp('session', defaults),
        () => AppStorage.setOrCreate('copy', { ...session }),
      ]) {
        expect(misuse).toThrow(expect.objectContaining(ERASED));
      }
      link.aboutToBeDeleted();
      expect(everything()).toEqual(NOTHING);
    });
  }));

test('a transaction and a saved() that an erasure overtakes reject, and leave nothing', () =>
  explore({ runs: 60 }, async (sim) => {
    const [a, b] = [await sim.tab(), await sim.tab()];
    await b.run(signIn('ada'));
    const rename = () => transaction(() => AppStorage.set('name', `${AppStorage.get('name')}!`)).then(saved);
    const outcome = b.run(rename).catch((error) => error.code);
    await erase(a);
    expect([undefined, ERASED.code, 9900001]).toContain(await outcome);
    await sim.settle();
    await b.startApp();
    expect(await b.run(name)).toBe('nobody');
  }));

test('an erasure that is repeated after a death of the hub spares what the next user has written', () =>
  explore({ runs: 60, faults: { hubDeaths: true, pauses: true } }, async (sim) => {
    const [a, b] = [await sim.tab(), await sim.tab()];
    const { erased } = await b.run(() => ({
      erased: new Promise((resolve) => watch(() => b.app.status.reason, resolve)),
    }));
    const erasing = erase(a);
    await erased;
    await b.startApp();
    await b.run(signIn('bob'));
    await erasing;
    await sim.settle();
    expect([await statusOf(b), await b.run(name)]).toEqual([['connected', undefined], 'bob']);
  }));

test('clearUpApplicationData in an ability erases', () =>
  explore({ runs: 10 }, async (sim) => {
    const tab = await sim.tab();
    await tab.run(signIn('ada'));
    await expect((await tab.start(Mail)).remote.logOut()).rejects.toMatchObject({ code: 16000011 });
    expect([await statusOf(tab), await tab.run(everything)]).toEqual([['stopped', 'erased'], NOTHING]);
  }));

test('a key that is written but no longer persisted after an erasure gets one warning', async () => {
  const warnings = catchWarnings();
  await explore({ runs: 1 }, async (sim) => {
    const tab = await sim.tab();
    await tab.run(() => name() && PersistentStorage.persistProp('theme', 'light'));
    await erase(tab);
    await tab.startApp();
    await tab.run(signIn('bob'));
    await tab.run(() => AppStorage.setAndRef('theme', 'light') && synced());
    expect(warnings).not.toHaveBeenCalled();
    for (const theme of ['dark', 'dim']) await tab.run(() => AppStorage.set('theme', theme) && synced());
  });
  expect(warnings.mock.calls).toEqual([[expect.stringMatching(/"theme" is no longer saved.*persistProp/)]]);
});

test('profiles share nothing, also in a page that goes from one to another, and each is erased alone', () =>
  explore({ runs: 30, faults: { hubDeaths: true, pauses: true } }, async (sim) => {
    const [tab, ada] = [await sim.tab(), await sim.tab({ profile: 'ada' })];
    await tab.run(signIn('guest'));
    await ada.run(signIn('ada'));
    const switchTo = async (profile) => {
      await tab.run(() => AppStorage.setAndLink('draft', 'private') && tab.app.stop());
      await tab.startApp({ profile });
      return tab.run(() => [AppStorage.has('draft'), name()]);
    };

    expect(await switchTo('ada')).toEqual([false, 'ada']);
    expect(await (await tab.start(Mail)).run(name)).toBe('ada');
    expect(await switchTo('bob')).toEqual([false, 'nobody']);
    expect(await switchTo('bob')).toEqual([true, 'nobody']);
    await erase(tab);
    await sim.settle();
    await sim.restart();
    const names = [undefined, 'ada'].map(async (profile) => (await sim.tab({ profile })).run(name));
    expect(await Promise.all(names)).toEqual(['guest', 'ada']);
  }));

test('an erasure is no error in the tabs that it stops', () =>
  explore({ runs: 20 }, async (sim) => {
    const [a, b] = [await sim.tab(), await sim.tab()];
    const errors = [];
    for (const context of [a, b, await b.start(Mail)])
      await context.run(() => void onError((error) => errors.push(error)));
    await erase(a);
    await sim.settle();
    expect(errors).toEqual([]);
  }));

test('an erasure removes the context-bound keys of AppStorageV2', () =>
  explore({ runs: 1 }, async (sim) => {
    const tab = await sim.tab();
    const stack = () => AppStorageV2.connect(NavPathStack, 'stack', () => new NavPathStack());
    await tab.run(() => void stack().pushPath({ name: 'mail', param: 'from Ada' }));
    await tab.run(() => tab.app.erase());
    await tab.startApp({ profile: 'bob' });
    expect(await tab.run(() => [AppStorageV2.keys(), stack().getParamByName('mail')])).toEqual([[], []]);
  }));

test('what a page writes after erase() does not reach the next profile', () =>
  explore({ runs: 1 }, async (sim) => {
    const tab = await sim.tab({ profile: 'ada' });
    await tab.run(() => tab.app.erase());
    // The answer to a request that was made before the logout.
    await tab.run(() => AppStorage.setOrCreate('inbox', ['mail for Ada']));
    await tab.startApp({ profile: 'bob' });
    expect(await tab.run(() => AppStorage.get('inbox'))).toBeUndefined();
  }));

test('what a page writes after a failed start of one profile does not reach the next', () =>
  explore({ runs: 1 }, async (sim) => {
    await sim.tab({ profile: 'ada', version: 2 });
    const tab = await sim.tab({ profile: 'guest' });
    await tab.run(() => tab.app.stop());
    const starting = tab.startApp({ profile: 'ada' });
    await expect(starting).rejects.toMatchObject({ code: 9900020 });
    await tab.run(() => AppStorage.setOrCreate('token', 'of Ada'));
    await tab.startApp({ profile: 'bob' });
    expect(await tab.run(() => AppStorage.get('token'))).toBeUndefined();
  }));
