import type { PageAbility } from '../../core/ability/page/ability-instance.ts';
import type { Insides } from '../../core/ability/page/insides.ts';
import type { AppStatus } from '../../core/app/types.ts';
import { CONTEXT_LOCKS, contextOf } from '../../core/base/lock-names.ts';
import { ignore } from '../../core/base/waiting.ts';
import type { Names } from './presence.ts';

/** How many contexts that are not known to be alive stay on the list. */
const MAX_DEPARTED = 12;

/** A context, as the inspector knows it. */
export interface Participant {
  /** In the order of discovery. */
  readonly rank: number;
  readonly isHere: boolean;
  /** The hub's id for it, which an ability gets only as it joins. */
  context: string | undefined;
  name: string;
  state: string;
  isAlive: boolean;
  /** Set for an ability of this page, until it ends. */
  instance?: PageAbility;
}

/** The contexts of every tab: their names, and how they are doing. */
export class Roster {
  readonly all = new Set<Participant>();
  readonly #insides: Insides;
  readonly #onChange: () => void;
  readonly #page: Participant;
  readonly #byContext = new Map<string, Participant>();
  readonly #byInstance = new WeakMap<PageAbility, Participant>();
  readonly #tabNumbers = new WeakMap<Participant, number>();
  readonly #counts = new Map<string, number>();
  #ranks = 0;
  #tabs = 1;
  #isStopped = false;

  constructor(insides: Insides, onChange: () => void) {
    this.#insides = insides;
    this.#onChange = onChange;
    this.#page = this.#add('Page', true, insides.context.replica.id);
  }

  of(context: string): Participant {
    if (!this.#byContext.has(context)) this.#followInstances();
    return this.#byContext.get(context) ?? this.#add(this.#numbered('Context'), false, context);
  }

  ownNames(): Names {
    const own = [...this.all].filter(({ isHere, isAlive, context }) => isHere && isAlive && context);
    return own.map(({ context, name }) => [context as string, name]);
  }

  survey({ state, mode }: AppStatus, otherTabs: Map<string, Names>): void {
    this.#isStopped = state === 'stopped';
    this.#setState(this.#page, state === 'connected' ? 'running' : state, !this.#isStopped);
    this.#followInstances();
    if (this.#isStopped) {
      this.#markOthers([], 'unknown');
      return;
    }
    const named = [...otherTabs].flatMap(([page, names]) => this.#label(page, names));
    // Without Web Locks the question would be a broadcast, which evicts pages from the back/forward cache.
    if (mode === 'no-locks') this.#markOthers(named, 'unknown');
    else this.#insides.platform.locks.held(CONTEXT_LOCKS).then((locks) => this.#followLocks(locks), ignore);
  }

  #followInstances(): void {
    for (const instance of this.#insides.instances) {
      const participant = this.#byInstance.get(instance) ?? this.#addAbility(instance);
      participant.state = instance.isTerminating ? 'terminating' : instance.state;
      participant.context = instance.context;
      if (instance.context) this.#byContext.set(instance.context, participant);
    }
  }

  #addAbility(instance: PageAbility): Participant {
    const participant = this.#add(this.#numbered(instance.handle.name), true, undefined);
    participant.instance = instance;
    this.#byInstance.set(instance, participant);
    instance.handle.ended.then(({ how }) => {
      this.#setState(participant, `ended: ${how}`, false);
      participant.instance = undefined;
      this.#onChange();
    });
    return participant;
  }

  #label(page: string, names: Names): string[] {
    const owner = this.of(page);
    const tab = this.#tabNumbers.get(owner) ?? ++this.#tabs;
    this.#tabNumbers.set(owner, tab);
    for (const [context, name] of names) this.of(context).name = `Tab ${tab}: ${name}`;
    return names.map(([context]) => context);
  }

  #followLocks(locks: string[]): void {
    if (this.#isStopped) return;
    const living = locks.map(contextOf);
    // An ability takes its lock before it tells the page its id, and would pass for another tab's.
    const isAnyJoining = [...this.#insides.instances].some(({ context, state }) => !context && state === 'starting');
    if (!isAnyJoining) for (const context of living) this.of(context);
    // A page in the back/forward cache holds no lock, and may yet return.
    this.#markOthers(living, 'gone');
    this.#onChange();
  }

  #markOthers(living: string[], stateOfRest: string): void {
    for (const participant of [...this.all]) {
      const isAlive = living.includes(participant.context as string);
      if (!participant.isHere) this.#setState(participant, isAlive ? 'running' : stateOfRest, isAlive);
    }
    const departed = [...this.all].filter((each) => !each.isAlive && each !== this.#page);
    for (const participant of departed.slice(0, -MAX_DEPARTED)) {
      this.all.delete(participant);
      this.#byContext.delete(participant.context as string);
    }
  }

  #setState(participant: Participant, state: string, isAlive: boolean): void {
    // The last to depart is the last to be forgotten.
    if (participant.isAlive && !isAlive && this.all.delete(participant)) this.all.add(participant);
    participant.state = state;
    participant.isAlive = isAlive;
  }

  #add(name: string, isHere: boolean, context: string | undefined): Participant {
    const participant: Participant = { rank: this.#ranks++, isHere, context, name, state: 'running', isAlive: true };
    this.all.add(participant);
    if (context) this.#byContext.set(context, participant);
    return participant;
  }

  #numbered(name: string): string {
    const count = (this.#counts.get(name) ?? 0) + 1;
    this.#counts.set(name, count);
    return `${name} #${count}`;
  }
}

export function inListOrder(participants: Iterable<Participant>): Participant[] {
  return [...participants].sort((a, b) => Number(b.isHere) - Number(a.isHere) || a.rank - b.rank);
}
