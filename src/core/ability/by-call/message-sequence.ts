import { BusinessError, badArgument, ErrorCode } from '../../base/errors.ts';
import { withTag } from '../../observe/keep-as-is.ts';
import type { Item, MessageSequence, Parcelable, ValueType } from '../calls/types.ts';

/** For each type, what `typeof` has to give, and what is left of a value that does not fit. */
const VALUE_TYPES: Record<ValueType, [kind: string, narrow?: (value: number) => number]> = {
  Byte: ['number', (value) => (value << 24) >> 24],
  Short: ['number', (value) => (value << 16) >> 16],
  Int: ['number', (value) => value | 0],
  Long: ['number', Math.trunc],
  Float: ['number'],
  Double: ['number'],
  Boolean: ['boolean'],
  Char: ['number', (value) => value & 0xff],
  String: ['string'],
};

/** Reads from `items` and writes to them. A device would reinterpret the bytes of another type; this refuses to. */
export function sequenceOver(items: Item[]): MessageSequence {
  let position = 0;
  const write = (type: string, value: unknown): void => void items.push([type, value]);
  const read = <T>(type: string): T => {
    const [found, value] = items[position] ?? ['nothing more'];
    if (found !== type) {
      const message = `The MessageSequence has ${found} where ${type} was read. Read what was written, in that order.`;
      throw new BusinessError(ErrorCode.BadSequenceRead, message);
    }
    position++;
    return value as T;
  };

  const valueMethods = Object.entries(VALUE_TYPES).flatMap(([type, [kind, narrow]]) => {
    const checked = (value: unknown): unknown => {
      if (typeof value !== kind) throw badArgument(`A value for write${type}`, `a ${kind}`, value);
      return narrow ? narrow(value as number) : value;
    };
    const array = `${type}Array`;
    return [
      [`write${type}`, (value: unknown) => write(type, checked(value))],
      [`read${type}`, () => read(type)],
      [`write${array}`, (values: unknown[]) => write(array, checkedArray(values).map(checked))],
      [`read${array}`, (into: unknown[] = []) => Object.assign(into, read(array))],
    ];
  });

  const sequence: MessageSequence = withTag('MessageSequence', {
    ...Object.fromEntries(valueMethods),
    writeParcelable: (value: Parcelable) => void checkedParcelable(value).marshalling(sequence),
    readParcelable: (into: Parcelable) => void checkedParcelable(into).unmarshalling(sequence),
    writeParcelableArray(values: Parcelable[]) {
      write('ParcelableArray', checkedArray(values).length);
      values.forEach(sequence.writeParcelable);
    },
    readParcelableArray(into: Parcelable[]) {
      const length = read<number>('ParcelableArray');
      if (checkedArray(into).length !== length) throw badArgument("The array's length", `${length}`, into.length);
      into.forEach(sequence.readParcelable);
    },
    writeArrayBuffer: (buffer: ArrayBuffer) => write('ArrayBuffer', buffer.slice(0)),
    readArrayBuffer: () => read('ArrayBuffer'),
    writeInterfaceToken: (token: string) => write('InterfaceToken', token),
    readInterfaceToken: () => read('InterfaceToken'),
    reclaim() {
      items.length = position = 0;
    },
  });
  return sequence;
}

export function itemsOf(parcelable: Parcelable): Item[] {
  const items: Item[] = [];
  sequenceOver(items).writeParcelable(parcelable);
  return items;
}

function checkedArray<T>(values: T[]): T[] {
  if (!Array.isArray(values)) throw badArgument('The argument', 'an array', values);
  return values;
}

function checkedParcelable(value: Parcelable): Parcelable {
  if (typeof value?.marshalling === 'function' && typeof value.unmarshalling === 'function') return value;
  throw badArgument('A Parcelable', 'an object with the methods marshalling and unmarshalling', value);
}
