import { AbilityStage, AppStorage, UIAbility } from 'arkstage';
import { explore } from 'arkstage/testing';
import { expect, test, vi } from 'vitest';
import { sleep } from '../support/schedules.ts';

/** An AbilityLifecycleCallback that has every method. */
const observerInto = (steps) =>
  new Proxy(
    {},
    { get: (_, step) => (ability, stage) => steps.push([ability.context.abilityInfo.name, step, !!stage]) },
  );

const START = ['AbilityWillCreate', 'AbilityCreate', 'WindowStageWillCreate', 'WindowStageCreate'];
const FRONT = ['AbilityWillForeground', 'AbilityForeground', 'WindowStageActive'];
const BACK = ['AbilityWillBackground', 'AbilityBackground', 'WindowStageInactive'];
const END = ['WindowStageWillDestroy', 'WindowStageDestroy', 'AbilityWillDestroy', 'AbilityDestroy'];
const stepsOf = (steps, name) => steps.flatMap(([whose, step]) => (whose === name ? step.slice(2) : []));

class Other extends UIAbility {}

test("an abilityLifecycle callback hears its own ability and the page's others, until off", async () => {
  await explore({ runs: 5, abilities: { Other: { ability: Other } } }, async (sim) => {
    const [steps, answers] = [[], []];
    class Observer extends UIAbility {
      onCreate() {
        this.id = this.context.getApplicationContext().on('abilityLifecycle', observerInto(steps));
      }
      stop() {
        const application = this.context.getApplicationContext();
        return new Promise((done) =>
          application.off('abilityLifecycle', this.id, ({ code }) => done(answers.push(code))),
        );
      }
    }
    const observer = await sim.start(Observer);
    await sim.start(Other);
    await (await sim.start(Other)).terminate();
    await observer.remote.stop();
    await sim.start(Other);
    await sim.settle();

    expect(stepsOf(steps, 'Observer')).toEqual([...START.slice(1), ...FRONT, ...BACK, ...FRONT]);
    expect(stepsOf(steps, 'Other')).toEqual([...START, ...FRONT, 'WillNewWant', 'NewWant', ...BACK, ...END]);
    const withStage = steps.filter(([, , hasStage]) => hasStage);
    expect(withStage).toEqual(steps.filter(([name, step]) => name === 'Observer' && step.includes('WindowStage')));
    expect(answers).toEqual([0]);
  });
});

test("the stage's callback hears every ability, after what that has written", async () => {
  const seen = [];
  class Stage extends AbilityStage {
    onCreate() {
      const onAbilityCreate = ({ launchWant }) => seen.push([launchWant.abilityName, AppStorage.get('created')]);
      this.context.getApplicationContext().on('abilityLifecycle', { onAbilityCreate });
    }
  }
  class Writer extends UIAbility {
    onCreate = () => AppStorage.setOrCreate('created', true);
  }
  await explore({ runs: 5, stage: Stage }, async (sim) => {
    await sim.start(Writer);
    expect(seen.splice(0)).toEqual([['Writer', true]]);
  });
});

test.each([false, true])('onAboutToCreateAbility comes once before the first ability (async: %s)', async (isAsync) => {
  const calls = [];
  class Stage extends AbilityStage {
    onCreate = () => calls.push('stage');
    onAboutToCreateAbility = () => calls.push('about to');
    onAboutToCreateAbilityAsync = isAsync ? () => sleep(500).then(() => calls.push('about to, later')) : undefined;
  }
  class Main extends UIAbility {
    onCreate = () => calls.push('ability');
  }
  await explore({ runs: 3, stage: Stage }, async (sim) => {
    await Promise.all([sim.start(Main), sim.start(Main)]);
    expect(calls.splice(0)).toEqual(['stage', isAsync ? 'about to, later' : 'about to', 'ability', 'ability']);
  });
});

test('one that throws fails that start, and is called again for the next', async () => {
  let failures = 1;
  class Stage extends AbilityStage {
    onAboutToCreateAbility() {
      if (failures--) throw new Error('Not yet');
    }
  }
  await explore({ runs: 1, stage: Stage }, async (sim) => {
    await expect(sim.start(Other)).rejects.toThrow("The AbilityStage's onAboutToCreateAbility threw: Not yet");
    await sim.start(Other);
    expect(failures).toBe(-1);
  });
});

test('callbacks that are never called are warned of once, however often the ability starts', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  class Stage extends AbilityStage {
    onMemoryLevel() {}
  }
  class Hopeful extends UIAbility {
    onSaveState() {}
    onContinue() {}
    onSomethingOfItsOwn() {}
  }
  await explore({ runs: 1, stage: Stage }, async (sim) => {
    await (await sim.start(Hopeful)).terminate();
    await Promise.all([sim.start(Hopeful), sim.start(Hopeful)]);
  });
  expect(warn.mock.calls.flat()).toEqual([
    'arkstage: The AbilityStage defines onMemoryLevel, which a browser never calls.',
    'arkstage: Hopeful defines onSaveState, onContinue, which a browser never calls.',
  ]);
});
