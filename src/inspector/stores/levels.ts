/** What lies directly under a store or an object, in one form for every kind. */

import type { Absent } from '../../core/base/identity.ts';
import { hasValueKeys } from '../../core/base/kinds.ts';
import { pathStep } from '../../core/base/paths.ts';
import { preview, stepTo } from '../../core/features/lost-updates/wording.ts';
import type { Graph } from '../../core/graph/graph.ts';
import { List, type Node, type Table } from '../../core/graph/nodes.ts';
import { isId, type Wire } from '../../core/graph/wire.ts';
import type { KeyFacts, Listing } from './listings.ts';
import type { Place } from './place.ts';

/** The filter looks no further into a text. */
const SEARCHED_LENGTH = 200;

export interface Child extends Partial<KeyFacts> {
  label: string;
  value: Wire | Absent;
}

/** An array's keys are its indexes, which need no copy. */
export type Keys = Pick<Wire[], 'length' | 'at'>;

export interface Level {
  keys: Keys;
  /** What the filter is matched against. It is asked of every key, so it must be cheap. */
  textOf(key: Wire): string;
  childAt(key: Wire): Child;
}

export function storeLevel({ keys, labelOf, factsOf }: Listing): Level {
  return {
    keys,
    textOf: (key) => labelOf(key as string),
    childAt: (key) => ({ label: labelOf(key as string) || '""', ...factsOf(key as string) }),
  };
}

/** Undefined for a kind that is shown whole, such as a Date. */
export function sizeOf(node: Node): number | undefined {
  if (node instanceof List) return node.length;
  return ['object', 'error', 'map', 'set'].includes(node.kind) ? node.size : undefined;
}

export function nodeLevel(graph: Graph, node: Node, holder: Place | undefined): Level {
  return node instanceof List ? listLevel(node, holder) : tableLevel(graph, node, holder);
}

function listLevel({ id, length, elementIds, values }: List, holder: Place | undefined): Level {
  return {
    keys: { length, at: (index) => index },
    textOf: (index) => `${index} ${textOfPrimitive(values[index as number])}`,
    childAt: (index) => ({
      label: String(index),
      value: values[index as number],
      place: holder && {
        holder,
        key: elementIds[index as number],
        list: id,
        path: holder.path + pathStep('array', index),
      },
    }),
  };
}

function tableLevel(graph: Graph, table: Table, holder: Place | undefined): Level {
  const isSet = table.kind === 'set';
  const labelOf = (key: Wire): string => (hasValueKeys(table.kind) ? preview(graph, key) : String(key) || '""');
  const stepOf = (key: Wire): string => (isSet ? pathStep('set', key) : stepTo(graph, table, key));
  return {
    keys: [...table.entries.keys()],
    textOf: textOfPrimitive,
    childAt: (key) => ({
      label: isSet ? '•' : labelOf(key),
      value: isSet ? key : table.get(key),
      place: holder && { holder, key, path: holder.path + stepOf(key) },
    }),
  };
}

function textOfPrimitive(wire: Wire): string {
  return isId(wire) ? '' : String(wire).slice(0, SEARCHED_LENGTH);
}
