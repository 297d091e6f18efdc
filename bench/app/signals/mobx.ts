import { makeAutoObservable, reaction, runInAction } from 'mobx';
import type { Chain } from '../signals.worker.ts';

class Model {
  value = 0;

  constructor() {
    makeAutoObservable(this);
  }

  get double(): number {
    return 2 * this.value;
  }

  write(value: number): void {
    this.value = value;
  }
}

export function makeChain(): Chain {
  const model = new Model();
  return {
    write: (value) => model.write(value),
    assign(value) {
      model.value = value;
    },
    computed: () => model.double,
    observe: (listener) => reaction(() => model.double, listener),
    together: runInAction,
  };
}
