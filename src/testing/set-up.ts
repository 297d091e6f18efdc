/**
 * Finds the lines of a timeline that only prepare the race. Rests cut a run into stages (see `RestMarkingCalls`), and
 * set-up is the stages before the first with a race, a fault, a delay or a lock in it. A run without a race has no
 * set-up, since its failure may come from anywhere.
 */

import type { Wire } from '../core/graph/wire.ts';
import { type Line, shareTopic } from './timeline-line.ts';

/** Each costs a search of the timeline, and a long run may have thousands. */
const LOST_UPDATES_TRACED = 100;

/** `rests` has the number of lines at each rest, in order, starting with 0. Gives the indexes of the set-up's lines. */
export function findSetUp(lines: Line[], rests: number[]): Set<number> {
  const stageStartOf = (index: number): number => rests.findLast((rest) => rest <= index) as number;
  const contended = rests.find((rest, n) => isContended(lines.slice(rest, rests[n + 1])));
  const lost = [...lines.keys()].filter((index) => lines[index].kind === 'lost update').slice(0, LOST_UPDATES_TRACED);
  const staleReads = lost.map((index) => staleReadOf(lines, stageStartOf(index), index));
  const raceStart = Math.min(contended ?? Infinity, ...staleReads);
  if (raceStart === Infinity) return new Set();

  const disturbed = lines.findIndex(({ kind }) => kind === 'event' || kind === 'delay' || kind === 'lock');
  const setUp = new Set(
    lines.slice(0, stageStartOf(disturbed < 0 ? raceStart : Math.min(raceStart, disturbed))).keys(),
  );
  for (const index of originsOfLastReads(lines)) setUp.delete(index);
  return setUp;
}

/** Whether one context changes what another uses. */
function isContended(stage: Line[]): boolean {
  const uses = stage.filter(({ kind }) => kind === 'read' || kind === 'write' || kind === 'lock');
  const users = new Map<Wire, Set<string>>();
  for (const { who, topics } of uses) users.set(topics[0], (users.get(topics[0]) ?? new Set<string>()).add(who));
  return uses.some(({ kind, topics }) => kind !== 'read' && users.get(topics[0])?.size !== 1);
}

/** The read that a lost update rests on, which may be stages before its write. */
function staleReadOf(lines: Line[], stageStart: number, lost: number): number {
  const isAuthors = (kind: Line['kind'], line: Line): boolean =>
    line.kind === kind && line.who === lines[lost].author && shareTopic(line, lines[lost]);
  let index = stageStart;
  while (index < lost && !isAuthors('write', lines[index])) index++;
  while (index > 0 && !isAuthors('read', lines[index])) index--;
  return index;
}

/** The writes whose values the run has read last. It has most likely failed on one of those, race or no race. */
function originsOfLastReads(lines: Line[]): number[] {
  const end = lines.findLastIndex(({ kind }) => kind === 'read') + 1;
  const start = lines.findLastIndex(({ kind }, index) => index < end && kind !== 'read') + 1;
  // A default has no line of its own, only the hub's.
  const [writes, orders] = [lastOfEachTopic(lines, 'write', start), lastOfEachTopic(lines, 'order', start)];
  const origins: number[] = [];
  let origin: number | undefined;
  for (let index = start; index < end; index++) {
    const { topics, findsObject } = lines[index];
    // A field that was never written came with the object that was read before it.
    origin = writes.get(topics[0]) ?? orders.get(topics[0]) ?? origin;
    if (origin !== undefined && (!findsObject || index === end - 1)) origins.push(origin);
  }
  return origins;
}

function lastOfEachTopic(lines: Line[], kind: Line['kind'], end: number): Map<Wire, number> {
  const last = new Map<Wire, number>();
  for (const [index, line] of lines.slice(0, end).entries()) {
    if (line.kind === kind) for (const topic of line.topics) last.set(topic, index);
  }
  return last;
}
