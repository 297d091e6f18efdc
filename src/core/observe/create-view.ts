import { readEntry, writeEntry } from './access.ts';
import { ArrayHandler } from './array-handler.ts';
import { CollectionHandler } from './collection-handler.ts';
import { createDateView, isDateView } from './date-view.ts';
import { ObjectHandler } from './object-handler.ts';
import type { Observable } from './observable.ts';

/** The proxy of an object, or what stands in for one. */
export function createView(observable: Observable): object {
  const { raw, kind } = observable;
  if (kind === 'date' && Object.getPrototypeOf(raw) === Date.prototype) return createDateView(raw as Date);
  const Handler = kind === 'object' ? ObjectHandler : kind === 'array' ? ArrayHandler : CollectionHandler;
  return new Proxy(raw, new Handler(observable));
}

/** The view of a plain Date has a time of its own, which must follow the raw one's. */
export function updateView({ raw, kind }: Observable, view: object | undefined): void {
  if (kind === 'date' && isDateView(view)) writeEntry(view, 'date', 'time', readEntry(raw, 'date', 'time'));
}
