import { AppStorage, ObservedV2, PersistentStorage, saved, Trace, Type, transaction } from 'arkstage';
import { describe, expect, test } from 'vitest';
import { forceCompaction, SteeredApp } from '../support/steered-app.ts';
import { appAfter, inNextRun, openGlobal } from '../support/v2-stores.ts';
import { catchWarnings } from '../support/warnings.ts';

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
    expect(app.disk.keys()).toEqual(['v2:el2:player', 'v2:el2:upgrade']);
    expect(await afterNextStart(app)).toEqual([false, USER_DATA]);
  });

  test('gives a new user the old defaults', async () => {
    const app = new SteeredApp();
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

describe.each([
  ['plainly', async () => migrate()],
  ['in a transaction', () => transaction(migrate)],
  ['and is compacted', async () => migrate() && forceCompaction()],
])('a migration that runs before the app starts, %s,', (_, start) => {
  async function runBlindly(app: SteeredApp) {
    const page = app.context();
    await page.complete(start);
    return page.join();
  }
  const refusal = { code: 9900008, message: expect.stringMatching(/"volume" ran before startApp/) };

  test('is dropped and reported if there is data, and can be run again', async () => {
    const app = await appOnV1();
    const page = await runBlindly(app);
    expect(page.errors).toMatchObject([refusal]);
    expect(await afterNextStart(app)).toEqual([true, USER_DATA]);
    expect(page.run(() => [migrate(), player()])).toEqual([true, USER_DATA]);
  });

  test('leaves alone what an earlier run has migrated', async () => {
    const first = await appOnV1();
    await (await first.join()).complete(async () => migrate());
    const app = first.restarted();
    const page = await runBlindly(app);
    expect([page.errors, page.run(player)]).toMatchObject([[refusal], USER_DATA]);
    expect(await afterNextStart(app)).toEqual([false, USER_DATA]);
  });

  test('is only warned of if there is no data', async () => {
    const [warn, app] = [catchWarnings(), new SteeredApp()];
    expect((await runBlindly(app)).errors).toEqual([]);
    expect(warn.mock.calls).toEqual([[refusal.message]]);
    expect(await afterNextStart(app)).toEqual([false, DEFAULTS]);
  });
});

test('a key that is merely persisted and erased before the app starts is erased', async () => {
  const app = await appOnV1();
  const page = app.context();
  page.run(() => [takeFromV1('volume'), player()]);
  await page.join();
  expect([page.errors, app.disk.records.has('prop:volume')]).toEqual([[], false]);
});
