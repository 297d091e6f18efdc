import { formatNumber, formatTime } from '../numbers.ts';
import type { Excerpt, LogEntry } from '../recording/change-log.ts';
import { make, setAttributes } from './dom.ts';

const GAP = 'The page had to join the hub again before this change, and may have missed others.';

/** What one change did. */
export class Details {
  readonly element = make('div', 'details', ...contentOf(undefined));
  #shown: LogEntry | undefined;

  constructor() {
    setAttributes(this.element, { role: 'group', 'aria-label': 'Details of the change', tabindex: 0 });
  }

  draw(entry: LogEntry | undefined): void {
    if (entry !== this.#shown) this.element.replaceChildren(...contentOf(entry));
    this.#shown = entry;
  }
}

function contentOf(entry: LogEntry | undefined): HTMLElement[] {
  if (!entry) return [make('p', 'quiet', 'No changes yet.')];
  const { number, author, isTransaction, at } = entry;
  const title = `${formatNumber(number)}. ${isTransaction ? 'Transaction' : 'Write'} by ${author.name}`;
  return [
    make('p', '', make('b', '', title), ' ', make('span', 'quiet', formatTime(at))),
    ...(entry.followsGap ? [make('p', 'quiet', GAP)] : []),
    ...linesOf(entry.lostUpdates, (line) => make('p', 'problem', make('b', '', 'Lost update: '), `${line}.`)),
    ...linesOf(entry.writes, (line) => make('code', '', line)),
  ];
}

function linesOf({ lines, count }: Excerpt, show: (line: string) => HTMLElement): HTMLElement[] {
  const rest = count - lines.length;
  return [...lines.map(show), ...(rest ? [make('p', 'quiet', `and ${formatNumber(rest)} more`)] : [])];
}
