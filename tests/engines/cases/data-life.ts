import { expect } from 'vitest';
import { test, testInEverySetup } from '../support/test.ts';

async function signIn({ AppStorage, PersistentStorage, saved }, name) {
  PersistentStorage.persistProp('name', 'nobody');
  await saved(AppStorage.set('name', name));
}

function readName({ AppStorage, PersistentStorage }) {
  PersistentStorage.persistProp('name', 'nobody');
  return AppStorage.get('name');
}

async function awaitReason({ AppStorage, app, when }, reason) {
  await when(() => app.status.reason === reason);
  return [app.status.state, AppStorage.get('name') ?? null, app.abilities().length];
}

function startVersion2({ AppStorage, PersistentStorage, start }, options) {
  const split = () => {
    PersistentStorage.persistProp('name', '');
    AppStorage.set('name', AppStorage.get('name').split(' '));
  };
  return start({ ...options, version: 2, migrations: { 2: split } }).then(() => {});
}

testInEverySetup('erase stops every tab, and leaves nothing for the next start', async ({ app }) => {
  const [first, second] = [await app.tab(), await app.tab()];
  await (await first.start()).run(signIn, 'Ada');
  await first.run(({ AppStorage, kept }) => void Object.assign(kept, { link: AppStorage.link('name') }));

  await second.run(({ app }) => app.erase());

  for (const tab of [first, second]) expect(await tab.run(awaitReason, 'erased')).toEqual(['stopped', null, 0]);
  await app.join(first);
  expect(await first.run(readName)).toBe('nobody');
});

testInEverySetup('a new version migrates once, and the old tab is told', async ({ app }) => {
  const [old, ...others] = [await app.tab(), await app.tab(), await app.tab()];
  await old.run(({ onError }) => void onError(() => {}));
  await old.run(signIn, 'Ada King');
  for (const tab of others) await tab.run(({ app }) => app.stop());

  await Promise.all(others.map((tab) => tab.run(startVersion2, { bundleName: app.bundleName })));

  expect(await old.run(awaitReason, 'outdated')).toEqual(['disconnected', 'Ada King', 0]);
  for (const tab of others) expect(await (await tab.start()).run(readName)).toEqual(['Ada', 'King']);
});

test('each profile has its own data, which eraseData removes with no app started', async ({ app }) => {
  const tab = await app.tab();
  const switchTo = (profile) =>
    tab.run(({ app, start }, options) => app.stop().then(() => start(options).then(() => {})), {
      bundleName: app.bundleName,
      profile,
    });
  for (const profile of ['ada', 'bob']) {
    await switchTo(profile);
    expect(await tab.run(readName)).toBe('nobody');
    await tab.run(signIn, profile);
  }

  await tab.reload();
  await tab.run(({ eraseData }, bundleName) => eraseData({ bundleName, profile: 'ada' }), app.bundleName);

  await app.join(tab);
  await switchTo('bob');
  expect(await tab.run(readName)).toBe('bob');
  await switchTo('ada');
  expect(await tab.run(readName)).toBe('nobody');
});
