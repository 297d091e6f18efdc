import { AppStorage, AppStorageV2, PersistenceV2 } from 'arkstage';
import { BALLAST } from './large-data.ts';
import { connectedValues } from './random-writes.ts';

/** Values as text, showing order and which references are shared. Equal text means equal state. */
export function dump(values: unknown[]) {
  const numbers = new Map<object, number>();
  const show = (value) => {
    if (value === BALLAST) return 'ballast';
    if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : `${typeof value} ${value}`;
    if (!numbers.has(value)) numbers.set(value, numbers.size);
    return `#${numbers.get(value)}`;
  };
  const lines = [values.map(show).join(', ')];
  for (const [object, number] of numbers) {
    const entries = object instanceof Date ? [[object.getTime()]] : (object.entries?.() ?? Object.entries(object));
    const contents = [...entries].map((entry) => entry.map(show).join(': '));
    lines.push(`#${number} ${Object.prototype.toString.call(object)} { ${contents.join(', ')} }`);
  }
  return lines.join('\n');
}

const entriesOf = (keys: string[]) => keys.flatMap((key) => [key, AppStorage.get(key)]);

export function dumpKeys(keys = [...AppStorage.keys()]) {
  return dump(entriesOf(keys));
}

/** AppStorage, and what a `RandomWriter` has connected. */
export function dumpStores() {
  const connected = [AppStorageV2, PersistenceV2].flatMap((store) => connectedValues(store, store.keys()));
  return dump([...entriesOf([...AppStorage.keys()]), ...connected]);
}
