/** What `onDatasetChange` is told. Every index in a batch refers to the data as it was before the batch. */

import { badArgument } from '../../../core/base/errors.ts';
import { DataOperationType } from '../../enums.ts';

/** The types are the values of `DataOperationType`. */
export type DataOperation =
  | { type: 'add' | 'delete'; index: number; count?: number }
  | { type: 'change'; index: number; key?: string }
  | { type: 'move'; index: { from: number; to: number } }
  | { type: 'exchange'; index: { start: number; end: number } }
  | { type: 'reload' };

export function checkOperations(operations: unknown): asserts operations is DataOperation[] {
  if (!Array.isArray(operations)) throw badArgument('The argument of onDatasetChange', 'an array', operations);
  for (const operation of operations) {
    if (Object.values(DataOperationType).includes(operation?.type)) continue;
    throw badArgument('The type of an operation in onDatasetChange', 'a DataOperationType', operation?.type);
  }
}

/** The index that the item at `index` has afterwards, unless it has been deleted. */
export function indexAfter(operations: DataOperation[], index: number): number | undefined {
  let place = index;
  for (const each of operations) {
    if (each.type === 'delete' && index >= each.index && index < each.index + (each.count ?? 1)) return undefined;
    if (each.type === 'move' && index === each.index.from) place = destinationOf(each.index);
    if (each.type === 'exchange' && index === each.index.start) place = each.index.end;
    if (each.type === 'exchange' && index === each.index.end) place = each.index.start;
  }
  return countBefore(operations, place);
}

/** How many items end up before a place. A place between two of the old items is a fraction. */
export function countBefore(operations: DataOperation[], place: number): number {
  let count = Math.ceil(place);
  for (const each of operations) {
    if (each.type === 'add' && each.index <= place) count += each.count ?? 1;
    if (each.type === 'delete') count -= Math.max(Math.min(Math.ceil(place) - each.index, each.count ?? 1), 0);
    if (each.type === 'move') count += Number(destinationOf(each.index) < place) - Number(each.index.from < place);
  }
  return count;
}

function destinationOf({ from, to }: { from: number; to: number }): number {
  return to + Math.sign(to - from) / 2;
}
