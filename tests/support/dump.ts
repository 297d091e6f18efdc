import { AppStorage } from 'arkstage';

/** Values as text, showing order and which references are shared. Equal text means equal state. */
export function dump(values: unknown[]) {
  const numbers = new Map<object, number>();
  const show = (value) => {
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

export function dumpKeys(keys = [...AppStorage.keys()]) {
  return dump(keys.flatMap((key) => [key, AppStorage.get(key)]));
}
