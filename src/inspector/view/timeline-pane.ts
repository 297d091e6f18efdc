import { counted, formatNumber } from '../numbers.ts';
import type { LogEntry } from '../recording/change-log.ts';
import type { Recording } from '../recording/recording.ts';
import { Details } from './details.ts';
import { button, make, setAttributes, setText } from './dom.ts';
import { Lanes } from './lanes.ts';

/** The lanes, their controls, and the details of one change. */
export class TimelinePane {
  readonly element: HTMLElement;
  readonly #recording: Recording;
  readonly #changes = make('span', 'quiet change-count');
  readonly #lost = make('span', 'tag lost-count');
  readonly #pause = button('Pause', () => this.#setPaused(!this.#isPaused));
  readonly #previous = button('‹ Lost', () => this.#select(this.#lostUpdate(-1) ?? this.#selected));
  readonly #next = button('Lost ›', () => this.#select(this.#lostUpdate(1) ?? this.#selected));
  readonly #lanes = new Lanes((entry) => this.#select(entry));
  readonly #details = new Details();
  /** A copy of the log's, which stands still during a pause. */
  #entries: LogEntry[] = [];
  #selected: LogEntry | undefined;
  #isPaused = false;

  constructor(recording: Recording) {
    this.#recording = recording;
    this.#previous.ariaLabel = 'Previous lost update';
    this.#next.ariaLabel = 'Next lost update';
    const [latest, clear] = [button('Latest', () => this.#select(undefined)), button('Clear', () => this.#clear())];
    const actions = make('div', 'actions', this.#pause, clear);
    const guide = make('div', 'guide', legend(), make('div', 'actions', this.#previous, this.#next, latest));
    const bar = make('div', 'bar', make('h3', '', 'Timeline'), this.#changes, this.#lost, actions);
    this.element = make('div', 'pane timeline', bar, this.#lanes.element, guide, this.#details.element);
  }

  draw(): void {
    if (!this.#isPaused) this.#catchUp();
    const entries = this.#entries;
    setAttributes(this.#previous, { 'aria-disabled': !this.#lostUpdate(-1) });
    setAttributes(this.#next, { 'aria-disabled': !this.#lostUpdate(1) });
    this.#lanes.draw(entries, this.#recording.roster.all, this.#selected);
    this.#details.draw(this.#selected ?? entries.at(-1));
  }

  #catchUp(): void {
    const { entries, changes, lostUpdates } = this.#recording.log;
    this.#entries = [...entries];
    // A change that has merely grown too old stays selected, but not one that another panel has cleared away.
    const selected = this.#selected;
    if (selected && selected.number >= (entries[0]?.number ?? 0) && !entries.includes(selected)) {
      this.#selected = undefined;
    }
    const kept = entries.length < changes ? `last ${formatNumber(entries.length)} of ` : '';
    setText(this.#changes, kept + counted(changes, 'change'));
    setText(this.#lost, counted(lostUpdates, 'lost update'));
    setAttributes(this.#lost, { 'data-any': lostUpdates > 0 });
  }

  /** The nearest before or after the selected change. With none selected, the last or the first. */
  #lostUpdate(direction: -1 | 1): LogEntry | undefined {
    const from = this.#selected?.number ?? -direction * Infinity;
    const isBeyond = ({ number, lostUpdates }: LogEntry): boolean =>
      lostUpdates.count > 0 && (number - from) * direction > 0;
    return direction > 0 ? this.#entries.find(isBeyond) : this.#entries.findLast(isBeyond);
  }

  #select(entry: LogEntry | undefined): void {
    this.#selected = entry;
    this.draw();
    this.#lanes.reveal(entry);
  }

  #setPaused(isPaused: boolean): void {
    this.#catchUp();
    this.#isPaused = isPaused;
    setText(this.#pause, isPaused ? 'Resume' : 'Pause');
    this.draw();
  }

  #clear(): void {
    this.#recording.clear();
    this.#catchUp();
    this.#select(undefined);
  }
}

function legend(): HTMLElement {
  const kinds = { write: 'write', transaction: 'transaction', lost: 'lost update', victim: 'overwritten' };
  const samples = Object.entries(kinds).map(([kind, text]) => make('span', '', make('i', `mark ${kind}`), text));
  return make('div', 'legend quiet', ...samples);
}
