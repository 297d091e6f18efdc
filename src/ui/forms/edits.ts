/**
 * How a text field in the page and its unit in the worker agree on one text.
 *
 * The worker's order is the true one. It takes keys and submits as they were typed, and a text that the app sets
 * counts from the moment when it is set. Each side applies its own changes at once, sends them as ranges, and rebases
 * what arrives over those that the other side had not seen (operational transformation). So the app only ever replaces
 * text that it has heard of, and a key that was on its way lands where it was typed.
 */

/** Offsets count UTF-16 code units, as the DOM's do. */
export interface Range {
  from: number;
  to: number;
}

/** Replaces a range. The user makes one with each key, paste or finished composition. */
export interface Edit extends Range {
  text: string;
}

/** What the app does to a text in one step. The edits are in order, and all refer to the text before it. */
export type Change = Edit[];

/** The attribute `progress`, which the worker sends after each edit and change. It makes earlier ones obsolete. */
export interface Progress {
  /** How many of the user's edits the worker has applied. */
  heard: number;
  /** How many changes the app has made. */
  made: number;
  /** The last of those, which the field has not acknowledged, rebased over the edits that have been heard. */
  unseen: Change[];
  /** The outcome, for a field that has yet to be drawn. */
  text: string;
}

/** The arguments of the event `edit`. With no edit, it only acknowledges the app's first `seen` changes. */
export type EditEvent = [seen: number, edit?: Edit];

export function applyChange(before: string, change: Change): string {
  const parts = change.map(({ from, text }, index) => before.slice(change[index - 1]?.to ?? 0, from) + text);
  return parts.join('') + before.slice(change.at(-1)?.to ?? 0);
}

/** How much longer it makes a text. */
export function growth({ from, to, text }: Edit): number {
  return text.length - (to - from);
}

/**
 * Takes a series of changes and an edit that start from the same text. Returns the changes as they apply after the
 * edit, and the edit as it applies after the changes. Both ways lead to the same text.
 */
export function rebase(changes: Change[], edit: Edit): [Change[], Edit] {
  let moved = edit;
  const rebased = changes.map((change) => {
    const rest = around(change, moved);
    moved = { ...follow(moved, change), text: edit.text };
    return rest;
  });
  return [rebased, moved];
}

/** Where a range is after a change. It takes in what is put inside it, but not what is put at its ends. */
export function follow(range: Range, change: Change): Range {
  let { from, to } = range;
  for (const each of change) {
    if (each.to <= range.from) {
      from += growth(each);
      to += growth(each);
    } else if (each.from < range.from) {
      from += each.from + each.text.length - range.from;
      to += each.from + each.text.length - Math.min(each.to, range.to);
    } else if (each.from < range.to) {
      to += each.to <= range.to ? growth(each) : each.from - range.to;
    }
  }
  return { from, to };
}

/** What is left of a change once the user has replaced a range. */
function around(change: Change, edit: Edit): Change {
  const behind = (from: number, to: number, text: string): Edit => ({
    from: Math.max(from, edit.to) + growth(edit),
    to: to + growth(edit),
    text,
  });
  return change.flatMap(({ from, to, text }) => {
    if (to <= edit.from) return [{ from, to, text }];
    const isInFront = from < edit.from;
    const front = isInFront ? [{ from, to: edit.from, text }] : [];
    return from >= edit.to || to > edit.to ? [...front, behind(from, to, isInFront ? '' : text)] : front;
  });
}

/** Whether an offset is in the middle of a surrogate pair. */
export function splitsPair(text: string, offset: number): boolean {
  return (text.codePointAt(offset - 1) ?? 0) > 0xffff;
}
