import { AppStorage, PersistenceV2, PersistentStorage, saved } from 'arkstage';
import { describe, expect, test } from 'vitest';
import { appWith } from '../support/steered-app.ts';

const ALL = ['prop:token', 'prop:visits', 'v2:module:user'];

/** An app whose saved data the browser has just cleared. */
async function cleared(before = async (_app, _context) => {}) {
  const [app, context] = await appWith(1);
  await context.complete(() => {
    PersistentStorage.persistProps([
      { key: 'token', defaultValue: 'secret' },
      { key: 'visits', defaultValue: 0 },
    ]);
    PersistenceV2.connect(Object, 'user', () => ({ name: 'Ann' }));
    return saved();
  });
  await before(app, context);
  app.disk.empty();
  return { app, context };
}

const visit = () => AppStorage.set('visits', AppStorage.get('visits') + 1);

const harmless = {
  'the last tab closes': ({ context }) => context.kill(),
  'the app is stopped': ({ context }) => context.leave(),
  'an unpersisted key changes': ({ context }) => context.run(() => AppStorage.setOrCreate('passing', 1)),
  'another tab opens the same keys': async ({ app }) =>
    (await app.join()).run(() => PersistentStorage.persistProp('token', '')),
  'the hub is replaced, twice': async ({ app }) => {
    for (let deaths = 0; deaths < 2; deaths++) {
      app.killHub();
      await app.recover();
    }
  },
};

describe.each(Object.entries(harmless))('after the site data is cleared, when %s,', (_, happen) => {
  test('nothing is written again', async () => {
    const scene = await cleared();
    await happen(scene);
    await scene.app.pass(40_000, 2000);
    expect(scene.app.disk.keys()).toEqual([]);
  });

  test('nor is a change from before, whose write had failed', async () => {
    const scene = await cleared(async (app, context) => {
      app.disk.writeError = new Error('busy');
      context.run(visit);
      await app.settle();
      app.disk.writeError = undefined;
    });
    await happen(scene);
    await scene.app.pass(40_000, 2000);
    expect(scene.app.disk.keys()).toEqual([]);
  });
});

describe.each([
  ['a persisted change', async () => visit()],
  ['saved()', saved],
])('after the site data is cleared, %s', (_, ask) => {
  test.each([0, 1])('reports that and writes every record again, %i changes of hub later', async (deaths) => {
    const { app, context } = await cleared();
    if (deaths) app.killHub();
    await app.recover();
    await context.complete(ask);
    expect(app.disk.keys()).toEqual(ALL);
    expect(context.errors).toMatchObject([{ code: 9900005, message: expect.stringContaining('deleted') }]);
  });
});

test('a first change that no hub got to save is not mistaken for erased data', async () => {
  const [app, context] = await appWith(1);
  app.disk.writeError = new Error('busy');
  context.run(() => PersistentStorage.persistProp('draft', 'text'));
  await app.settle();
  app.killHub();
  app.disk.writeError = undefined;
  await app.recover();
  expect(app.disk.keys()).toEqual(['prop:draft']);
});
