import type { Id } from '../../base/kinds.ts';
import { append, appendDefinition, Op, type Operations, split } from '../../graph/operations.ts';
import { groupByPrefix, pack } from '../../graph/segments.ts';
import { type Definition, isId } from '../../graph/wire.ts';

/** A shorter batch is not worth searching. */
const MIN_ITEMS = 1000;

/** Packs the objects that a large batch defines, so that only those who use them pay for more than a copy of bytes. */
export function withSegments(operations: Operations): Operations {
  if (operations.length < MIN_ITEMS || !operations.some(isId)) return operations;
  const result: Operations = [];
  const run = new Map<Id, Definition>();
  // Only adjacent definitions are regrouped. A write to a collected object has no effect before its new definition.
  const endRun = (): void => {
    for (const definitions of groupByPrefix(run.values(), ([id]) => id).values()) {
      const segment = pack(definitions);
      if (segment) append(result, [Op.Segment, segment]);
      else for (const definition of definitions) appendDefinition(result, definition);
    }
    run.clear();
  };
  for (const operation of split(operations)) {
    const isDefinition = operation[0] === Op.Define;
    if (isDefinition && run.has(operation[1])) continue;
    if (isDefinition && operation[2] !== 'opaque') {
      const [, id, kind, className, elementIds] = operation;
      run.set(id, [id, kind, className, operation.slice(6), elementIds]);
    } else {
      if (!isDefinition && run.size) endRun();
      append(result, operation);
    }
  }
  endRun();
  return result;
}
