import type { Id } from '../../base/kinds.ts';
import { append, Op, type Operations, split } from '../../graph/operations.ts';
import type { Wire } from '../../graph/wire.ts';

/**
 * Merges repeated writes to an entry into one operation, without moving a write past any other kind of change. A Batch
 * does this for its own writes, but each transaction has a batch of its own so that it can be rolled back alone.
 */
export function coalesce(operations: Operations): Operations {
  const result: Operations = [];
  /** Where each entry's value is in the result. */
  const valueIndexes = new Map<Id, Map<Wire, number>>();
  for (const operation of split(operations)) {
    if (operation[0] === Op.Set) {
      const [, id, key] = operation;
      const indexes = valueIndexes.get(id) ?? new Map<Wire, number>();
      const index = indexes.get(key);
      if (index !== undefined) {
        result[index] = operation.at(-1);
        continue;
      }
      valueIndexes.set(id, indexes.set(key, result.length + operation.length - 1));
    } else if (operation[0] !== Op.Save) {
      valueIndexes.clear();
    }
    append(result, operation);
  }
  return result;
}
