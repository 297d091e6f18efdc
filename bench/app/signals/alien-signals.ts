import { computed, effect, endBatch, signal, startBatch } from 'alien-signals';
import type { Chain } from '../signals.worker.ts';

export function makeChain(): Chain {
  const value = signal(0);
  const double = computed(() => 2 * value());
  return {
    write: value,
    computed: double,
    observe: (listener) => effect(() => listener(double())),
    together(work) {
      startBatch();
      work();
      endBatch();
    },
  };
}
