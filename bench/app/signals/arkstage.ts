import { Computed, ObservedV2, Trace, watch } from 'arkstage';
import type { Chain } from '../signals.worker.ts';

@ObservedV2
class Model {
  @Trace value = 0;

  @Computed get double(): number {
    return 2 * this.value;
  }
}

export function makeChain(): Chain {
  const model = new Model();
  return {
    write(value) {
      model.value = value;
    },
    computed: () => model.double,
    observe: (listener) => watch(() => model.double, listener),
    together: (work) => work(),
  };
}
