import { readEntry } from '../access.ts';
import { dateViews } from '../registry.ts';
import { ANYTHING } from '../signal-names.ts';
import { forEachMethod, replacing } from './builtin-handler.ts';

export const dateMethods = replacing(
  Date.prototype,
  forEachMethod(Date.prototype, (method, name) => (date, ...args) => {
    if (!name.startsWith('set')) {
      date.track(ANYTHING);
      return method.apply(date.raw, args);
    }
    const time = method.apply(new Date(readEntry(date.raw, 'date', 'time') as number), args);
    date.put('time', time);
    date.finishCall({ v1: true, v2: true });
    return time;
  }),
);

const viewPrototype: object = Object.create(
  Date.prototype,
  Object.fromEntries(dateMethods.map(([{ name }, value]) => [name, { value, writable: true, configurable: true }])),
);

/**
 * Stands in for the proxy of a plain Date. It is a real Date, since `new Date(proxy)` goes by way of text and loses the
 * milliseconds. Its own time has to be kept equal to the raw one's.
 */
export function createDateView(raw: Date): Date {
  const view: Date = Object.setPrototypeOf(new Date(raw), viewPrototype);
  dateViews.add(view);
  return view;
}
