import { AppStorage, UIAbility } from 'arkstage';
import { type ExploreError, explore } from 'arkstage/testing';

class Counter extends UIAbility {
  add(amount: number): number {
    return amount;
  }
}

export const failingSeed: Promise<number | undefined> = explore({ faults: { pauses: true } }, async (sim) => {
  const [page, counter] = [await sim.context(), await sim.start(Counter)];
  const n: number | undefined = await page.run(async () => AppStorage.get<number>('n'));
  const sum: number = await counter.remote.add(n ?? 0);
  // @ts-expect-error: the arguments of a remote call are checked.
  await counter.remote.add(String(sum));
}).then(
  () => undefined,
  (error: ExploreError) => error.seed,
);
