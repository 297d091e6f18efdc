import { AppStorageV2, ObservedV2, Trace } from 'arkstage';

@ObservedV2
export class Counter {
  @Trace total = 0;
}

export function connectCounter(key: string): Counter {
  const counter = AppStorageV2.connect(Counter, key, () => new Counter());
  if (!counter) throw new Error(`"${key}" cannot be a key.`);
  return counter;
}
