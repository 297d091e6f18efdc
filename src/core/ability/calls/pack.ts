/** The arguments and results of `remote`. They may hold all that a store does, and more that makes sense in a call. */

import { tagOf } from '../../base/bytes.ts';
import { warn } from '../../base/reporter.ts';
import { type Serialized, serialize } from '../../binding/serialize.ts';
import { kindOf } from '../../observe/access.ts';
import { classNameOf } from '../../observe/classes/names.ts';
import { rawOf } from '../../observe/registry.ts';
import { isCallback, type Transfer, transfers } from './marks.ts';

export interface Packed {
  data: Serialized;
  /**
   * What `data` cannot hold. Each is either a value that postMessage carries as it is, or an array that stands for an
   * object which stays with its sender. `References` rewrites those arrays on either side.
   */
  aside?: object[];
  transferred?: Transferable[];
}

/** Tells the two kinds in `aside` apart. No value that postMessage has to carry as it is can be an array. */
export const isReference: (item: object) => item is unknown[] = Array.isArray;

/** The names of the fields that have been left out, so that each is reported once. */
const warnedOfFields = new Set<string>();

/** Copies `values` now, and takes what is to be transferred. Throws, naming the place, if any part cannot cross. */
export function pack(values: unknown[], placeOf: (index: number) => string): Packed {
  const aside = new Map<object, object>();
  let transfer: Transfer | undefined;
  const skips = (value: object): boolean => {
    transfer = transfers.get(value)?.(transfer) ?? transfer;
    const raw = rawOf(value);
    const counterpart = transfer?.moves(raw) ? raw : staysWithSender(raw) ? [raw] : platformCopyOf(raw);
    if (counterpart) aside.set(raw, counterpart);
    return counterpart !== undefined;
  };
  const data = serialize(values, placeOf, { skips, keepsField, aside });
  const counterparts = [...aside.values()];
  return { data, aside: counterparts, ...transfer?.take(counterparts) };
}

function staysWithSender(raw: object): boolean {
  return isCallback(raw) || tagOf(raw) === 'AbortSignal' || (Symbol.asyncIterator in raw && isOnlyIterable(raw));
}

/** An iterable that has a named class, or data and no `next`, is worth more as a copy. */
function isOnlyIterable(raw: object): boolean {
  return !classNameOf(raw) && ('next' in raw || (kindOf(raw) === 'object' && !Object.keys(raw).length));
}

/** Copies an object such as an ImageData, which a store would refuse. Undefined for any other. */
function platformCopyOf(raw: object): object | undefined {
  try {
    const copy = kindOf(raw) ? undefined : structuredClone(raw);
    // What the platform does not know comes out as a plain object, without its hidden state.
    return tagOf(copy) === tagOf(raw) ? copy : undefined;
  } catch {
    return undefined;
  }
}

function keepsField(name: string, value: object): boolean {
  if (isCallback(value)) return true;
  if (!warnedOfFields.has(name)) {
    warnedOfFields.add(name);
    warn(`The field "${name}" was left out of a call or its result. If it is a function, wrap it in callback().`);
  }
  return false;
}
