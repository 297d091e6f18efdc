import type { NoteView } from '../ability/view.ts';
import { find, fromTemplate, setText } from './dom.ts';

/** Keeps each note's row from one view to the next, so that a change elsewhere does not take the focus away. */
export function drawNotes(list: HTMLElement, notes: NoteView[], onTick: (id: string, done: boolean) => void): void {
  const rows = new Map([...list.querySelectorAll('li')].map((row) => [row.dataset.id, row]));
  for (const [id, row] of rows) if (!notes.some((note) => note.id === id)) row.remove();

  for (const [index, { id, text, done }] of notes.entries()) {
    const row = rows.get(id) ?? newRow(id, onTick);
    setText(find(row, 'span'), text);
    find<HTMLInputElement>(row, 'input').checked = done;
    if (list.children[index] !== row) list.insertBefore(row, list.children[index] ?? null);
  }
}

function newRow(id: string, onTick: (id: string, done: boolean) => void): HTMLElement {
  const row = find(fromTemplate('note'), 'li');
  const box = find<HTMLInputElement>(row, 'input');
  row.dataset.id = id;
  box.addEventListener('change', () => onTick(id, box.checked));
  return row;
}
