import type { Absent } from '../base/identity.ts';
import type { Id } from '../base/kinds.ts';
import type { Graph } from './graph.ts';
import { type IdScope, idScopeOf } from './id-scopes.ts';
import { type Alias, List, Table, type TableKey } from './nodes.ts';
import type { ListPosition } from './operations.ts';
import { encodedContents, reachableFrom } from './traverse.ts';
import { isId, type Wire } from './wire.ts';

/**
 * A default has lost to another value. Each of its objects is aliased to the object at the same path in the winner,
 * so that what the app holds stays valid and the writes that it has made since then count.
 */
export function aliasToWinner(graph: Graph, entry: TableKey, idScope: IdScope, loser: Wire, winner: Wire): void {
  if (!idScope || !isId(loser) || graph.resolve(loser) === graph.resolve(winner)) return;
  graph.restoreOrder();
  const isOwn = (id: Id): boolean => idScopeOf(id) === idScope;
  const own = reachableFrom(graph, [loser], isOwn);
  const aliases = new Map<Id, Alias>();
  const pairs: [Wire | Absent, Wire | Absent][] = [[loser, winner]];

  for (const [from, to] of pairs) {
    const [source, target] = [graph.nodeOf(from), graph.nodeOf(to)];
    if (!source || !target || !isOwn(source.id) || isOwn(target.id) || aliases.has(source.id)) continue;
    // Opaque values and functions cannot be updated in place, so they get no alias.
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

/** Whether two values are equal primitives, or objects whose first levels hold equal primitives. */
function looksAlike(graph: Graph, a: Wire, b: Wire): boolean {
  const [left, right] = [graph.nodeOf(a), graph.nodeOf(b)];
  if (!left || !right) return Object.is(a, b);
  const [ours, theirs] = [encodedContents(graph, left), encodedContents(graph, right)];
  const same = (item: Wire, index: number): boolean =>
    Object.is(item, theirs[index]) || (isId(item) && isId(theirs[index]));
  return left.kind === right.kind && ours.length === theirs.length && ours.every(same);
}

/** The array that an operation names. If its id has become an alias, this translates the operation's element ids. */
export class AddressedList {
  readonly list: List;
  readonly #aliases: Alias[] = [];

  constructor(graph: Graph, id: Id, list: List) {
    this.list = list;
    for (let next = graph.aliases.get(id); next; next = graph.aliases.get(next.to)) this.#aliases.push(next);
  }

  elementId(authorsId: number): number {
    return this.#aliases.reduce((elementId, alias) => alias.elementIds?.get(elementId) ?? elementId, authorsId);
  }

  /** Whether the operation's author saw a different value in this element than its counterpart in the winner holds. */
  isUnlike(authorsId: number): boolean {
    let elementId = authorsId;
    for (const { elementIds, unlike } of this.#aliases) {
      if (unlike?.has(elementId)) return true;
      elementId = elementIds?.get(elementId) ?? elementId;
    }
    return false;
  }

  indexesOf(elementIds: number[], from?: number): number[] {
    return this.list.indexesOf(
      elementIds.map((elementId) => this.elementId(elementId)),
      from,
    );
  }

  indexFor([previous, next, index]: ListPosition): number {
    const { list } = this;
    if (next === undefined) return list.length;
    if (previous === undefined) return 0;
    const before = list.indexOf(this.elementId(next), index);
    if (before >= 0) return before;
    const after = list.indexOf(this.elementId(previous), index - 1);
    return after >= 0 ? after + 1 : Math.min(index, list.length);
  }
}
