/** What `inputFilter`, `type` and `maxLength` let into a text field. The page and the worker both apply it. */

import { InputType } from '../enums.ts';
import type { CallbackReference } from '../protocol.ts';
import { applyChange, type Edit, growth, splitsPair } from './edits.ts';

const ALLOWED = new Map<unknown, RegExp>([
  [InputType.Number, /\d/g],
  [InputType.NUMBER_PASSWORD, /\d/g],
  [InputType.NUMBER_DECIMAL, /[\d.]/g],
  [InputType.PhoneNumber, /[\d\s+*#()-]/g],
]);

/** The parts of a field that admission needs. */
export interface Gate {
  /** The arguments of an attribute. */
  all(attribute: string): unknown[];
  /** Calls a function among them. */
  send(event: string, refused: string): void;
}

/** The text that an edit may leave. What `inputFilter` has kept out goes to its callback. */
export function admitted(before: string, edit: Edit, gate: Gate): string {
  const [source, onError] = gate.all('inputFilter');
  const filter = pattern(source);
  const allowed = filter ?? ALLOWED.get(gate.all('type')[0]);
  const typed = applyChange(before, [edit]);
  let kept = allowed ? (typed.match(allowed) ?? []).join('') : typed;
  let refused = filter ? typed.replace(filter, '') : '';
  // A pattern with anchors matches nothing once one wrong character has been added.
  if (!kept && edit.text) [kept, refused] = [before, edit.text];
  const callback = (onError as Partial<CallbackReference> | undefined)?.$event;
  if (filter && refused && callback) gate.send(callback, refused);
  return shorten(kept, before, edit, Number.parseInt(String(gate.all('maxLength')[0]), 10));
}

/** Cuts only what the edit has added, so a text that the app has made too long can still be edited down. */
function shorten(text: string, before: string, edit: Edit, most: number): string {
  if (!(most >= 0 && text.length > most)) return text;
  const filteredOut = before.length + growth(edit) - text.length;
  const end = Math.max(edit.from, edit.from + edit.text.length - filteredOut);
  const cut = Math.max(edit.from, end - (text.length - most));
  return text.slice(0, splitsPair(text, cut) ? cut - 1 : cut) + text.slice(end);
}

function pattern(source: unknown): RegExp | undefined {
  try {
    return typeof source === 'string' && source ? new RegExp(source, 'g') : undefined;
  } catch {
    return undefined;
  }
}
