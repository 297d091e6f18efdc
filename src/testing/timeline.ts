import type { AppliedWrite, Change, History } from '../core/features/lost-updates/history.ts';
import { countOf, describeLostUpdate, describeWrite } from '../core/features/lost-updates/wording.ts';
import { Op, placeWritten } from '../core/graph/operations.ts';
import { findSetUp } from './set-up.ts';
import { usersSourceLine } from './source-line.ts';
import { type Line, shareTopic } from './timeline-line.ts';

const MAX_LINES = 30;
const MAX_EVENTS = 6;
const MAX_DELAYS = 6;
const MAX_LOCK_LINES = 6;
const LOST_UPDATES_EXPLAINED = 2;
const LINES_PER_EXPLANATION = 6;
const WRITES_PER_LINE = 2;
/** Source lines stand in a column, which one long text must not push off the screen. */
const MAX_TEXT_WIDTH = 64;

interface Row {
  who: string;
  text: string;
  source?: string;
}

/**
 * What happened in a run. Words and stacks are costly and have to be found at the time, while few lines are shown. So a
 * run is played twice: once to choose the lines, and once to word those.
 */
export class Timeline {
  readonly #lines: Line[] = [];
  /** How many lines there were at each rest. */
  readonly #rests = [0];
  readonly #setUp: ReadonlySet<number>;
  readonly #chosen: ReadonlySet<number>;
  /** For the chosen lines, by index. */
  readonly #rows = new Map<number, Row>();
  #isClosed = false;

  constructor(rehearsal?: Timeline) {
    this.#setUp = rehearsal ? findSetUp(rehearsal.#lines, rehearsal.#rests) : new Set();
    this.#chosen = rehearsal ? rehearsal.#choose(this.#setUp) : new Set();
  }

  /** Call while the code that reads or writes is on the stack. */
  access(line: Line, words: () => string): void {
    this.#add(line, words);
  }

  /** Nothing that has happened so far is still under way. */
  rest(): void {
    if (this.#rests.at(-1) !== this.length) this.#rests.push(this.length);
  }

  /** The run has failed. All that is still of interest is the fate of the writes that are under way. */
  close(): void {
    this.#isClosed = true;
  }

  event(who: string, text: string): void {
    this.#add({ kind: 'event', who, topics: [] }, () => text);
  }

  lock(who: string, name: string, text: string): void {
    this.#add({ kind: 'lock', who, topics: [`lock ${name}`] }, () => text);
  }

  delay(text: string): void {
    this.#add({ kind: 'delay', who: '', topics: [] }, () => text);
  }

  ordered({ graph }: History, change: Change, nameOf: (context: string) => string): void {
    const { context, writes, lostUpdates, isTransaction } = change;
    const topics = [...lostUpdates, ...writes.flatMap(({ operation }) => placeWritten(operation) ?? [])].map(
      ({ key }) => key,
    );
    if (writes.length) {
      this.#add({ kind: 'order', who: 'the hub', topics }, () => {
        const listed = writes
          .toSorted((a, b) => Number(isBookkeeping(a)) - Number(isBookkeeping(b)))
          .slice(0, WRITES_PER_LINE)
          .map((write) => describeWrite(graph, write));
        const rest = writes.length > WRITES_PER_LINE ? `; and ${writes.length - WRITES_PER_LINE} more` : '';
        const what = isTransaction ? `commits ${nameOf(context)}'s transaction` : `takes ${nameOf(context)}'s change`;
        return `${what}: ${listed.join('; ')}${rest}`;
      });
    }
    for (const lost of lostUpdates) {
      const line: Line = { kind: 'lost update', who: '!', topics: [lost.key], author: nameOf(context) };
      this.#add(line, () => `lost update: ${describeLostUpdate(graph, context, lost, nameOf)}`);
    }
  }

  toString(): string {
    const rows: Row[] = [];
    let skipped: Line[] = [];
    for (const [index, line] of this.#lines.entries()) {
      const row = this.#rows.get(index);
      if (row) {
        rows.push(row);
        continue;
      }
      skipped.push(line);
      const [isSetUp, next] = [this.#setUp.has(index), index + 1];
      if (next < this.length && !this.#rows.has(next) && this.#setUp.has(next) === isSetUp) continue;
      rows.push({ who: '…', text: isSetUp ? `${countOf(skipped.length, 'line')} of set-up` : describeGap(skipped) });
      skipped = [];
    }
    return tabulate(rows) || '  Nothing was read or written.';
  }

  get length(): number {
    return this.#lines.length;
  }

  #add(line: Line, words: () => string): void {
    const { kind, who } = line;
    if (this.#isClosed && kind !== 'order' && kind !== 'lost update') return;
    const index = this.#lines.push(line) - 1;
    if (!this.#chosen.has(index)) return;
    const hasSource = kind === 'read' || kind === 'write' || kind === 'lock';
    this.#rows.set(index, { who, text: words(), source: hasSource ? usersSourceLine() : undefined });
  }

  /** The first lost updates with what led to them, the last faults, delays and uses of locks, and the last writes. */
  #choose(setUp: ReadonlySet<number>): Set<number> {
    const lines = this.#lines;
    const indexes = [...lines.keys()].filter((index) => !setUp.has(index));
    const ofKind = (kind: Line['kind']): number[] => indexes.filter((index) => lines[index].kind === kind);
    const chosen = new Set([...ofKind('event').slice(-MAX_EVENTS), ...ofKind('delay').slice(-MAX_DELAYS)]);
    for (const index of ofKind('lock').slice(-MAX_LOCK_LINES)) chosen.add(index);
    for (const lost of ofKind('lost update').slice(0, LOST_UPDATES_EXPLAINED)) {
      const related = indexes.filter((index) => index <= lost && shareTopic(lines[index], lines[lost]));
      for (const index of related.slice(-LINES_PER_EXPLANATION - 1)) chosen.add(index);
    }
    const isWrite = (index: number): boolean => ['write', 'order', 'lock'].includes(lines[index].kind);
    // A scan makes many reads. The one that matters is most likely the last before a write, or before the failure.
    const isTelling = (index: number): boolean =>
      lines[index].kind === 'read' && (lines[index + 1]?.kind !== 'read' || lines[index + 1].who !== lines[index].who);
    const rest = indexes.length > MAX_LINES ? indexes.filter((index) => isWrite(index) || isTelling(index)) : indexes;
    while (rest.length && chosen.size < MAX_LINES) chosen.add(rest.pop() as number);
    return chosen;
  }
}

function tabulate(rows: Row[]): string {
  const whoWidth = Math.max(...rows.map(({ who }) => who.length));
  const textWidth = Math.max(
    ...rows.map(({ text, source }) => (source && text.length <= MAX_TEXT_WIDTH ? text.length : 0)),
  );
  return rows
    .map(
      ({ who, text, source }) =>
        `  ${who.padStart(whoWidth)}  ${source ? `${text.padEnd(textWidth)}  ${source}` : text}`,
    )
    .join('\n');
}

function describeGap(lines: Line[]): string {
  const lost = lines.filter(({ kind }) => kind === 'lost update').length;
  const noun = lines.every(({ kind }) => kind === 'read') ? 'more read' : 'more line';
  return countOf(lines.length, noun) + (lost ? `, with ${countOf(lost, 'lost update')}` : '');
}

function isBookkeeping({ operation, hasLost }: AppliedWrite): boolean {
  return hasLost || operation[0] === Op.Persist;
}
