import type { Absent } from '../values/identity.ts';
import { type Id, isId, type Wire } from '../values/wire.ts';
import type { Entry, Forward, Graph } from './graph.ts';
import { List, Table } from './nodes.ts';
import { type Family, familyOf } from './operations.ts';
import { encodedContents, reachableFrom } from './traverse.ts';

/**
 * A default has lost to another value. Each of its objects is forwarded to the object at the same path in the winner,
 * so that what the app holds stays valid and the writes that it has made since then count.
 */
export function mergeDefault(graph: Graph, entry: Entry, family: Family, loser: Wire, winner: Wire): void {
  if (!family || !isId(loser) || graph.resolve(loser) === graph.resolve(winner)) return;
  graph.restoreOrder();
  const isOwn = (id: Id): boolean => familyOf(id) === family;
  const own = reachableFrom(graph, [loser], isOwn);
  const forwards = new Map<Id, Forward>();
  const pairs: [Wire | Absent, Wire | Absent][] = [[loser, winner]];

  for (const [from, to] of pairs) {
    const [source, target] = [graph.nodeOf(from), graph.nodeOf(to)];
    if (!source || !target || !isOwn(source.id) || isOwn(target.id) || forwards.has(source.id)) continue;
    // An opaque value or a function cannot take another's data.
    if (source.kind !== target.kind || source.kind === 'opaque' || source.kind === 'function') continue;
    if (source instanceof List && target instanceof List) {
      forwards.set(source.id, forwardItems(graph, source, target));
      for (const [index, item] of source.values.entries()) pairs.push([item, target.values[index]]);
    } else if (source instanceof Table && target instanceof Table) {
      forwards.set(source.id, { to: target.id });
      for (const [field, value] of source.entries) pairs.push([value, target.get(field)]);
    }
  }

  for (const id of own) {
    const forward = forwards.get(id);
    if (forward) graph.forward(id, forward);
    else graph.outcomes?.orphaned(id, entry);
  }
}

function forwardItems(graph: Graph, source: List, target: List): Forward {
  const slots = new Map<number, number>();
  const unlike = new Set<number>();
  for (const [index, slot] of source.slots.entries()) {
    if (index < target.length) slots.set(slot, target.slots[index]);
    if (index >= target.length || !looksAlike(graph, source.values[index], target.values[index])) unlike.add(slot);
  }
  return { to: target.id, slots, unlike };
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
