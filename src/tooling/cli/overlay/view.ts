/** The overlay of `arkstage dev`. This file runs in the page. */

import type { ExcerptLine } from '../../excerpt.ts';

export interface Fault {
  /** Left out if the error names no file. */
  place?: string;
  reason: string;
  excerpt: ExcerptLine[];
}

const STYLE = `[data-faults] {
  box-sizing: border-box;
  width: min(960px, 100vw - 24px);
  max-width: none;
  margin-top: 5vh;
  padding: 20px 24px;
  border: 0;
  border-top: 6px solid var(--fault);
  border-radius: 8px;
  outline: 0;
  font: 15px/1.5 system-ui, sans-serif;
  --fault: #e5484d;
  &::backdrop { background: #0008; }
  & p { margin: 0 0 12px; white-space: pre-wrap; overflow-wrap: anywhere; }
  & b { display: block; }
  & pre { margin: 0 0 20px; padding: 12px; overflow-x: auto; border-radius: 6px; background: #8882; }
  & pre, & b { font-family: ui-monospace, Menlo, Consolas, monospace; font-size: 14px; }
  & pre > div { width: max-content; }
  & pre > div:has(mark) { padding-bottom: 1em; font-weight: bold; }
  & pre span { opacity: 0.65; user-select: none; }
  & mark { position: relative; background: #e5484d55; color: inherit; }
  & mark::after { content: '^'; position: absolute; inset: 100% 0 auto; color: var(--fault); text-align: center; }
  & form { display: flex; gap: 16px; align-items: center; justify-content: space-between; }
  & button { padding: 4px 16px; font: inherit; }
}`;

/** Replaces the faults that are showing. */
export function showFaults(faults: Fault[]): void {
  document.querySelector('[data-faults]')?.remove();
  if (!faults.length) return;
  const footer = create('form', 'The page reloads when you save a file.', create('button', 'Close'));
  footer.method = 'dialog';
  const dialog = create('dialog', create('style', STYLE), ...faults.flatMap(nodesOf), footer);
  dialog.toggleAttribute('data-faults');
  Object.assign(dialog, { role: 'alertdialog', ariaLabel: 'Faults in the project', tabIndex: -1 });
  dialog.onclose = () => dialog.remove();
  document.body.append(dialog);
  dialog.showModal();
  // The button would have the focus, and would scroll the first fault out of sight.
  dialog.focus();
  dialog.scrollTop = 0;
  for (const mark of dialog.querySelectorAll('mark')) scrollTo(mark);
}

function nodesOf({ place, reason, excerpt }: Fault): HTMLElement[] {
  const message = create('p', place ? create('b', `${place}: `) : '', reason);
  const digits = String(excerpt.at(-1)?.number).length;
  const rows = excerpt.map((line) =>
    create('div', create('span', `${String(line.number).padStart(digits)} | `), ...marked(line)),
  );
  return rows.length ? [message, create('pre', ...rows)] : [message];
}

/** The caret hangs from its character, since no count of spaces matches the width of every script in every font. */
function marked({ text, caret }: ExcerptLine): (string | Node)[] {
  if (caret === undefined) return [text];
  const [character = ' '] = text.slice(caret);
  return [text.slice(0, caret), create('mark', character), text.slice(caret + character.length)];
}

function scrollTo(mark: HTMLElement): void {
  const excerpt = mark.closest('pre') as HTMLElement;
  const offset = mark.getBoundingClientRect().right - excerpt.getBoundingClientRect().left;
  if (offset > excerpt.clientWidth) excerpt.scrollLeft = offset - excerpt.clientWidth / 2;
}

function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  ...children: (string | Node)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}
