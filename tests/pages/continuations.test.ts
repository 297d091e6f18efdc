/** Compiled ArkTS in serial abilities. */

import { join } from 'node:path';
import { AppStorage, UIAbility } from 'arkstage';
import { explore } from 'arkstage/testing';
import { expect, test } from 'vitest';
import { folderWith } from '../support/folder.ts';
import { failuresAmong } from '../support/scenarios.ts';

const CODE = `
  function addOne(): void { AppStorage.setOrCreate('n', (AppStorage.get<number>('n') ?? 0) + 1) }
  export const WAITS: Record<string, (wait: () => Promise<void>) => Promise<void>> = {
    await: async (wait) => { await(wait()); addOne() },
    'a rejected await': async (wait) => { try { await wait().then(() => Promise.reject()) } catch { addOne() } },
    then: (wait) => wait().then(addOne),
    finally: (wait) => wait()?.finally(addOne),
    'for await': async (wait) => { for await (const _ of [wait()]) addOne() },
  }
  export async function order(wait: Promise<void>): Promise<string[]> {
    const seen: string[] = []
    const note = (name: string) => () => { seen.push(name) }
    await Promise.all([wait.then(note('first')).then(note('after first')), wait.then(note('second'))])
    return seen
  }`;

const compiled = () => import(/* @vite-ignore */ join(folderWith({ 'waits.ets': CODE }), 'waits.ets'));

/** A promise that is settled from outside any handler, as that of `fetch` is. */
const fromOutside = (ms) => new Promise((resolve) => AbortSignal.timeout(ms).addEventListener('abort', resolve));

class Plain extends UIAbility {}

test('what follows each kind of wait is a handler', async () => {
  for (const add of Object.values((await compiled()).WAITS)) {
    const race = async (sim) => {
      const both = [await sim.start(Plain), await sim.start(Plain)];
      const start = Date.now() + 1000;
      const together = () => fromOutside(start - Date.now());
      await Promise.all(both.map((ability) => ability.run(() => add(together))));
      await sim.settle();
      expect(await both[0].run(() => AppStorage.get('n'))).toBe(2);
    };
    await explore({ runs: 2, serial: true }, race);
    expect(await failuresAmong({ runs: 1 }, race)).toBe(1);
  }
});

test("a promise's callbacks keep their order while they wait for the lease", async () => {
  const { order } = await compiled();
  await explore({ runs: 2, serial: true }, async (sim) => {
    const ability = await sim.start(Plain);
    expect(await ability.run(() => order(fromOutside(500)))).toEqual(['first', 'second', 'after first']);
  });
});
