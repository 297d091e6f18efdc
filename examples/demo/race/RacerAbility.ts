import { transaction, UIAbility } from 'arkstage';
import { connectCounter } from './counter.ts';

export type Method = 'plain' | 'transaction';

/** One runner in the race. Both methods share the loop, so that the write is all that differs. */
export default class RacerAbility extends UIAbility {
  async add(key: string, times: number, method: Method): Promise<void> {
    const counter = connectCounter(key);
    for (let added = 0; added < times; added++) {
      if (method === 'plain') counter.total++;
      else await transaction(() => counter.total++);
      // Real additions come at odd moments, as clicks do. Without a pause, all the plain ones would go as one write.
      await new Promise((resolve) => setTimeout(resolve, Math.random() * 8));
    }
  }
}
