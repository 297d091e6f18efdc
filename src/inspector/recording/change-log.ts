import type { Clock } from '../../core/base/platform.ts';
import type { Change } from '../../core/features/lost-updates/history.ts';
import { describeLostUpdate, describeWrite } from '../../core/features/lost-updates/wording.ts';
import type { Graph } from '../../core/graph/graph.ts';
import { PathIndex } from './path-index.ts';
import type { Participant, Roster } from './roster.ts';

const MAX_ENTRIES = 5000;
const MAX_CHARACTERS = 2_000_000;
/** Of one change's writes, and again of its lost updates. */
const MAX_LINES = 12;
const MAX_LINE_LENGTH = 300;

/** Some of a change's parts in words, and how many there were in all. */
export interface Excerpt {
  lines: string[];
  count: number;
}

/** A change in words. They are chosen at once, since the objects that it names go on changing, or are collected. */
export interface LogEntry {
  /** Its place in the order, from 1. */
  number: number;
  at: number;
  author: Participant;
  isTransaction: boolean;
  /** The page had to join again before this, and may have missed changes. */
  followsGap: boolean;
  writes: Excerpt;
  lostUpdates: Excerpt;
  /** The history's name for it, and for the changes that it overwrote unseen. */
  key: number;
  victims: number[];
}

/** The latest changes, within a bound on their number and one on their size. */
export class ChangeLog {
  entries: LogEntry[] = [];
  /** These two also count what has been dropped. */
  changes = 0;
  lostUpdates = 0;
  readonly #roster: Roster;
  readonly #clock: Clock;
  readonly #paths = new PathIndex();
  #characters = 0;
  #hasGap = false;

  constructor(roster: Roster, clock: Clock) {
    this.#roster = roster;
    this.#clock = clock;
  }

  add(graph: Graph, { context, number, isTransaction, writes, lostUpdates }: Change): void {
    const { pathOf } = this.#paths;
    const nameOf = (id: string): string => this.#roster.of(id).name;
    const entry: LogEntry = {
      number: ++this.changes,
      at: this.#clock.now(),
      author: this.#roster.of(context),
      isTransaction,
      followsGap: this.#hasGap,
      writes: excerpt(writes, (write) => describeWrite(graph, write, pathOf)),
      lostUpdates: excerpt(lostUpdates, (lost) => describeLostUpdate(graph, context, lost, nameOf, pathOf)),
      key: number,
      victims: lostUpdates.slice(0, MAX_LINES).flatMap(({ victim }) => victim?.number ?? []),
    };
    this.#hasGap = false;
    this.lostUpdates += lostUpdates.length;
    this.entries.push(entry);
    this.#characters += lengthOf(entry);
    while (this.entries.length > MAX_ENTRIES || this.#characters > MAX_CHARACTERS) {
      this.#characters -= lengthOf(this.entries.shift() as LogEntry);
    }
  }

  noteGap(): void {
    this.#hasGap = true;
  }

  clear(): void {
    this.entries = [];
    this.changes = this.lostUpdates = this.#characters = 0;
  }
}

function excerpt<T>(parts: T[], describe: (part: T) => string): Excerpt {
  return { lines: parts.slice(0, MAX_LINES).map((part) => shorten(describe(part))), count: parts.length };
}

/** Joining makes a copy. A mere slice would keep the whole line in memory. */
function shorten(line: string): string {
  if (line.length <= MAX_LINE_LENGTH) return line;
  return [...line.slice(0, MAX_LINE_LENGTH / 2), '…', ...line.slice(-MAX_LINE_LENGTH / 2)].join('');
}

function lengthOf({ writes, lostUpdates }: LogEntry): number {
  return [...writes.lines, ...lostUpdates.lines].reduce((sum, line) => sum + line.length, 0);
}
