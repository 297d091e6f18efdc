/** Turns the edits of objects into the changes that an app gets. */

import { ABSENT, isObject } from '../../base/identity.ts';
import { narrow, tokenOf } from '../../binding/recording/gaps.ts';
import type { Edit, EntryEdit, Mirror, Slot } from '../../binding/recording/mirror.ts';
import type { Reach } from '../../binding/recording/reach.ts';
import { Paths, stepOf } from './paths.ts';

/** One change under the target of `watchChanges`. */
export interface Change {
  kind: 'add' | 'update' | 'remove';
  /** The field names, indexes, Map keys and Set members that lead from the target to the place. */
  path: unknown[];
  /** Undefined for an addition. An object is the live one, and not a copy. */
  before: unknown;
  /** Undefined for a removal. An object is the live one, and not a copy. */
  now: unknown;
  /** Whether this context made the change. */
  isLocal: boolean;
}

/** Whether this context was the last to write to that place of the object. */
export type IsLocal = (mirror: Mirror, place: unknown) => boolean;

/** The changes in an order in which they can be applied. */
export function describeEdits(reach: Reach, edits: Edit[], isLocal: IsLocal): Change[] {
  // These slots are reported with their whole value, so changes under them are left out.
  const fresh = new Set<Slot>();
  const described = edits
    .filter(({ mirror }) => mirror.isAttached)
    .map((edit): [Mirror, Change[]] => [edit.mirror, describeEdit(edit, fresh, isLocal)])
    .filter(([, changes]) => changes.length);
  const paths = new Paths(reach, fresh);
  const placed: [unknown[], Change[]][] = [];
  for (const [mirror, changes] of described) {
    const found = paths.to(mirror);
    if (!found) {
      const { view } = reach.root.observable;
      const areLocal = described.every(([, all]) => all.every((each) => each.isLocal));
      return [change([], view, view, areLocal)];
    }
    for (const path of found) placed.push([path, changes]);
  }
  // A path has the present indexes, so it holds only after the changes to the arrays that it passes.
  return placed
    .sort(([a], [b]) => a.length - b.length)
    .flatMap(([path, changes]) => changes.map((each) => ({ ...each, path: [...path, ...each.path] })));
}

/** The paths of the result start at the edited object. */
function describeEdit(edit: Edit, fresh: Set<Slot>, isLocal: IsLocal): Change[] {
  if (edit.gaps.length) return describeItems(edit, fresh, isLocal);
  for (const { slot } of edit.entries) fresh.add(slot);
  return edit.entries.map((entry) => describeEntry(entry, isLocal(edit.mirror, entry.slot.key)));
}

function describeEntry({ slot, before, now }: EntryEdit, isLocal: boolean): Change {
  const { observable } = slot.holder;
  if (observable.kind === 'date') return change([], new Date(before as number), new Date(now as number), isLocal);
  if (observable.kind === 'opaque') return change([], before, observable.raw, isLocal);
  return change([stepOf(slot)], observable.expose(before, slot.key), observable.expose(now, slot.key), isLocal);
}

/** Removals come first, and a move is a removal and an addition. So a listener that goes by ids never loses an item. */
function describeItems({ mirror, gaps: edited }: Edit, fresh: Set<Slot>, isLocal: IsLocal): Change[] {
  const tokenFor = ({ value }: Slot): unknown => tokenOf(value);
  const gaps = edited.flatMap((gap) => narrow(gap, tokenFor));
  const left = new Set(gaps.flatMap(({ gone }) => gone.map(tokenFor)));
  const arrived = new Set(gaps.flatMap(({ items }) => items.map(tokenFor)));
  const hasMoved = (slot: Slot): boolean =>
    isObject(slot.value) && left.has(tokenFor(slot)) && arrived.has(tokenFor(slot));
  const at = (index: number, before: Slot | undefined, now: Slot | undefined): Change => {
    const [was, is] = [before, now].map((slot) => (slot ? mirror.observable.expose(slot.value) : ABSENT));
    return change([index], was, is, isLocal(mirror, tokenFor((now ?? before) as Slot)));
  };
  const removals: Change[] = [];
  const rest: Change[] = [];
  for (const { was, start, gone, items } of gaps) {
    const isReplacement = gone.length === items.length && !gone.some(hasMoved) && !items.some(hasMoved);
    if (!isReplacement) for (const [n, slot] of gone.entries()) removals.push(at(was + n, slot, undefined));
    for (const [n, slot] of items.entries()) {
      fresh.add(slot);
      rest.push(at(start + n, isReplacement ? gone[n] : undefined, slot));
    }
  }
  return removals.reverse().concat(rest);
}

function change(path: unknown[], before: unknown, now: unknown, isLocal: boolean): Change {
  if (before === ABSENT) return { kind: 'add', path, before: undefined, now, isLocal };
  if (now === ABSENT) return { kind: 'remove', path, before, now: undefined, isLocal };
  return { kind: 'update', path, before, now, isLocal };
}
