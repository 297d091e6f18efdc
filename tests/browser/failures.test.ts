import { expect } from 'vitest';
import { hooked, sources } from './app/hooks.ts';
import { test } from './support/browser.ts';

const fail = () => {
  throw Object.assign(new RangeError('On purpose'), { code: 42 });
};
const failAsync = `async () => (${fail})()`;

const setScript = (tab, script) =>
  tab.run(({ AppStorage }, script) => AppStorage.setOrCreate('script', script), sources(script));

/** The error with which a start rejects, once no trace of the ability is left. */
async function failedStart(tab, abilityName: string, parameters = {}) {
  const failure = await tab.run(
    ({ app }, want) =>
      app.startAbility(want).then(
        () => 'It started.',
        ({ code, message, cause }) => ({ code, message, cause: cause && { code: cause.code, message: cause.message } }),
      ),
    { abilityName, parameters },
  );
  expect(failure).toMatchObject({ code: 16000050, message: expect.stringContaining(abilityName) });
  expect(await tab.run(({ app }) => [app.abilities(), document.querySelector('#windows').innerHTML])).toEqual([[], '']);
  await expect.poll(() => tab.page.workers()).toHaveLength(0);
  return failure;
}

async function tabWithWindows(browser) {
  const tab = await browser.open();
  await tab.run(async ({ options, start }) => {
    const abilities = { ...options.abilities, Swapped: { worker: () => options.makeWorker() } };
    await start({ abilities, container: document.querySelector('#windows') });
  });
  return tab;
}

test('a start rejects with what the module, the constructor or a callback threw, and can be repeated', async ({
  browser,
}) => {
  const tab = await tabWithWindows(browser);
  const cause = { code: 42, message: 'On purpose' };

  for (const script of [{ module: fail }, { module: failAsync }, { field: fail }]) {
    await setScript(tab, script);
    expect(await failedStart(tab, 'Scripted')).toMatchObject({ cause });
  }
  for (const exported of ['undefined', '{}', 'class {}', 'new scope.UIAbility()']) {
    await setScript(tab, { module: `(scope) => { scope.exported = ${exported}; }` });
    expect((await failedStart(tab, 'Scripted')).message).toMatch(/default.*UIAbility|UIAbility.*default/);
  }
  await setScript(tab, {});
  for (const hooks of [{ onCreate: fail }, { onCreate: failAsync }, { onWindowStageCreate: fail }]) {
    expect(await failedStart(tab, 'Scripted', hooked(hooks))).toMatchObject({ cause });
  }

  const onCreate = ({ AbilityConstant, kept }, [, { lastExitReason }]) => {
    kept.lastExit = AbilityConstant.LastExitReason[lastExitReason];
  };
  const ability = await tab.start('Scripted', hooked({ onCreate }));
  expect(await ability.run(({ kept }) => kept.lastExit)).toBe('JS_ERROR');
});

test('a start rejects when the worker or its module cannot be had, and a hand-written entry file works', async ({
  browser,
}) => {
  const tab = await tabWithWindows(browser);
  const makeWorkerWith = (make) =>
    tab.run(({ options }, source) => {
      options.makeWorker = new Function(`return ${source}`)();
    }, String(make));

  expect((await failedStart(tab, 'MissingModule')).cause.message).toContain('no-module.js');

  await makeWorkerWith(() => new Worker('no-worker.js', { type: 'module' }));
  expect((await failedStart(tab, 'Swapped')).message).toMatch(/load/);

  await makeWorkerWith(() => new Worker(URL.createObjectURL(new Blob(['throw new Error("In the entry file")']))));
  expect((await failedStart(tab, 'Swapped')).message).toContain('In the entry file');

  await makeWorkerWith(fail);
  await expect(tab.start('Swapped')).rejects.toThrow('On purpose');

  await tab.run(({ AppStorage, options }) => {
    options.makeWorker = options.abilities.OwnEntry.worker;
    AppStorage.setOrCreate('greeting', 'hello');
  });
  const ability = await tab.start('Swapped');
  expect(await ability.run(({ AppStorage, calls }) => [AppStorage.get('greeting'), calls[0], calls.at(-1)])).toEqual([
    'hello',
    'onCreate',
    'onDidForeground',
  ]);
});

