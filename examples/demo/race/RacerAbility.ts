import { transaction, UIAbility } from 'arkstage';
import { connectCounter } from './counter.ts';

export type Write = 'plain' | 'transaction';

/** Browsers stretch a nested timer to 4 ms. Waiting for the hub ends the nesting, so less would favour some rounds. */
const SHORTEST_PAUSE_MS = 4;
const LONGEST_PAUSE_MS = 8;

/** One runner in the race. All rounds share this loop. Whether its handlers are serial is set in main.ts. */
export default class RacerAbility extends UIAbility {
  async add(key: string, times: number, write: Write): Promise<void> {
    const counter = connectCounter(key);
    for (let added = 0; added < times; added++) {
      await afterPause(async () => {
        if (write === 'plain') counter.total++;
        else await transaction(() => counter.total++);
      });
    }
  }
}

/**
 * Runs `work` as a handler of its own, at an odd moment, as a click would. It has to start in the timer's callback:
 * in plain TypeScript, serial handlers do not cover what follows an `await`.
 */
function afterPause(work: () => Promise<void>): Promise<void> {
  const ms = SHORTEST_PAUSE_MS + Math.random() * (LONGEST_PAUSE_MS - SHORTEST_PAUSE_MS);
  return new Promise((resolve) => setTimeout(() => resolve(work()), ms));
}
