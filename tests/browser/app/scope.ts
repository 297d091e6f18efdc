import * as arkstage from 'arkstage';
import { waitAtGate } from './wait-at-gate.ts';

/** What a test's function gets as its first argument, in the page and in abilities. */
export const scope = {
  ...arkstage,
  /** For keeping things from one `run` to the next. */
  kept: {},
  loadModels: () => import('./models.ts'),
  loadV2Models: () => import('./v2-models.ts'),
  loadOldReader: () => import('./reader-old.ts'),
  loadNewReader: () => import('./reader-new.ts'),
  loadMigration: () => import('./migration.ts'),
  waitAtGate,
  nextTask: () => new Promise((resolve) => setTimeout(resolve)),
  /** Resolves once `holds`, which must read observed state, is true. */
  when: (holds) =>
    new Promise<void>((resolve) => {
      if (holds()) return resolve();
      const stop = arkstage.watch(holds, (now) => now && resolve(stop()));
    }),
  /** The code and message with which `work` throws or rejects. */
  failureOf: async (work) => {
    try {
      await work();
      return 'It did not fail.';
    } catch ({ code, message }) {
      return { code, message };
    }
  },
};

export function runInScope(source: string, argument: unknown) {
  return new Function(`return ${source}`)()(scope, argument);
}