test('errors after the start are reported, and stop neither the ability nor its lifecycle', async ({ browser }) => {
  const tab = await browser.tab();
  const throwing = (where: string) => `() => { throw new Error('Thrown in ${where}'); }`;
  const hooks = {
    onCreate: `async ({ AppStorage, when }) => {
      await when(() => AppStorage.has('started'));
      throw new Error('Thrown in late onCreate');
    }`,
    onBackground: throwing('onBackground'),
    onDestroy: `async ${throwing('onDestroy')}`,
  };

  const ability = await tab.start('Singleton', { hooks });
  await ability.run(({ AppStorage, nextTask }) => {
    AppStorage.setOrCreate('started', true);
    setTimeout(() => {
      throw new Error('Thrown in a timer');
    });
    return nextTask();
  });
  const other = await tab.start();
  const failure = await other.run(
    ({ ability, failureOf }, want) => failureOf(() => ability.context.startAbilityForResult(want)),
    { abilityName: 'Multiton', parameters: hooked({ onCreate: fail }) },
  );
  expect(failure).toEqual({ code: 16000050, message: expect.stringContaining('On purpose') });
  await expect
    .poll(() => ability.run(({ calls }) => calls.slice(-4)))
    .toEqual(['onDidForeground', 'onWillBackground', 'onBackground', 'onDidBackground']);
  const end = await tab.run(({ handle }, id) => Promise.all([handle(id).ended, handle(id).terminate()]), ability.id);

  expect(end[0].how).toBe('terminated');
  for (const where of ['late onCreate', 'a timer', 'onBackground', 'onDestroy']) {
    await expect.poll(() => tab.errors.join('\n')).toContain(`Thrown in ${where}`);
  }
});

test('an ability that spins blocks no other, and can be killed', async ({ browser }) => {
  // The page's timers stand still, so no deadline can come to the rescue.
  const tab = await browser.open((page) => page.clock.install({ time: 0 }));
  await tab.run(async ({ start }) => void (await start()));
  const [bystander, spinner] = [await tab.start(), await tab.start('Singleton')];
  await tab.page.clock.pauseAt(3_600_000);
  await tab.run(({ failureOf, handle, kept }, id) => {
    kept.call = failureOf(() => handle(id).remote.run('() => { for (;;); }'));
  }, spinner.id);

  const newcomer = await tab.start();
  await newcomer.run(({ AppStorage }) => AppStorage.setOrCreate('alive', true));
  await newcomer.terminate();
  expect(await bystander.run(({ AppStorage, synced }) => synced().then(() => AppStorage.get('alive')))).toBe(true);
  await bystander.run(({ ability }) => ability.context.startAbility({ abilityName: 'Multiton' }));

  await spinner.kill();
  expect(await tab.run(({ kept }) => kept.call)).toMatchObject({ code: 16000011 });
  expect((await tab.start('Singleton')).id).not.toBe(spinner.id);
  await expect.poll(() => tab.page.workers()).toHaveLength(3);
});

test('a start or an end that never finishes is given up', async ({ browser }) => {
  const tab = await browser.open((page) => page.clock.install());
  await tab.run(async ({ start }) => void (await start()));
  const hang = ({ AppStorage }) => new Promise(() => AppStorage.setOrCreate('hanging', true));
  const outwait = async () => {
    await tab.run(({ AppStorage, when }) => when(() => AppStorage.get('hanging')));
    await tab.run(({ AppStorage }) => AppStorage.set('hanging', false));
    await tab.page.clock.fastForward(60_000);
  };

  await setScript(tab, { module: hang });
  await Promise.all([failedStart(tab, 'Scripted'), outwait()]);

  await setScript(tab, {});
  const { id } = await tab.start('Scripted', hooked({ onDestroy: hang }));
  const ending = tab.run(({ handle }, id) => Promise.all([handle(id).ended, handle(id).terminate()]), id);
  await outwait();
  expect((await ending)[0].how).toBe('unresponsive');
  await expect.poll(() => tab.page.workers()).toHaveLength(0);
});

test('an ability that closes its own worker has crashed, and lets go of its keys', async ({ browser }) => {
  const tab = await browser.tab();
  const ability = await tab.start('Singleton');
  await ability.run(({ AppStorage, kept }) => {
    kept.link = AppStorage.setAndLink('held', 1);
  });
  const deleteKey = () => tab.run(({ AppStorage }) => AppStorage.delete('held'));
  expect(await deleteKey()).toBe(false);

  const seen = await tab.run(async ({ app, failureOf, handle }, id) => {
    const { ended, remote } = handle(id);
    const { code } = await failureOf(() => remote.run('() => new Promise(() => self.close())'));
    return { code, how: (await ended).how, left: app.abilities().length };
  }, ability.id);

  expect(seen).toEqual({ code: 16000011, how: 'crashed', left: 0 });
  await expect.poll(deleteKey).toBe(true);
  expect((await tab.start('Singleton')).id).not.toBe(ability.id);
});

test('a start rejects without waiting for its deadline when the worker closes while loading', async ({ browser }) => {
  const tab = await browser.tab();

  await tab.run(({ app, AppStorage, kept }) => {
    AppStorage.setOrCreate('script', { module: '() => new Promise(() => self.close())' });
    app.startAbility({ abilityName: 'Scripted' }).catch(({ code }) => Object.assign(kept, { code }));
  });

  await expect.poll(() => tab.run(({ kept }) => kept.code)).toBe(16000050);
});
