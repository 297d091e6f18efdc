import { bytesOf } from '../../base/bytes.ts';
import { holdsValue } from '../../base/kinds.ts';
import { BYTES_PER_ITEM, checkRoomForKey, checkSize } from '../../base/limits.ts';
import { parsePropName, parseRecordName } from '../../graph/record-names.ts';
import { type Definition, decodePrimitive, isId, sizeOf, type Wire } from '../../graph/wire.ts';
import { bulkOfPrimitive } from '../../observe/walk.ts';
import { type Inventory, placeOfKey } from './inventory.ts';

const BYTES_PER_OBJECT = 32;

/**
 * Throws unless the app could have stored this data itself, with one write to each key. As in such writes, an object
 * that several keys share counts for the first.
 */
export function checkLimits({ keys, objects }: Inventory): void {
  const sizes = new Map(keys.map((key) => [key, sizeOfValue(key.value)]));
  for (const { key, definition } of objects.values()) {
    sizes.set(key, (sizes.get(key) as number) + sizeOfObject(definition));
  }
  let [props, records] = [0, 0];
  for (const [{ name, notes }, size] of sizes) {
    const key = parsePropName(name) ?? (parseRecordName(name)?.key as string);
    checkRoomForKey(notes ? 'PersistenceV2' : 'PersistentStorage', key, notes ? records++ : props++);
    checkSize(size, () => placeOfKey(name));
    checkSize(key.length, () => `The name of ${placeOfKey(name)}`);
    const noted = notes && [notes.shapes, notes.quarantined.map(Object.values)];
    checkSize(sizeOf(noted), () => `What is noted of the class of ${placeOfKey(name)}`);
  }
}

function sizeOfValue(wire: Wire): number {
  return isId(wire) ? 0 : bulkOfPrimitive(decodePrimitive(wire));
}

function sizeOfObject([, kind, , contents]: Definition): number {
  let size = BYTES_PER_OBJECT + BYTES_PER_ITEM * (kind === 'array' ? contents.length : contents.length / 2);
  for (const [index, item] of contents.entries()) {
    if (holdsValue(kind, index)) size += sizeOfValue(item);
    else size += typeof item === 'string' ? item.length : sizeOfOpaque(item as object);
  }
  return size;
}

function sizeOfOpaque(value: object): number {
  return bytesOf(value)?.buffer.byteLength ?? bulkOfPrimitive(value instanceof RegExp ? value.source : value.valueOf());
}
