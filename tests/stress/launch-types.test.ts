import { expect } from 'vitest';
import { hooked, journaled, openJournal, sources } from '../browser/app/hooks.ts';
import { test } from '../browser/support/browser.ts';

/** For each id, the position at which it first appears: equal numbers mean one instance. */
const instances = (ids: string[]) => ids.map((id) => ids.indexOf(id));

test('the launch type decides which starts share an instance, page by page', async ({ browser }) => {
  const [tab, other] = [await browser.tab(), await browser.tab()];
  const started = [
    await tab.start('Singleton'),
    await tab.start('Singleton'),
    await tab.start('Multiton'),
    await tab.start('Multiton'),
    await tab.start('Specified', { key: 'a' }),
    await tab.start('Specified', { key: 'b' }),
    await tab.start('Specified', { key: 'a' }),
    await tab.start('Specified', { key: '' }),
    await tab.start('Specified', { key: '' }),
    await other.start('Singleton'),
    await other.start('Specified', { key: 'a' }),
  ];
  const look = ({ ability, calls }) => [
    ability.context.abilityInfo.launchType,
    ability.specifiedId,
    calls.includes('onNewWant'),
  ];

  expect(instances(started.map(({ id }) => id))).toEqual([0, 0, 2, 3, 4, 5, 4, 7, 8, 9, 10]);
  expect(await Promise.all([0, 2, 4, 5, 9, 10].map((index) => started[index].run(look)))).toEqual([
    [0, undefined, true],
    [1, undefined, false],
    [2, 'a', true],
    [2, 'b', false],
    [0, undefined, false],
    [2, 'a', false],
  ]);
  expect([tab.page.workers().length, other.page.workers().length]).toEqual([7, 2]);
  expect(await other.run(({ app }) => app.abilities().map(({ name }) => name))).toEqual(['Singleton', 'Specified']);
});

test('concurrent starts make one instance, and a start during its end makes the next', async ({ browser }) => {
  const tab = await browser.tab();
  const note = ({ kept }, [want]) => {
    kept.turns = [...(kept.turns ?? []), want.parameters.turn];
  };
  const onDestroy = async ({ AppStorage, when }) => {
    AppStorage.setOrCreate('step', 'waiting');
    await when(() => AppStorage.get('step') === 'go on');
    AppStorage.set('step', 'destroyed');
  };

  for (const abilityName of ['Singleton', 'Specified']) {
    const seen = await tab.run(
      async ({ app, AppStorage, when }, [abilityName, { hooks }]) => {
        const start = (turn) => app.startAbility({ abilityName, parameters: { key: 'k', turn, hooks } });
        const turnsOf = (handle) => handle.remote.run('({ kept }) => kept.turns');
        const handles = await Promise.all([1, 2, 3].map(start));
        const turns = await turnsOf(handles[0]);

        handles[0].terminate();
        await when(() => AppStorage.get('step') === 'waiting');
        const later = Promise.all([4, 5].map(start));
        AppStorage.set('step', 'go on');
        handles.push(...(await later));
        const step = AppStorage.get('step');
        return { ids: handles.map(({ id }) => id), turns: [turns, await turnsOf(handles[3])], step };
      },
      [abilityName, hooked({ onCreate: note, onNewWant: note, onDestroy })],
    );

    expect(instances(seen.ids)).toEqual([0, 0, 0, 3, 3]);
    expect(seen.turns).toEqual([
      [1, 2, 3],
      [4, 5],
    ]);
    expect(seen.step).toBe('destroyed');
  }
  await expect.poll(() => tab.page.workers()).toHaveLength(2);
});

test('the AbilityStage lasts from before the first ability until after the last', async ({ browser }) => {
  const tab = await browser.open();
  await tab.run(async ({ AbilityStage, AppStorage, start }) => {
    const note = (entry) => AppStorage.get('journal').push(`stage.${entry}`);
    class Stage extends AbilityStage {
      onCreate() {
        note(`onCreate of ${this.context.currentHapModuleInfo.name}`);
      }
      onAcceptWant({ abilityName, parameters }) {
        note(`onAcceptWant of ${abilityName}`);
        return parameters.key;
      }
      onDestroy() {
        note('onDestroy');
      }
    }
    await start({ stage: Stage });
  });
  const journal = await openJournal(tab);

  const a = await tab.start('Specified', { key: 'k', ...journaled('A') });
  await tab.start('Specified', { key: 'k' });
  const b = await tab.start('Singleton', journaled('B'));
  await a.terminate();
  await b.terminate();
  await tab.start('Singleton', journaled('C'));

  expect((await journal()).filter((entry) => !/ground|Window/.test(entry))).toEqual([
    'stage.onCreate of entry',
    'stage.onAcceptWant of Specified',
    'A.onCreate',
    'stage.onAcceptWant of Specified',
    'A.onNewWant',
    'B.onCreate',
    'A.onDestroy',
    'B.onDestroy',
    'stage.onDestroy',
    'stage.onCreate of entry',
    'C.onCreate',
  ]);
});

