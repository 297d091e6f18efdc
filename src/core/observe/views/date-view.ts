import { snapshotContents } from '../../base/snapshot-contents.ts';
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
    // A Date in a snapshot must not change. Its own setters throw the error that says so, so call one of those.
    if (snapshotContents.has(date.raw)) return Reflect.get(date.raw, name)();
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
 * The view of a plain Date is a real Date with replaced methods. A proxy would not do: `new Date(proxy)` converts it to
 * text, which loses the milliseconds. The Observable keeps the view's time equal to the raw Date's.
 */
export function createDateView(raw: Date): Date {
  const view: Date = Object.setPrototypeOf(new Date(raw), viewPrototype);
  dateViews.add(view);
  return view;
}
