import { expect } from 'vitest';
import { hooked, journaled, openJournal, sources } from './app/hooks.ts';
import { test } from './support/browser.ts';

const steps =
  (...callbacks: string[]) =>
  (label: string) =>
    callbacks.map((name) => `${label}.${name}`);
const creation = steps('onCreate', 'onWindowStageCreate');
const foreground = steps('onWillForeground', 'onForeground', 'onDidForeground');
const background = steps('onWillBackground', 'onBackground', 'onDidBackground');
const destruction = steps('onWindowStageWillDestroy', 'onWindowStageDestroy', 'onDestroy');

test('callbacks come in order for a cold start, a hot start and an end', async ({ browser }) => {
  const tab = await browser.tab();
  const journal = await openJournal(tab);

  const a = await tab.start('Singleton', journaled('A'));
  expect(await journal()).toEqual([...creation('A'), ...foreground('A')]);

  await tab.start('Singleton');
  expect(await journal()).toEqual(['A.onNewWant']);

  const b = await tab.start('Multiton', journaled('B'));
  expect(await journal('A.onDidBackground')).toEqual([...creation('B'), ...foreground('B'), ...background('A')]);

  await tab.start('Singleton');
  expect(await journal('B.onDidBackground')).toEqual(['A.onNewWant', ...foreground('A'), ...background('B')]);

  await b.terminate();
  expect(await journal()).toEqual(destruction('B'));

  await a.terminate();
  expect(await journal()).toEqual([...background('A'), ...destruction('A')]);
  await expect.poll(() => tab.page.workers()).toHaveLength(0);
  expect(tab.errors).toEqual([]);
});

test('an ability goes behind the one it starts, and returns when that one ends', async ({ browser }) => {
  const tab = await browser.tab();
  const journal = await openJournal(tab);
  const a = await tab.start('Singleton', journaled('A'));
  const startB = () =>
    a.run(
      ({ ability }, parameters) => ability.context.startAbility({ abilityName: 'Multiton', parameters }),
      journaled('B'),
    );
  await journal();

  await startB();
  expect(await journal('A.onDidBackground')).toEqual([...creation('B'), ...foreground('B'), ...background('A')]);

  await tab.run(({ app }) => app.abilities()[1].terminate());
  const ending = await journal('A.onDidForeground');
  expect(ending.filter((entry) => entry.startsWith('B'))).toEqual([...background('B'), ...destruction('B')]);
  expect(ending.filter((entry) => entry.startsWith('A'))).toEqual(foreground('A'));
  expect(ending.indexOf('B.onDidBackground')).toBeLessThan(ending.indexOf('A.onWillForeground'));

  await startB();
  await journal('A.onDidBackground');
  await tab.run(({ app }) => app.abilities()[1].kill());
  expect(await journal('A.onDidForeground')).toEqual(foreground('A'));
});

test('the context and the Wants are attached after construction, and a hot start renews only the last Want', async ({
  browser,
}) => {
  const tab = await browser.tab();
  const field = (_, { context, launchWant, lastRequestWant }) => [context, launchWant, lastRequestWant];
  await tab.run(({ AppStorage }, script) => AppStorage.setOrCreate('script', script), sources({ field }));
  const note = ({ ability, kept }, [want, { launchReason }]) => {
    kept.seen ??= [];
    kept.seen.push({
      name: ability.context.abilityInfo.name,
      turns: [want, ability.launchWant, ability.lastRequestWant].map(({ parameters }) => parameters.turn),
      launchReason,
    });
  };

  const ability = await tab.start('Scripted', { turn: 1, ...hooked({ onCreate: note, onNewWant: note }) });
  await tab.start('Scripted', { turn: 2 });

  expect(await ability.run(({ ability }) => ability.initialised)).toEqual([undefined, undefined, undefined]);
  expect(await ability.run(({ kept }) => kept.seen)).toEqual([
    { name: 'Scripted', turns: [1, 1, 1], launchReason: 1 },
    { name: 'Scripted', turns: [2, 1, 2], launchReason: 1 },
  ]);
});

test('only onDestroy is awaited, and what it writes reaches every tab', async ({ browser }) => {
  const [tab, other] = [await browser.tab(), await browser.tab()];
  const never = () => new Promise(() => {});
  const onDestroy = async ({ AppStorage, when }) => {
    AppStorage.setOrCreate('step', 'waiting');
    await when(() => AppStorage.get('step') === 'go on');
    AppStorage.set('step', 'done');
  };
  const hooks = { onCreate: never, onForeground: never, onBackground: never, onWindowStageDestroy: never, onDestroy };
  const { id } = await tab.start('Singleton', hooked(hooks));

  const seen = await tab.run(async ({ AppStorage, handle, when }, id) => {
    const ability = handle(id);
    const waits = [ability.terminate(), ability.terminate(), ability.ended];
    const steps = waits.map((wait) => wait.then(() => AppStorage.get('step')));
    await when(() => AppStorage.get('step') === 'waiting');
    AppStorage.set('step', 'go on');
    return Promise.all(steps);
  }, id);

  expect(seen).toEqual(['done', 'done', 'done']);
  expect(await other.run(({ AppStorage, synced }) => synced().then(() => AppStorage.get('step')))).toBe('done');
});

