import { expect } from 'vitest';
import { hooked } from './app/hooks.ts';
import { Ability, test } from './support/browser.ts';

/** Has `caller` start an ability for a result, which `resultOf` then gives. Returns the started ability. */
async function ask(caller: Ability, abilityName: string) {
  const { tab } = caller;
  const onDidForeground = ({ AppStorage }) => AppStorage.setOrCreate('asked', true);
  await caller.run(
    ({ ability, AppStorage, kept }, want) => {
      AppStorage.setOrCreate('asked', false);
      kept.result = ability.context.startAbilityForResult(want);
    },
    { abilityName, parameters: hooked({ onDidForeground, onNewWant: onDidForeground }) },
  );
  const id = await tab.run(async ({ app, AppStorage, when }, abilityName) => {
    const target = () => app.abilities().findLast(({ name }) => name === abilityName);
    await when(() => AppStorage.get('asked') && target() !== undefined);
    return target().id;
  }, abilityName);
  return new Ability(tab, id);
}

const resultOf = (caller: Ability) => caller.run(({ kept }) => kept.result);

test('a result comes back as a copy, and each side sees what the other wrote first', async ({ browser }) => {
  const caller = await (await browser.tab()).start();
  const onCreate = ({ ability, AppStorage }) => {
    const { context } = ability;
    AppStorage.setOrCreate('answer', AppStorage.get('question') * 2);
    const parameters = { picked: ['a'], at: new Date(5) };
    const before = context.isTerminating();
    context.terminateSelfWithResult({ resultCode: 7, want: { parameters } });
    parameters.picked.push('late');
    AppStorage.setOrCreate('terminating', [before, context.isTerminating()]);
  };
  const onDestroy = ({ AppStorage, calls }) => AppStorage.setOrCreate('calls', calls);

  for (const question of [1, 2, 3]) {
    const seen = await caller.run(
      async ({ ability, AppStorage }, [question, parameters]) => {
        AppStorage.setOrCreate('question', question);
        const result = await ability.context.startAbilityForResult({ abilityName: 'Singleton', parameters });
        const [answer, terminating, calls] = ['answer', 'terminating', 'calls'].map((key) => AppStorage.get(key));
        return { result, answer, terminating, lastCall: calls.at(-1) };
      },
      [question, hooked({ onCreate, onDestroy })],
    );

    expect(seen).toMatchObject({
      result: { resultCode: 7, want: { parameters: { picked: ['a'], at: new Date(5) } } },
      answer: question * 2,
      terminating: [false, true],
      lastCall: 'onDestroy',
    });
  }
  await expect.poll(() => caller.tab.page.workers()).toHaveLength(1);
  expect(caller.tab.errors).toEqual([]);
});

test('the result code is -1 unless the target gives a result and the caller was the last to ask', async ({
  browser,
}) => {
  const tab = await browser.tab();
  const [first, last] = [await tab.start(), await tab.start()];

  for (const end of [
    (target) => target.run(({ ability }) => void ability.context.terminateSelf()),
    (target) => target.terminate(),
    (target) => target.kill(),
    (target) => target.run(() => void setTimeout(() => self.close())),
  ]) {
    await end(await ask(first, 'Singleton'));
    expect(await resultOf(first)).toEqual({ resultCode: -1 });
  }

  await ask(first, 'Singleton');
  const target = await ask(last, 'Singleton');
  await target.run(({ ability }) => {
    ability.context.terminateSelfWithResult({ resultCode: 1 });
    ability.context.terminateSelfWithResult({ resultCode: 2 });
  });
  expect([await resultOf(first), await resultOf(last)]).toEqual([{ resultCode: -1 }, { resultCode: 1 }]);
});

test('a callback gets an error with code 0 on success, and the real code on failure', async ({ browser }) => {
  const tab = await browser.tab();
  const caller = await tab.start();
  const onForeground = ({ ability, AppStorage }) =>
    ability.context.terminateSelfWithResult({ resultCode: 3 }, ({ code }) => AppStorage.setOrCreate('gave', code));

  const seen = await caller.run(async ({ ability: { context }, AppStorage }, parameters) => {
    const call = (method, ...args) =>
      new Promise((resolve) => context[method](...args, (error, data) => resolve([error.code, data])));
    const unknown = { abilityName: 'Nobody' };
    return {
      start: await call('startAbility', { abilityName: 'Singleton' }),
      startWithOptions: await call('startAbility', { abilityName: 'Singleton' }, {}),
      promised: await context.startAbility({ abilityName: 'Singleton' }, {}),
      result: await call('startAbilityForResult', { abilityName: 'Multiton', parameters }),
      resultWithOptions: await call('startAbilityForResult', { abilityName: 'Multiton', parameters }, {}),
      gave: AppStorage.get('gave'),
      unknown: [await call('startAbility', unknown), await call('startAbilityForResult', unknown)],
    };
  }, hooked({ onForeground }));

  expect(seen).toEqual({
    start: [0, undefined],
    startWithOptions: [0, undefined],
    promised: undefined,
    result: [0, { resultCode: 3 }],
    resultWithOptions: [0, { resultCode: 3 }],
    gave: 0,
    unknown: [
      [16000001, undefined],
      [16000001, undefined],
    ],
  });

  await caller.run(({ ability, AppStorage }) =>
    ability.context.terminateSelf(({ code }) => AppStorage.setOrCreate('ended', code)),
  );
  await expect.poll(() => tab.run(({ AppStorage }) => AppStorage.get('ended'))).toBe(0);
  expect(tab.errors).toEqual([]);
});

test('terminateSelf settles for its caller, also in onCreate, and a bad result ends nothing', async ({ browser }) => {
  const tab = await browser.tab();
  const survivor = await tab.start();
  const onCreate = async ({ ability, AppStorage }) => {
    await ability.context.terminateSelf();
    AppStorage.setOrCreate('resolved', true);
  };

  const seen = await tab.run(async ({ app, AppStorage }, parameters) => {
    const { how } = await (await app.startAbility({ abilityName: 'Singleton', parameters })).ended;
    return { how, resolved: AppStorage.get('resolved'), left: app.abilities().map(({ id }) => id) };
  }, hooked({ onCreate }));
  expect(seen).toEqual({ how: 'terminated', resolved: true, left: [survivor.id] });

  const refusals = await survivor.run(async ({ ability: { context }, failureOf }) => {
    const results = [undefined, { resultCode: 'ok' }, { resultCode: 0, want: { parameters: { held: new WeakMap() } } }];
    const failures = await Promise.all(results.map((each) => failureOf(() => context.terminateSelfWithResult(each))));
    return [failures.map(({ code }) => code), context.isTerminating()];
  });
  expect(refusals).toEqual([[401, 401, 140115], false]);
  await expect.poll(() => survivor.run(({ calls }) => calls.at(-1))).toBe('onDidForeground');
});
