import { copyRange, type ItemChange } from '../../base/arrays.ts';
import { badArgument } from '../../base/errors.ts';
import { ABSENT, isUnchanged } from '../../base/identity.ts';
import { finishWrite } from '../../signals/write-end.ts';
import type { Observable } from '../observable.ts';
import { observableOf } from '../registry.ts';
import { ANYTHING } from '../signal-names.ts';
import { BuiltinHandler, type BuiltinMethod, type Replacement, replacing } from './builtin-handler.ts';

/** Holes are filled with `undefined`, so a stray index must not be allowed to exhaust memory. */
const MAX_GAP = 10_000_000;

/** Reads the length without subscribing. Every edit starts here, so this is also where `beforeUse` is called. */
function lengthOf(array: Observable): number {
  array.beforeUse?.();
  array.noteRead('length');
  return (array.raw as unknown[]).length;
}

function itemsOf(array: Observable, start = 0, end = lengthOf(array)): unknown[] {
  return copyRange(array.raw as unknown[], start, end).map((item) => array.expose(item));
}

function clampIndex(index: unknown, length: number): number {
  const whole = Math.trunc(Number(index)) || 0;
  return whole < 0 ? Math.max(length + whole, 0) : Math.min(whole, length);
}

function change(array: Observable, how: ItemChange, start: number, count: number, items: unknown[]): void {
  if (!array.sharing && !Object.isExtensible(array.raw)) throw new TypeError('The array is frozen or sealed.');
  array.putItems(how, start, count, items);
}

/** Returns the removed items. */
function splice(array: Observable, start: number, count: number, items: unknown[]): unknown[] {
  const removed = itemsOf(array, start, start + count);
  if (count || items.length) change(array, 'splice', start, count, items);
  array.finishCall({ v1: false, v2: true });
  return removed;
}

/** For `sort` and `reverse`: runs the method on a copy, and writes the result back as one reorder. */
function reordering(method: (...args: never[]) => unknown): Replacement {
  return (array, ...args) => {
    const items = itemsOf(array);
    method.apply(items, args);
    return overwrite(array, 'reorder', 0, items);
  };
}

function overwrite(array: Observable, how: ItemChange, start: number, items: unknown[]): object {
  change(array, how, start, items.length, items);
  array.finishCall({ v1: true, v2: true });
  return array.view;
}

/** The range that the `start` and `end` arguments of a method mean. */
function rangeOf(array: Observable, start: unknown, end: unknown = lengthOf(array)): [start: number, end: number] {
  const from = clampIndex(start, lengthOf(array));
  return [from, Math.max(from, clampIndex(end, lengthOf(array)))];
}

/** For `includes` and the `indexOf` methods: finds an object whether the array holds it raw or as a proxy. */
function searching(
  method: (item: unknown, ...rest: never[]) => unknown,
  pick: (results: never[]) => unknown,
): Replacement {
  return (array, item: unknown, ...rest) => {
    array.track(ANYTHING);
    const forms = observableOf(item)?.forms ?? [item];
    return pick(forms.map((form) => method.call(array.raw, form, ...rest) as never));
  };
}

const methods = new Map<unknown, BuiltinMethod>(
  replacing(Array.prototype, {
    push(array, ...items) {
      splice(array, lengthOf(array), 0, items);
      return lengthOf(array);
    },
    unshift(array, ...items) {
      splice(array, 0, 0, items);
      return lengthOf(array);
    },
    pop: (array) => splice(array, Math.max(lengthOf(array) - 1, 0), Math.min(lengthOf(array), 1), [])[0],
    shift: (array) => splice(array, 0, Math.min(lengthOf(array), 1), [])[0],
    splice(array, ...args: unknown[]) {
      const start = clampIndex(args[0], lengthOf(array));
      const rest = lengthOf(array) - start;
      const count = args.length === 1 ? rest : clampIndex(Math.max(Number(args[1]), 0), rest);
      const removed = itemsOf(array, start, start + count);
      change(array, 'splice', start, count, args.slice(2));
      array.finishCall({ v1: true, v2: true });
      return removed;
    },
    sort: reordering(Array.prototype.sort),
    reverse: reordering(Array.prototype.reverse),
    fill(array, value, start, end) {
      const [from, to] = rangeOf(array, start, end);
      return overwrite(array, 'assign', from, Array(to - from).fill(value));
    },
    copyWithin(array, target, start, end) {
      array.noteRead(ANYTHING);
      const [from, to] = rangeOf(array, target);
      return overwrite(array, 'assign', from, itemsOf(array, ...rangeOf(array, start, end)).slice(0, to - from));
    },
    includes: searching(Array.prototype.includes, (found) => found.some(Boolean)),
    indexOf: searching(
      Array.prototype.indexOf,
      (indexes: number[]) => indexes.filter((index) => index >= 0).sort((a, b) => a - b)[0] ?? -1,
    ),
    lastIndexOf: searching(Array.prototype.lastIndexOf, (indexes) => Math.max(...indexes)),
  }),
);

export class ArrayHandler extends BuiltinHandler {
  override set(raw: object, key: string | symbol, value: unknown, proxy: object): boolean {
    if (key !== 'length') return super.set(raw, key, value, proxy);
    const length = Number(value);
    if (length >>> 0 !== length) throw new RangeError('Invalid array length');
    const array = this.observable;
    if (length < lengthOf(array)) splice(array, length, lengthOf(array) - length, []);
    else if (length > lengthOf(array)) splice(array, lengthOf(array), 0, this.#gapUpTo(length));
    return true;
  }

  override defineProperty(raw: object, key: string | symbol, property: PropertyDescriptor): boolean {
    const isResized = key === 'length' && 'value' in property && Object.isExtensible(raw);
    if (isResized) this.set(raw, key, property.value, this.observable.view);
    return super.defineProperty(raw, key, property);
  }

  protected override replacementFor(builtin: unknown): BuiltinMethod | undefined {
    return methods.get(builtin);
  }

  protected override write(key: string, value: unknown): void {
    const array = this.observable;
    const index = Number(key) >>> 0;
    if (String(index) !== key) {
      super.write(key, value);
    } else if (index < lengthOf(array)) {
      const before = (array.raw as unknown[])[index];
      const item = value === ABSENT ? undefined : value;
      array.putItems('assign', index, 1, [isUnchanged(before, item) ? before : item]);
      finishWrite();
    } else if (value !== ABSENT) {
      splice(array, lengthOf(array), 0, [...this.#gapUpTo(index), value]);
    }
  }

  #gapUpTo(index: number): undefined[] {
    const length = index - lengthOf(this.observable);
    if (length > MAX_GAP) {
      throw badArgument(
        'An index of a stored array',
        `within ${MAX_GAP} of its end (use a Map for sparse data)`,
        index,
      );
    }
    return Array.from({ length });
  }
}
