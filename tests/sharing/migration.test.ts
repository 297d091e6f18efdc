import { AppStorage, ObservedV2, PersistentStorage, saved, Trace, Type, transaction } from 'arkstage';
import { describe, expect, test } from 'vitest';
import { SimulatedApp } from '../support/simulated-app.ts';
import { appAfter, catchWarnings, inNextRun, openGlobal } from '../support/v2-stores.ts';

@ObservedV2
class Account {
  @Trace nickname = '';
  @Trace badges = [];
}
@ObservedV2
class Player {
  @Trace volume = 0;
  @Type(Account) @Trace account = new Account();
}
@ObservedV2
class Upgrade {
  @Trace done = false;
}

const DEFAULTS = { volume: 50, account: { nickname: 'guest', badges: [] } };
const USER_DATA = { volume: 11, account: { nickname: 'Ada', badges: ['gold'] } };
const player = () => openGlobal(Player, 'player');

function takeFromV1(key) {
  PersistentStorage.persistProp(key, structuredClone(DEFAULTS[key]));
  const value = AppStorage.get(key);
  PersistentStorage.deleteProp(key);
  return value;
}

/** Moves two keys of PersistentStorage into one of PersistenceV2, unless a flag says that this has been done. */
function migrate() {
  const upgrade = openGlobal(Upgrade, 'upgrade');
  if (upgrade.done) return false;
  const [volume, { nickname, badges }] = [takeFromV1('volume'), takeFromV1('account')];
  Object.assign(player(), { volume });
  Object.assign(player().account, { nickname, badges });
  upgrade.done = true;
  return true;
}

const appOnV1 = () =>
  appAfter(() => {
    for (const [key, value] of Object.entries(structuredClone(USER_DATA))) PersistentStorage.persistProp(key, value);
  });
const afterNextStart = (app) => inNextRun(app, () => [migrate(), player()]);

describe.each([
  ['plainly', async () => migrate()],
  ['in a transaction', () => transaction(migrate)],
])('a migration that runs %s', (_, start) => {
  test('reaches the disk in one write, and is not repeated', async () => {
    const app = await appOnV1();
    await (await app.join()).complete(start);
    expect(app.disk.writes.map((keys) => keys.toSorted())).toEqual([
      ['prop:account', 'prop:volume', 'v2:el2:player', 'v2:el2:upgrade'],
    ]);
    expect([...app.disk.records.keys()].sort()).toEqual(['format', 'v2:el2:player', 'v2:el2:upgrade']);
    expect(await afterNextStart(app)).toEqual([false, USER_DATA]);
  });

  test('gives a new user the old defaults', async () => {
    const app = new SimulatedApp();
    await (await app.join()).complete(start);
    expect(await afterNextStart(app)).toEqual([false, DEFAULTS]);
  });

  test('and cannot be written leaves the old data for the next run', async () => {
    const app = await appOnV1();
    const context = await app.join();
    app.disk.writeError = new Error('no room');
    await expect(context.complete(() => start().then(saved))).rejects.toMatchObject({ code: 9900005 });
    expect(await afterNextStart(app)).toEqual([true, USER_DATA]);
  });

  test("in two contexts at once keeps the user's data, and both go on saving", async () => {
    const app = await appOnV1();
    const contexts = [await app.join(), await app.join()];
    const runs = contexts.map((context) => context.run(start));
    expect(await afterNextStart(app)).toEqual([false, USER_DATA]);
    await Promise.all(runs);
    const [first, second] = contexts.map((context) => context.run(player));
    expect([first, second, contexts.flatMap(({ errors }) => errors)]).toEqual([USER_DATA, USER_DATA, []]);
    first.account.badges.push('a');
    second.account.badges.push('b');
    expect((await inNextRun(app, player)).account.badges.toSorted()).toEqual(['a', 'b', 'gold']);
  });

  test('in a context that hears late of another migration does not bring in the defaults', async () => {
    const app = await appOnV1();
    const [quick, slow] = [await app.join(), await app.join()];
    slow.paused = true;
    await quick.complete(start);
    await app.wait();
    const late = slow.run(start);
    slow.paused = false;
    expect(await afterNextStart(app)).toEqual([false, USER_DATA]);
    await late;
    expect(slow.run(player)).toEqual(USER_DATA);
  });
});

test('a migration in a transaction runs once, so a late context cannot undo what the user did since', async () => {
  const app = await appOnV1();
  const [quick, slow] = [await app.join(), await app.join()];
  slow.paused = true;
  const late = slow.run(() => transaction(migrate));
  expect(await quick.complete(() => transaction(migrate))).toBe(true);
  quick.run(player).volume = 99;
  await app.settle();
  slow.paused = false;
  expect([(await inNextRun(app, player)).volume, await late, slow.run(player).volume]).toEqual([99, false, 99]);
});

test.each([false, true])('a migration before the app starts is warned of (in a transaction: %s)', async (transacts) => {
  const warn = catchWarnings();
  const page = new SimulatedApp().context();
  await page.complete(async () => (transacts ? transaction(migrate) : migrate()));
  expect(warn).not.toHaveBeenCalled();
  await page.join();
  expect(warn.mock.calls).toEqual([[expect.stringMatching(/"volume" ran before startApp/)]]);
});
