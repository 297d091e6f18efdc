import type { AppliedWrite, Change, History } from '../core/features/lost-updates/history.ts';
import { countOf, describeLostUpdate, describeWrite } from '../core/features/lost-updates/wording.ts';
import { Op, placeWritten } from '../core/graph/operations.ts';
import type { Wire } from '../core/graph/wire.ts';

const MAX_LINES = 30;
const MAX_EVENTS = 6;
const MAX_DELAYS = 6;
const MAX_LOCK_LINES = 6;
const LOST_UPDATES_EXPLAINED = 2;
const LINES_PER_EXPLANATION = 6;
const WRITES_PER_LINE = 2;

interface Line {
  kind: 'read' | 'write' | 'order' | 'lock' | 'event' | 'delay' | 'lost update';
  who: string;
  /** The key or field that it is about. */
  topic: Wire;
  text: string | undefined;
}

/**
 * What happened in a run. Words are costly and have to be found at the time, while few lines are shown. So a run is
 * played twice: once to choose the lines, and once to word those.
 */
export class Timeline {
  readonly #lines: Line[] = [];
  readonly #chosen: ReadonlySet<number>;
  #isClosed = false;

  constructor(rehearsal?: Timeline) {
    this.#chosen = rehearsal ? rehearsal.#choose() : new Set();
  }

  access(kind: 'read' | 'write', who: string, topic: Wire, words: () => string): void {
    this.#add(kind, who, topic, words);
  }

  /** The run has failed. All that is still of interest is the fate of the writes that are under way. */
  close(): void {
    this.#isClosed = true;
  }

  event(who: string, text: string): void {
    this.#add('event', who, undefined, () => text);
  }

  lock(who: string, name: string, text: string): void {
    this.#add('lock', who, `lock ${name}`, () => text);
  }

  delay(text: string): void {
    this.#add('delay', '', undefined, () => text);
  }

  ordered({ graph }: History, change: Change, nameOf: (context: string) => string): void {
    const { context, writes, lostUpdates, isTransaction } = change;
    const topic = lostUpdates.length ? lostUpdates[0].key : placeWritten(writes[0].operation)?.key;
    if (writes.length) {
      this.#add('order', 'the hub', topic, () => {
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
      this.#add('lost update', '!', lost.key, () => `lost update: ${describeLostUpdate(graph, context, lost, nameOf)}`);
    }
  }

  toString(): string {
    const shown = this.#lines.filter(({ text }) => text !== undefined);
    const width = Math.max(1, ...shown.map(({ who }) => who.length));
    const rows: string[] = [];
    const add = (who: string, text: string): unknown => rows.push(`  ${who.padStart(width)}  ${text}`);
    let skipped: Line[] = [];
    const endGap = (): void => {
      if (skipped.length) add('…', describeGap(skipped));
      skipped = [];
    };
    for (const line of this.#lines) {
      if (line.text === undefined) {
        skipped.push(line);
      } else {
        endGap();
        add(line.who, line.text);
      }
    }
    endGap();
    return rows.join('\n') || '  Nothing was read or written.';
  }

  get length(): number {
    return this.#lines.length;
  }

  #add(kind: Line['kind'], who: string, topic: Wire, words: () => string): void {
    if (this.#isClosed && kind !== 'order' && kind !== 'lost update') return;
    this.#lines.push({ kind, who, topic, text: this.#chosen.has(this.#lines.length) ? words() : undefined });
  }

  /** The first lost updates with what led to them, the last faults, delays and uses of locks, and the last writes. */
  #choose(): Set<number> {
    const lines = this.#lines;
    const indexes = [...lines.keys()];
    const ofKind = (kind: Line['kind']): number[] => indexes.filter((index) => lines[index].kind === kind);
    const chosen = new Set([...ofKind('event').slice(-MAX_EVENTS), ...ofKind('delay').slice(-MAX_DELAYS)]);
    for (const index of ofKind('lock').slice(-MAX_LOCK_LINES)) chosen.add(index);
    for (const lost of ofKind('lost update').slice(0, LOST_UPDATES_EXPLAINED)) {
      const related = indexes.filter((index) => index <= lost && Object.is(lines[index].topic, lines[lost].topic));
      for (const index of related.slice(-LINES_PER_EXPLANATION - 1)) chosen.add(index);
    }
    const isWrite = (index: number): boolean => ['write', 'order', 'lock'].includes(lines[index].kind);
    // A scan makes many reads. The one that matters is most likely the last before a write, or before the failure.
    const isTelling = (index: number): boolean =>
      lines[index].kind === 'read' && (lines[index + 1]?.kind !== 'read' || lines[index + 1].who !== lines[index].who);
    const rest = lines.length > MAX_LINES ? indexes.filter((index) => isWrite(index) || isTelling(index)) : indexes;
    while (rest.length && chosen.size < MAX_LINES) chosen.add(rest.pop() as number);
    return chosen;
  }
}

function describeGap(lines: Line[]): string {
  const lost = lines.filter(({ kind }) => kind === 'lost update').length;
  const noun = lines.every(({ kind }) => kind === 'read') ? 'more read' : 'more line';
  return countOf(lines.length, noun) + (lost ? `, with ${countOf(lost, 'lost update')}` : '');
}

function isBookkeeping({ operation, hasLost }: AppliedWrite): boolean {
  return hasLost || operation[0] === Op.Persist;
}
