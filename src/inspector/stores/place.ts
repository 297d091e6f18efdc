import { ABSENT, type Absent } from '../../core/base/identity.ts';
import type { Id } from '../../core/base/kinds.ts';
import type { Context } from '../../core/binding/context.ts';
import { valueAt } from '../../core/features/lost-updates/place.ts';
import type { Graph } from '../../core/graph/graph.ts';
import { List, type Node } from '../../core/graph/nodes.ts';
import { Op, type Operation } from '../../core/graph/operations.ts';
import type { Wire } from '../../core/graph/wire.ts';
import { checkStorable } from '../../core/stores/v1/cell.ts';

/** The way from a store to a value. It is followed anew for a write, since its objects may have been replaced. */
export interface Place {
  /** The place of the object that holds it, or a store's table. */
  holder: Place | Id;
  /** In an array, the item's element id, which means nothing in any array but `list`. */
  key: Wire;
  list?: Id;
  path: string;
  /** The object of a V2 key cannot be replaced, as it cannot by the app. */
  isFixed?: boolean;
}

export function readAt(graph: Graph, place: Place): Wire | Absent {
  const holder = holderOf(graph, place);
  const value = holder ? valueAt(holder, place.key) : ABSENT;
  return holder?.kind === 'set' && value !== ABSENT ? place.key : value;
}

/**
 * Sends the operations that an assignment would, and applies them to the page's objects like any context's. Assigning
 * instead would make objects for classes that the page may not have, and so would not know which fields to save.
 */
export function writeAt({ replica, encoder }: Context, place: Place, value: unknown): void {
  const { graph } = replica;
  encoder.finishDrafts();
  const holder = holderOf(graph, place);
  if (!holder || readAt(graph, place) === ABSENT) {
    throw new Error(`${place.path} is no longer there, so nothing was written.`);
  }
  if (holder === graph.stores.appStorage) checkStorable(place.key as string, value);
  const [wire] = encoder.encode([value], { placeOf: () => place.path });
  for (const operation of assignment(holder, place.key, wire)) replica.writeAndApply(operation);
  if (holder !== graph.stores.appStorage) replica.write([Op.Save, holder.id]);
}

function assignment(holder: Node, key: Wire, wire: Wire): Operation[] {
  const { id } = holder;
  if (holder instanceof List) return [[Op.Assign, id, [key as number], [wire], holder.indexOf(key as number, 0)]];
  if (holder.kind !== 'set') return [[Op.Set, id, key, wire]];
  const removal: Operation = [Op.Delete, id, key];
  return [removal, [Op.Set, id, wire, true]];
}

function holderOf(graph: Graph, { holder, list }: Place): Node | undefined {
  const node = graph.nodeOf(typeof holder === 'string' ? holder : readAt(graph, holder));
  const fits = list ? node === graph.nodeOf(list) : !(node instanceof List);
  return fits ? node : undefined;
}
