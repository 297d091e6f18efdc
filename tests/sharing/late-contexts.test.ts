import { AppStorage, AppStorageV2, onError, PersistentStorage, saved, synced, watch } from 'arkstage';
import { explore } from 'arkstage/testing';
import { describe, expect, test } from 'vitest';
import { takeoversOf } from '../recovery/rules.ts';
import { play } from '../recovery/search.ts';
import { WORKLOADS } from '../recovery/workloads.ts';
import { appWith } from '../support/steered-app.ts';

const WRITES_LOST = 9900015;

async function open(sim) {
  const context = await sim.context();
  const errors = [];
  await context.run(() => onError((error) => errors.push(error)));
  return { ...context, errors };
}

/** The hub dies while the only tab stands still, and a new tab starts the app afresh. Then the first runs again. */
async function overtake(sim, { before, meanwhile, unsent = () => {} }) {
  const late = await open(sim);
  const lateValue = await late.run(before);
  await late.run(synced);
  late.pause();
  await sim.crashHub();
  const fresh = await open(sim);
  const freshValue = await fresh.run(meanwhile);
  await fresh.run(synced);
  // The end of a long task: the context writes before it has heard of anything.
  unsent(lateValue);
  late.resume();
  await sim.settle();
  return { late, fresh, lateValue, freshValue };
}

const carts = {
  setAndRef: () => AppStorage.setAndRef('cart', { items: [] }).get(),
  setAndLink: () => AppStorage.setAndLink('cart', { items: [] }).get(),
  connect: () => AppStorageV2.connect(Object, 'cart', () => ({ items: [] })),
};

function filled(openCart, item: string) {
  const cart = openCart();
  cart.items.push(item);
  return cart;
}

describe.each(Object.entries(carts))('the default that a newcomer gives %s', (_, openCart) => {
  test("loses to a late context's data and unsent write, and both objects stay live", () =>
    explore({ runs: 10 }, async (sim) => {
      const { late, fresh, lateValue, freshValue } = await overtake(sim, {
        before: () => filled(openCart, 'apple'),
        meanwhile: openCart,
        unsent: (cart) => cart.items.push('pear'),
      });
      await fresh.run(() => freshValue.items.push('plum'));
      await sim.settle();
      const cart = { items: ['apple', 'pear', 'plum'] };
      expect([lateValue, freshValue, late.errors, fresh.errors]).toEqual([cart, cart, [], []]);
    }));

  test('wins once it has been written to, and the late context is told', () =>
    explore({ runs: 10 }, async (sim) => {
      const { late, fresh } = await overtake(sim, {
        before: () => filled(openCart, 'apple'),
        meanwhile: () => filled(openCart, 'plum'),
      });
      expect([await late.run(openCart), fresh.errors]).toEqual([{ items: ['plum'] }, []]);
      expect(late.errors).toMatchObject([{ code: WRITES_LOST, message: expect.stringContaining('"cart"') }]);
    }));
});

test("a newcomer's primitive default loses too, and its watchers hear of that", () =>
  explore({ runs: 10 }, async (sim) => {
    const heard = [];
    const { late } = await overtake(sim, {
      before: () => AppStorage.setOrCreate('volume', 7),
      meanwhile() {
        const link = AppStorage.setAndLink('volume', 1);
        watch(
          () => link.get(),
          (now) => heard.push(now),
        );
      },
    });
    expect([heard, late.errors]).toEqual([[7], []]);
  }));

test('of two defaults the earlier wins, also when its context is late', () =>
  explore({ runs: 10 }, async (sim) => {
    const { lateValue, freshValue } = await overtake(sim, {
      before: () => AppStorage.setAndLink('theme', 'light'),
      meanwhile: () => AppStorage.setAndLink('theme', 'dark'),
    });
    expect([lateValue.get(), freshValue.get()]).toEqual(['light', 'light']);
  }));

test('a late context does not bring back a persisted key that was erased meanwhile', () =>
  explore({ runs: 10 }, async (sim) => {
    await overtake(sim, {
      before: () => PersistentStorage.persistProp('token', 'secret') ?? saved(),
      meanwhile: () => PersistentStorage.deleteProp('token') ?? saved(),
    });
    await sim.restart();
    const context = await sim.context();
    expect(await context.run(() => PersistentStorage.persistProp('token', '') ?? AppStorage.get('token'))).toBe('');
  }));

test('when a hub starts from an older copy of the state, a write that only a late context has is kept or reported', () =>
  explore({ runs: 10 }, async (sim) => {
    const [ahead, behind] = [await open(sim), await open(sim)];
    const list = await ahead.run(() => AppStorage.setAndRef('list', []).get());
    await sim.settle();
    behind.pause();
    // So much that the hub stops sending to a context which does not answer.
    for (let n = 0; n < 6; n++) {
      await ahead.run(() => AppStorage.setOrCreate('ballast', `${n}`.padEnd(600_000)));
      await new Promise((resolve) => setTimeout(resolve, 2000));
    }
    await ahead.run(() => list.push({ name: 'new' }) && AppStorage.setOrCreate('extra', 1));
    await ahead.run(synced);
    ahead.pause();
    await sim.crashHub();
    behind.resume();
    expect(await behind.run(() => synced().then(() => AppStorage.has('extra')))).toBe(false);
    ahead.resume();
    await sim.settle();
    expect([await behind.run(() => AppStorage.get('extra')), list]).toEqual([1, []]);
    expect(ahead.errors).toMatchObject([{ code: WRITES_LOST, message: expect.stringContaining('"list"') }]);
  }));

test("a late context that has heard more than the new hub does not undo another's logout", async () => {
  const [app, late, user, other] = await appWith(3);
  const openSession = () => AppStorageV2.connect(Object, 'session', () => ({ token: '' }));
  user.run(() => [AppStorage.setOrCreate('token', 'secret'), Object.assign(openSession(), { token: 'secret' })]);
  await app.settle();
  user.paused = true;
  other.run(() => AppStorage.setOrCreate('unrelated', 1));
  await app.settle();
  user.fromHub.queue.length = 0;
  other.kill();
  [late.paused, user.paused] = [true, false];
  app.killHub();
  await app.recover();

  user.run(() => [AppStorage.delete('token'), AppStorageV2.remove('session'), openSession()]);
  late.paused = false;
  await app.recover();
  for (const context of [late, user]) {
    expect(context.run(() => [AppStorage.has('token'), openSession().token])).toEqual([false, '']);
  }
});

test('a late context still brings its data if the only hub that had it dies before confirming its return', async () => {
  const firstTakeover = ['the author writes', 'the hub dies', 'a newcomer opens'];
  const bothReturn = ['the author joins', 'the author sends', 'the witness joins'];
  const secondTakeover = ['the author is killed', 'the hub dies', 'the newcomer goes on'];
  const workload = WORKLOADS['pushes to unpersisted keys, for two of which each newcomer has a default'];

  expect(await play(takeoversOf(workload), [...firstTakeover, ...bothReturn, ...secondTakeover])).toEqual([]);
});
