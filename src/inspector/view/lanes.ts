import type { LogEntry } from '../recording/change-log.ts';
import { inListOrder, type Participant } from '../recording/roster.ts';
import { make, setAttributes } from './dom.ts';
import { KeyedList } from './keyed-list.ts';
import { COLUMN_WIDTH, type LaneItem, laneOf, type MarkItem, markId, NAME_WIDTH } from './lane.ts';

/** Columns drawn beyond each edge. */
const OVERSCAN = 8;

/** A lane for each context and a column for each change, in the hub's order. Only the columns in view are drawn. */
export class Lanes {
  readonly element = make('div', 'lanes');
  readonly #select: (entry: LogEntry | undefined) => void;
  readonly #list = new KeyedList(
    this.element,
    (_: LaneItem) => laneOf(this.#select),
    ({ participant }) => participant,
  );
  #entries: LogEntry[] = [];
  #participants: Participant[] = [];
  #selected: LogEntry | undefined;
  #isAtEnd = true;

  constructor(select: (entry: LogEntry | undefined) => void) {
    const { element } = this;
    this.#select = select;
    setAttributes(element, { role: 'listbox', tabindex: 0, 'aria-label': 'Changes', 'aria-orientation': 'horizontal' });
    element.onkeydown = (event) => this.#press(event);
    element.onscroll = () => {
      this.#isAtEnd = element.scrollLeft + element.clientWidth > element.scrollWidth - COLUMN_WIDTH;
      this.#drawMarks();
    };
  }

  draw(entries: LogEntry[], known: Iterable<Participant>, selected: LogEntry | undefined): void {
    const { element } = this;
    const dropped = (entries[0]?.number ?? 0) - (this.#entries[0]?.number ?? 0);
    const left = element.scrollLeft - dropped * COLUMN_WIDTH;
    const living = [...known].filter(({ isAlive }) => isAlive);
    this.#entries = entries;
    this.#selected = selected;
    this.#participants = inListOrder(new Set([...living, ...entries.map(({ author }) => author)]));
    element.style.setProperty('--columns', String(entries.length));
    const isFollowing = this.#isAtEnd && !selected;
    if (isFollowing || dropped) element.scrollLeft = isFollowing ? element.scrollWidth : left;
    this.#drawMarks();
  }

  /** With no entry, goes to the end and stays there. */
  reveal(entry: LogEntry | undefined): void {
    const { element } = this;
    const room = element.clientWidth - NAME_WIDTH - COLUMN_WIDTH;
    const left = entry ? this.#entries.indexOf(entry) * COLUMN_WIDTH : element.scrollWidth;
    if (left < element.scrollLeft || left > element.scrollLeft + room) element.scrollLeft = left - room / 2;
    if (!entry) this.#isAtEnd = true;
    this.#drawMarks();
    const lane = this.#list.views.get(entry?.author)?.element;
    if (!lane) return;
    const lowest = lane.offsetTop + lane.offsetHeight - element.clientHeight;
    element.scrollTop = Math.min(Math.max(element.scrollTop, lowest), lane.offsetTop);
  }

  #drawMarks(): void {
    const { scrollLeft, clientWidth } = this.element;
    const selected = this.#selected;
    const start = Math.max(0, Math.floor(scrollLeft / COLUMN_WIDTH) - OVERSCAN);
    const end = Math.min(this.#entries.length, Math.ceil((scrollLeft + clientWidth) / COLUMN_WIDTH) + OVERSCAN);
    const victims = (selected ?? this.#entries.at(-1))?.victims ?? [];
    const marks = new Map(this.#participants.map((participant) => [participant, [] as MarkItem[]]));
    let active: string | undefined;
    for (let column = start; column < end; column++) {
      const entry = this.#entries[column];
      const isSelected = entry === selected;
      marks.get(entry.author)?.push({ entry, column, isSelected, isVictim: victims.includes(entry.key) });
      if (isSelected) active = markId(entry);
    }
    this.#list.draw(Array.from(marks, ([participant, own]) => ({ participant, marks: own })));
    setAttributes(this.element, { 'aria-activedescendant': active });
  }

  #press(event: KeyboardEvent): void {
    const last = this.#entries.length - 1;
    const at = this.#selected ? this.#entries.indexOf(this.#selected) : last + 1;
    const targets: Record<string, number> = { ArrowLeft: at - 1, ArrowRight: at + 1, Home: 0, End: last };
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === 'Escape') this.#select(undefined);
    else if (event.key in targets) this.#select(this.#entries[Math.max(0, Math.min(targets[event.key], last))]);
    else return;
    event.preventDefault();
  }
}
