import type { Absent } from '../base/identity.ts';
import type { Id } from '../base/kinds.ts';
import type { Alias, Graph, TableKey } from './graph.ts';
import { List, Table } from './nodes.ts';
import { type IdScope, idScopeOf } from './operations.ts';
import { encodedContents, reachableFrom } from './traverse.ts';
import { isId, type Wire } from './wire.ts';

/**
 * A default has lost to another value. Each of its objects is aliased to the object at the same path in the winner,
 * so that what the app holds stays valid and the writes that it has made since then count.
 */
export function mergeDefault(graph: Graph, entry: TableKey, idScope: IdScope, loser: Wire, winner: Wire): void {
  if (!idScope || !isId(loser) || graph.resolve(loser) === graph.resolve(winner)) return;
  graph.restoreOrder();
  const isOwn = (id: Id): boolean => idScopeOf(id) === idScope;
  const own = reachableFrom(graph, [loser], isOwn);
  const aliases = new Map<Id, Alias>();
  const pairs: [Wire | Absent, Wire | Absent][] = [[loser, winner]];

  for (const [from, to] of pairs) {
    const [source, target] = [graph.nodeOf(from), graph.nodeOf(to)];
    if (!source || !target || !isOwn(source.id) || isOwn(target.id) || aliases.has(source.id)) continue;
    // An opaque value or a function cannot take another's data.
    if (source.kind !== target.kind || source.kind === 'opaque' || source.kind === 'function') continue;
    if (source instanceof List && target instanceof List) {
      aliases.set(source.id, aliasItems(graph, source, target));
      for (const [index, item] of source.values.entries()) pairs.push([item, target.values[index]]);
    } else if (source instanceof Table && target instanceof Table) {
      aliases.set(source.id, { to: target.id });
      for (const [field, value] of source.entries) pairs.push([value, target.get(field)]);
    }
  }

  for (const id of own) {
    const alias = aliases.get(id);
    if (alias) graph.alias(id, alias);
    else graph.outcomes?.orphaned(id, entry);
  }
}

function aliasItems(graph: Graph, source: List, target: List): Alias {
  const elementIds = new Map<number, number>();
  const unlike = new Set<number>();
  for (const [index, elementId] of source.elementIds.entries()) {
    if (index < target.length) elementIds.set(elementId, target.elementIds[index]);
    if (index >= target.length || !looksAlike(graph, source.values[index], target.values[index])) unlike.add(elementId);
  }
  return { to: target.id, elementIds, unlike };
}

/** Equal primitives, or objects whose first levels hold equal primitives. */
function looksAlike(graph: Graph, a: Wire, b: Wire): boolean {
  const [left, right] = [graph.nodeOf(a), graph.nodeOf(b)];
  if (!left || !right) return Object.is(a, b);
  const [ours, theirs] = [encodedContents(graph, left), encodedContents(graph, right)];
  const same = (item: Wire, index: number): boolean =>
    Object.is(item, theirs[index]) || (isId(item) && isId(theirs[index]));
  return left.kind === right.kind && ours.length === theirs.length && ours.every(same);
}