test('the handle tells how an ability ended, and its next launch is told too', async ({ browser }) => {
  const tab = await browser.tab();
  const onCreate = ({ AppStorage }, [, launchParam]) => AppStorage.setOrCreate('launch', launchParam);

  const { runs, listed } = await tab.run(async ({ app, AbilityConstant, AppStorage, watch }, parameters) => {
    const listed = [];
    watch(
      () => app.abilities().length,
      (count) => listed.push(count),
    );
    const runs = [];
    for (const end of [
      (handle) => handle.terminate(),
      (handle) => handle.kill(),
      (handle) => handle.remote.run('({ ability }) => void ability.context.terminateSelf()'),
      (handle) => handle.terminate(),
    ]) {
      const handle = await app.startAbility({ abilityName: 'Singleton', parameters });
      const { lastExitReason, lastExitMessage } = AppStorage.get('launch');
      await end(handle);
      runs.push({ last: AbilityConstant.LastExitReason[lastExitReason], lastExitMessage, ...(await handle.ended) });
      // Ending it again is harmless.
      await handle.terminate();
      handle.kill();
    }
    return { runs, listed };
  }, hooked({ onCreate }));

  expect(runs.map(({ last, how }) => [last, how])).toEqual([
    ['UNKNOWN', 'terminated'],
    ['NORMAL', 'killed'],
    ['USER_REQUEST', 'terminated'],
    ['NORMAL', 'terminated'],
  ]);
  expect(new Set(runs.map(({ why }) => why)).size).toBe(3);
  expect(runs.map(({ lastExitMessage }) => typeof lastExitMessage)).toEqual(Array(4).fill('string'));
  expect(listed).toEqual([1, 0, 1, 0, 1, 0, 1, 0]);
  expect(tab.errors).toEqual([]);
});

test('each ability has a window in the container, which a click brings to the foreground', async ({ browser }) => {
  const tab = await browser.open();
  await tab.run(async ({ start }) => void (await start({ container: document.querySelector('#windows') })));
  await tab.page.addStyleTag({ content: '[data-ability] { min-height: 50px }' });
  const windows = tab.page.locator('#windows [data-ability]');
  const names = () => windows.evaluateAll((all) => all.map(({ dataset }) => dataset.ability));
  const journal = await openJournal(tab);
  const a = await tab.start('Singleton', journaled('A'));
  const b = await tab.start('Multiton', journaled('B'));
  await journal('A.onDidBackground');
  expect(await names()).toEqual(['Singleton', 'Multiton']);

  // The second is in front already, so the first click does nothing.
  await windows.nth(1).click();
  await windows.nth(0).click();
  // The two are told at once, so either may be first.
  const entries = await journal('A.onDidForeground', 'B.onDidBackground');
  const of = (label: string) => entries.filter((entry) => entry.startsWith(label));
  expect([of('A'), of('B')]).toEqual([foreground('A'), background('B')]);
  expect(await windows.nth(1).isVisible()).toBe(true);

  await a.terminate();
  expect(await names()).toEqual(['Multiton']);
  await b.kill();
  expect(await tab.page.locator('#windows').innerHTML()).toBe('');
});

test('a singleton that awaits its own restart in onDestroy ends normally', async ({ browser }) => {
  const tab = await browser.tab();
  const onDestroy = ({ ability }) => ability.context.startAbility({ abilityName: 'Singleton' });
  const { id } = await tab.start('Singleton', hooked({ onDestroy }));

  const [{ how }] = await tab.run(({ handle }, id) => Promise.all([handle(id).ended, handle(id).terminate()]), id);

  expect(how).toBe('terminated');
});

test('hiding the tab sends the ability in front to the background, and showing it brings it back', async ({
  browser,
}) => {
  const tab = await browser.tab();
  const journal = await openJournal(tab);
  const listen = ({ ability, AppStorage }, label) => {
    const note = (what) => AppStorage.get('journal').push(`${label}.${what}`);
    ability.context.windowStage.on('windowStageEvent', note);
    ability.context.getApplicationContext().on('applicationStateChange', {
      onApplicationForeground: () => note('app shown'),
      onApplicationBackground: () => note('app hidden'),
    });
  };
  const abilities = { A: await tab.start('Singleton', journaled('A')), B: await tab.start('Multiton', journaled('B')) };
  for (const [label, ability] of Object.entries(abilities)) await ability.run(listen, label);
  await journal('A.onDidBackground');
  const become = async (value, ...awaited) => {
    await tab.run((_, value) => {
      Object.defineProperty(document, 'visibilityState', { value, configurable: true });
      document.dispatchEvent(new Event('visibilitychange'));
    }, value);
    return (await journal(...awaited)).sort((a, b) => a[0].localeCompare(b[0]));
  };

  const hidden = ['A.app hidden', 'A.4', 'B.app hidden', ...background('B'), 'B.3', 'B.4'];
  expect(await become('hidden', 'A.4', 'B.4')).toEqual(hidden);
  await abilities.A.run(({ ability }) => ability.context.getApplicationContext().off('applicationStateChange'));
  expect(await become('visible', 'A.1', 'B.2')).toEqual(['A.1', 'B.app shown', 'B.1', ...foreground('B'), 'B.2']);

  await become('hidden', 'A.4', 'B.4');
  await tab.start('Multiton', journaled('C'));
  expect(await journal()).toEqual([...creation('C'), ...foreground('C'), ...background('C')]);
});
