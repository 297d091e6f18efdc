/**
 * Left alone, each message takes a millisecond and everything happens in the order in which it was caused. A schedule
 * is the list of exceptions. Each names its event by lane and count, not by time, and so still applies when others are
 * taken out of the list.
 */

import type { Lane } from './browser/thread.ts';
import { STREAMS, seeded } from './seeded.ts';
import type { Faults } from './types.ts';

export type Disturbance = { kind: 'delay' | 'pause'; ms: number } | { kind: 'hub death' | 'disk error' };
export type ScheduleEntry = [event: string, disturbance: Disturbance];

export interface Schedule {
  /** For the lane's event of that number. */
  at(lane: Lane, number: number): Disturbance | undefined;
}

/** Less than a context waits for a dead hub's last messages. Two in a row still outlast a transaction's lease. */
const MAX_DELAY_MS = 40;
const PAUSES_MS = [20, 60, 200, 1000, 4000];
const STALLS_MS = [60, 500, 2500, 4000];

const nameOf = (lane: Lane, number: number): string => `${lane.name} ${number}`;

export function replaying(entries: ScheduleEntry[]): Schedule {
  const byEvent = new Map(entries);
  return { at: (lane, number) => (byEvent.size ? byEvent.get(nameOf(lane, number)) : undefined) };
}

/** Each seed also has its own temper, since some races need one late message and others need many. */
export class SeededSchedule implements Schedule {
  readonly entries: ScheduleEntry[] = [];
  readonly #random: () => number;
  readonly #faults: Faults;
  readonly #faultMakers: (() => Disturbance)[] = [];
  readonly #delayChance: number;
  readonly #longestDelayMs: number;
  readonly #diskErrorChance: number;
  /** On average. It grows with each fault, so that a long run gets some throughout and still ends. */
  #eventsPerFault: number;

  constructor(seed: number, faults: Faults) {
    this.#random = seeded(seed, STREAMS.schedule);
    this.#faults = faults;
    this.#delayChance = this.#oneOf([0.05, 0.2, 0.4, 0.7]);
    this.#longestDelayMs = this.#oneOf([3, 10, MAX_DELAY_MS]);
    this.#diskErrorChance = this.#oneOf([0, 0.1, 0.4]);
    this.#eventsPerFault = this.#oneOf([15, 30, 60, 150, 500]);
    if (faults.hubDeaths) this.#faultMakers.push(() => ({ kind: 'hub death' }));
    if (faults.pauses || faults.outages) this.#faultMakers.push(() => ({ kind: 'pause', ms: this.#oneOf(PAUSES_MS) }));
    if (faults.outages) this.#faultMakers.push(() => ({ kind: 'delay', ms: this.#oneOf(STALLS_MS) }));
  }

  at(lane: Lane, number: number): Disturbance | undefined {
    const disturbance = this.#fault(lane) ?? this.#delay(lane);
    if (disturbance) this.entries.push([nameOf(lane, number), disturbance]);
    return disturbance;
  }

  #fault({ kind }: Lane): Disturbance | undefined {
    const { diskErrors, outages } = this.#faults;
    const mayFail = kind === 'write' ? diskErrors : kind === 'read' && outages;
    if (mayFail && this.#random() < this.#diskErrorChance / (kind === 'read' ? 4 : 1)) return { kind: 'disk error' };
    if (!this.#faultMakers.length || this.#random() * this.#eventsPerFault >= 1) return undefined;
    this.#eventsPerFault *= 1.2;
    return this.#oneOf(this.#faultMakers)();
  }

  /** The order of the scenario's own steps matters most, and so is shuffled most. */
  #delay({ kind }: Lane): Disturbance | undefined {
    if (this.#random() >= (kind === 'step' ? 0.6 : this.#delayChance)) return undefined;
    return { kind: 'delay', ms: Math.floor((this.#longestDelayMs + 1) ** this.#random()) };
  }

  #oneOf<T>(choices: T[]): T {
    return choices[Math.floor(this.#random() * choices.length)];
  }
}
