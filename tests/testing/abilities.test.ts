import { AbilityStage, AppStorage, LocalStorage, PersistentStorage, transaction, UIAbility } from 'arkstage';
import { explore } from 'arkstage/testing';
import { expect, test } from 'vitest';
import { folderWith } from '../support/folder.ts';
import { addOne, count, failureOf } from '../support/scenarios.ts';

class Counter extends UIAbility {
  calls = [];
  storage = new LocalStorage();

  onCreate(want) {
    this.calls.push(`create ${want.parameters.label}`);
  }

  onNewWant() {
    this.calls.push('new want');
  }

  onDestroy() {
    AppStorage.setOrCreate('farewell', this.calls[0]);
  }

  add = addOne;
  count = count;
  addSafely = () => transaction(addOne);
  never = () => new Promise(() => {});
  history = () => this.calls;
  ask = () => this.context.startAbilityForResult({ bundleName: 'com.example.shop', abilityName: 'Picker' });
}

class Picker extends UIAbility {
  onForeground() {
    this.context.terminateSelfWithResult({ resultCode: count() });
  }
}

const startTwo = (sim) =>
  Promise.all(['first', 'second'].map((label) => sim.start(Counter, { parameters: { label } })));

test('an ability gets its Want and its lifecycle, and what it writes at its end arrives', () =>
  explore({ runs: 30, faults: true }, async (sim) => {
    const [first, second] = await startTwo(sim);
    expect([first.name, second.name, await second.remote.history()]).toEqual([
      'Counter',
      'Counter 2',
      ['create second'],
    ]);
    await first.terminate();
    await sim.settle();
    expect([await first.ended, await second.run(() => AppStorage.get('farewell'))]).toMatchObject([
      { how: 'terminated' },
      'create first',
    ]);
  }));

test('a race between remote calls is found, and a transaction ends it', async () => {
  const race = (method) => async (sim) => {
    const counters = await startTwo(sim);
    await Promise.all(counters.map(({ remote }) => remote[method]()));
    expect(await counters[0].remote.count()).toBe(2);
  };
  expect((await failureOf({}, race('add'))).message).toMatch(/lost update: Counter( 2)? had read/);
  await explore({ runs: 100, faults: true }, race('addSafely'));
});

test('a call sees what an earlier call wrote in another ability', () =>
  explore({ runs: 50, faults: true }, async (sim) => {
    for (const { remote } of await startTwo(sim)) await remote.add();
    await sim.settle();
    expect(await (await sim.context()).run(count)).toBe(2);
  }));

test('killing an ability rejects its calls, with no lifecycle', () =>
  explore({ runs: 10 }, async (sim) => {
    const [first, second] = await startTwo(sim);
    const call = first.remote.never();
    first.remote.never().then(() => {});
    first.remote.never();
    first.kill();
    await expect(call).rejects.toMatchObject({ code: 16000011 });
    await sim.settle();
    expect([await first.ended, await second.run(() => AppStorage.has('farewell'))]).toMatchObject([
      { how: 'killed' },
      false,
    ]);
  }));

test('listed abilities can start each other, and keep their launch types', () => {
  class Stage extends AbilityStage {
    onAcceptWant = (want) => want.parameters.label;
  }
  const abilities = { Main: { ability: Counter, launchType: 'specified' }, Picker: { ability: Picker } };
  return explore({ runs: 20, abilities, stage: Stage }, async (sim) => {
    const start = (label) => sim.start(Counter, { bundleName: 'com.example.shop', parameters: { label } });
    const [main, again, other] = [await start('x'), await start('x'), await start('y')];
    expect([again === main, other === main, await main.remote.history()]).toEqual([
      true,
      false,
      ['create x', 'new want'],
    ]);
    await main.remote.add();
    expect(await main.remote.ask()).toEqual({ resultCode: 1 });
  });
});

test('abilities start again after a restart, and one that throws fails its start', () =>
  explore({ runs: 5 }, async (sim) => {
    const [before] = await startTwo(sim);
    await sim.restart();
    await expect(before.remote.count()).rejects.toThrow('has ended');
    expect(await before.ended).toMatchObject({ how: 'killed' });
    const [after] = await startTwo(sim);
    expect(await after.remote.count()).toBeUndefined();
    class Broken extends UIAbility {
      onCreate() {
        throw new Error('boom');
      }
    }
    await expect(sim.start(Broken)).rejects.toThrow('The ability Broken failed to start: boom');
  }));

test('a function that imports the module anew runs its top level in each ability', async () => {
  const source = `
    import { AppStorage, PersistentStorage, transaction, UIAbility } from 'arkstage';
    PersistentStorage.persistProp('clicks', 0);
    export default class extends UIAbility {
      clicks = AppStorage.link('clicks');
      add = () => transaction(() => this.clicks.set(this.clicks.get() + 1) ?? this.clicks.get());
    }`;
  const file = `${folderWith({ 'Clicker.ts': source })}/Clicker.ts`;
  const clickTwice = (ability) => async (sim) => {
    const both = [await sim.start(ability), await sim.start(ability)];
    expect((await Promise.all(both.map(({ remote }) => remote.add()))).sort()).toEqual([1, 2]);
  };
  let loads = 0;
  await explore(
    { runs: 3 },
    clickTwice(() => import(/* @vite-ignore */ `${file}?load=${++loads}`)),
  );
  expect(PersistentStorage.keys()).toEqual([]);

  const { default: Clicker } = await import(/* @vite-ignore */ file);
  expect((await failureOf({}, clickTwice(Clicker))).message).toContain('clicks was persisted outside of every context');
});
