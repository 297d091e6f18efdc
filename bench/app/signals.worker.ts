/** One field, a value computed from it, and an observer of that, all in one worker and not shared. */
import { expose } from 'comlink';
import { check } from './store.ts';

export interface Chain {
  write(value: number): void;
  /** For use inside `together`, if there is a quicker way there. */
  assign?(value: number): void;
  /** Twice what was written. */
  computed(): number;
  observe(listener: (computed: number) => void): void;
  /** Holds the observer back until `work` has ended, as arkstage always does. */
  together(work: () => void): void;
}

const STEPS = 200_000;
const modules = import.meta.glob<{ makeChain(): Chain }>('./signals/*.ts');

let chain: Chain | undefined;
let [value, heard] = [0, 0];

const jobs: Record<string, (chain: Chain) => unknown> = {
  write: ({ write, assign = write, together }) =>
    together(() => {
      for (let step = 0; step < STEPS; step++) assign(++value);
    }),
  compute: ({ write, assign = write, computed, together }) =>
    together(() => {
      for (let step = 0; step < STEPS; step++) {
        assign(++value);
        check(computed() === 2 * value, 'a computed value was stale');
      }
    }),
  /** arkstage's observers run in a microtask, so every contender waits for one. */
  async observe({ write }) {
    for (let step = 0; step < STEPS; step++) {
      write(++value);
      await undefined;
      check(heard === 2 * value, 'the observer missed a write');
    }
  },
};

expose(async (contender: string, job: string): Promise<number> => {
  if (!chain) {
    chain = (await modules[`./signals/${contender}.ts`]()).makeChain();
    // arkstage starts an object's computed values a microtask after it is made.
    await undefined;
    chain.observe((computed) => {
      heard = computed;
    });
  }
  const start = performance.now();
  await jobs[job](chain);
  const ms = performance.now() - start;
  check(heard === 2 * value, 'the observer missed the last write');
  return ms / STEPS;
});