test('onAcceptWantAsync is preferred, keys are per ability, and with no stage every start is new', async ({
  browser,
}) => {
  const tab = await browser.open();

  const seen = await tab.run(async ({ AbilityStage, nextTask, options, start }) => {
    class Stage extends AbilityStage {
      onAcceptWant() {
        return 'from the wrong method';
      }
      async onAcceptWantAsync({ uri }) {
        await nextTask();
        if (!uri) throw new Error('There is no document.');
        return uri;
      }
    }
    const abilities = { Text: options.abilities.Specified, Sheet: options.abilities.Specified };
    let app = await start({ stage: Stage, abilities });
    const open = async (abilityName, uri) => (await app.startAbility({ abilityName, uri })).id;
    const refusal = await open('Text').catch(({ cause }) => cause.message);
    const keyed = await Promise.all([open('Text', 'a'), open('Text', 'a'), open('Text', 'b'), open('Sheet', 'a')]);
    await app.stop();
    app = await start({ stage: undefined, abilities });
    return { refusal, keyed, unkeyed: [await open('Text', 'a'), await open('Text', 'a')] };
  });

  expect(seen.refusal).toBe('There is no document.');
  expect(instances(seen.keyed)).toEqual([0, 0, 2, 3]);
  expect(instances(seen.unkeyed)).toEqual([0, 1]);
});

test('the target gets a filled-in copy of the Want as it was at the call', async ({ browser }) => {
  const tab = await browser.tab();
  const caller = await tab.start('Singleton');
  const module = ({ loadModels }) => loadModels();
  await tab.run(({ AppStorage }, script) => AppStorage.setOrCreate('script', script), sources({ module }));
  const send = async ({ ability, app, AppStorage, loadModels }) => {
    const { Note } = await loadModels();
    AppStorage.setOrCreate('stored', { count: 1 });
    const data = { list: [1, null, undefined], stored: AppStorage.get('stored'), note: new Note('hi'), act() {} };
    const parameters = { data, moduleName: 'mine', 'ohos.aafwk.param.callerBundleName': 'forged' };
    const want = { abilityName: 'Scripted', action: 'view', entities: ['home'], flags: 2, parameters };
    const starting = (app ?? ability.context).startAbility(want);
    want.action = 'changed';
    data.list.push('late');
    await starting;
    return Object.keys(want);
  };
  const receive = ({ ability, AppStorage }) => {
    const { data } = ability.lastRequestWant.parameters;
    data.stored.count++;
    return { want: ability.lastRequestWant, shout: data.note.shout(), storedCount: AppStorage.get('stored').count };
  };

  // The first start is cold and the second hot.
  for (const [sender, callerName] of [
    [tab, ''],
    [caller, 'Singleton'],
  ]) {
    expect(await sender.run(send)).toEqual(['abilityName', 'action', 'entities', 'flags', 'parameters']);
    expect(await tab.run(({ app }, source) => app.abilities().at(-1).remote.run(source), String(receive))).toEqual({
      want: {
        bundleName: 'dev.arkstage.tests',
        abilityName: 'Scripted',
        moduleName: 'entry',
        deviceId: '',
        uri: '',
        type: '',
        action: 'view',
        entities: ['home'],
        flags: 2,
        parameters: {
          data: { list: [1, null, undefined], stored: { count: 2 }, note: { title: 'hi', views: 0 } },
          moduleName: 'entry',
          'ohos.aafwk.param.callerBundleName': 'dev.arkstage.tests',
          'ohos.aafwk.param.callerAbilityName': callerName,
        },
      },
      shout: 'HI',
      storedCount: 1,
    });
  }
});

test('a bad, unknown or oversized Want is refused, from the page and from an ability', async ({ browser }) => {
  const tab = await browser.tab();
  const ability = await tab.start('Singleton');
  const attempt = async ({ ability, app, failureOf }) => {
    const carrying = (value) => ({ abilityName: 'Multiton', parameters: { value } });
    const wants = {
      missing: undefined,
      justAName: 'Multiton',
      numericName: { abilityName: 7 },
      textParameters: { abilityName: 'Multiton', parameters: 'text' },
      unknown: { abilityName: 'Nobody' },
      inherited: { abilityName: 'constructor' },
      otherApp: { bundleName: 'dev.arkstage.other', abilityName: 'Multiton' },
      implicit: { action: 'view' },
      promise: carrying(Promise.resolve()),
      longText: carrying('x'.repeat(210_000)),
      manyBytes: carrying(new Uint8Array(210_000)),
      withinLimit: { bundleName: 'dev.arkstage.tests', ...carrying('x'.repeat(90_000)) },
    };
    const outcomes = {};
    for (const [name, want] of Object.entries(wants)) {
      outcomes[name] = await failureOf(() => (app ?? ability.context).startAbility(want));
    }
    return outcomes;
  };

  for (const sender of [tab, ability]) {
    expect(await sender.run(attempt)).toMatchObject({
      missing: { code: 401 },
      justAName: { code: 401 },
      numericName: { code: 401 },
      textParameters: { code: 401 },
      unknown: { code: 16000001, message: expect.stringContaining('Nobody') },
      inherited: { code: 16000001 },
      otherApp: { code: 16000001 },
      implicit: { code: 16000019 },
      promise: { code: 140115, message: expect.stringContaining('value') },
      longText: { code: 16000050 },
      manyBytes: { code: 16000050 },
      withinLimit: 'It did not fail.',
    });
  }
  expect(tab.page.workers()).toHaveLength(3);
});

test('an instance in a Want gets its methods when the target loads the class later', async ({ browser }) => {
  const tab = await browser.tab();

  const kind = await tab.run(async ({ app, loadModels }) => {
    const { Note } = await loadModels();
    const { remote } = await app.startAbility({ abilityName: 'Singleton', parameters: { note: new Note('hi') } });
    return remote.run(
      String(async ({ ability, loadModels }) => {
        await loadModels();
        return typeof ability.launchWant.parameters.note.shout;
      }),
    );
  });

  expect(kind).toBe('function');
});
