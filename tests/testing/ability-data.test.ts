/** The data that the ability API hands out, and what becomes of it in stores, events and calls. */

import { AbilityStage, AppStorage, onError, PersistentStorage, saved, UIAbility } from 'arkstage';
import { explore } from 'arkstage/testing';
import { expect, test } from 'vitest';

class Subject extends UIAbility {
  heard = [];
  problems = [];

  onCreate(_, launchParam) {
    this.launchParam = launchParam;
    this.events = this.context.getApplicationContext().eventHub;
    this.events.on('news', (news) => this.heard.push(news));
    onError((error) => this.problems.push(error));
  }

  data() {
    const { config, abilityInfo, currentHapModuleInfo } = this.context;
    return { config, abilityInfo, currentHapModuleInfo, want: this.launchWant, launchParam: this.launchParam };
  }

  call(name) {
    return ACTIONS[name](this);
  }
}

const ACTIONS = {
  speakGerman: ({ context }) => context.getApplicationContext().setLanguage('de-CH'),
  store: (ability) => AppStorage.setOrCreate('data', ability.data()),
  save(ability) {
    PersistentStorage.persistProp('data', ability.data());
    return saved();
  },
  emit: (ability) => ability.events.emit('news', ability.data()),
  emitPromise: ({ events }) => events.emit('news', { result: Promise.resolve() }),
  heard: ({ heard }) => heard,
  report: ({ heard, problems }) => [heard.length, problems.map(({ code, message }) => [code, message])],
};

function expectData({ config: { locale, ...settings }, ...rest }) {
  expect(settings).toMatchObject({ language: 'de-CH', fontSizeScale: 1 });
  expect(rest).toMatchObject({
    abilityInfo: { name: 'Subject' },
    currentHapModuleInfo: { name: 'entry' },
    want: { abilityName: 'Subject' },
    launchParam: { lastExitMessage: '' },
  });
  expect(locale).toBeInstanceOf(Intl.Locale);
  expect([`${locale}`, locale.region, locale.maximize().script]).toEqual(['de-CH', 'CH', 'Latn']);
  expect([new Intl.Locale(locale).baseName, ...Intl.getCanonicalLocales(locale)]).toEqual(['de-CH', 'de-CH']);
  expect((1234.5).toLocaleString(locale)).toBe((1234.5).toLocaleString('de-CH'));
}

test('it can be returned, emitted and stored, and its locale works where it arrives', () =>
  explore({ runs: 3 }, async (sim) => {
    const [one, other, page] = [await sim.start(Subject), await sim.start(Subject), await sim.context()];
    for (const action of ['speakGerman', 'store', 'emit']) await one.remote.call(action);
    await sim.settle();

    expectData(await one.remote.data());
    for (const ability of [one, other]) expectData((await ability.remote.call('heard'))[0]);
    for (const context of [one, page]) {
      await context.run(() => expectData(AppStorage.get('data')));
      await context.run(() => expectData(AppStorage.prop('data').get()));
    }
  }));

test('it can be saved', () =>
  explore({ runs: 1 }, async (sim) => {
    const ability = await sim.start(Subject);
    for (const action of ['speakGerman', 'save']) await ability.remote.call(action);
    await sim.restart();
    await (await sim.context()).run(() => {
      PersistentStorage.persistProp('data', {});
      expectData(AppStorage.get('data'));
    });
  }));

test("a write to a stored configuration changes nobody's settings", () => {
  const stages = [];
  class Stage extends AbilityStage {
    onCreate() {
      stages.push(this);
      AppStorage.setOrCreate('config', this.context.config);
    }
  }
  return explore({ runs: 1, stage: Stage }, async (sim) => {
    const [ability, page] = [await sim.start(Subject), await sim.context()];
    await ability.remote.call('store');
    await sim.settle();
    await page.run(() => {
      for (const config of [AppStorage.get('config'), AppStorage.get('data').config]) config.fontSizeScale = 3;
    });
    await sim.settle();
    const configs = [stages[0].context.config, (await ability.remote.data()).config];
    expect(configs.map(({ fontSizeScale }) => fontSizeScale)).toEqual([1, 1]);
  });
});

const notSent = [140115, expect.stringMatching(/"news".*\.result is of type Promise.*Only this context's listeners/)];

test("an application event that cannot cross reaches the ability's own listeners, and is reported", () =>
  explore({ runs: 3 }, async (sim) => {
    const [one, other] = [await sim.start(Subject), await sim.start(Subject)];
    await one.remote.call('emitPromise');
    await sim.settle();
    expect(await one.remote.call('report')).toEqual([1, [notSent]]);
    expect(await other.remote.call('report')).toEqual([0, []]);
  }));

test("so does one of the AbilityStage's", () => {
  const page = { heard: [], problems: [] };
  class Stage extends AbilityStage {
    onCreate() {
      const events = this.context.getApplicationContext().eventHub;
      onError((error) => page.problems.push(error));
      events.on('news', (news) => page.heard.push(news));
      ACTIONS.emitPromise({ events });
    }
  }
  return explore({ runs: 1, stage: Stage }, async (sim) => {
    await sim.start(Subject);
    expect(ACTIONS.report(page)).toEqual([1, [notSent]]);
  });
});
