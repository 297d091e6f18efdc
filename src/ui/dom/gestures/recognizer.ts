import { number } from '../values.ts';
import type { Contact, Phase } from './contact.ts';
import { toolOf } from './events.ts';

/**
 * - `possible`: it is watching the fingers. It is in this state again after its gesture has ended.
 * - `pending`: it has seen a part, such as the first of two taps, and those after it have to wait.
 * - `ready`: it has seen its gesture, and waits to be granted or rejected.
 * - `active`: it has been granted, and its gesture goes on.
 * - `failed`: it is out of the contest.
 */
export type State = 'possible' | 'pending' | 'ready' | 'active' | 'failed';

/** Recognises one gesture, or a group of them, in one contest. */
export interface Recognizer {
  readonly state: State;
  /** The single gestures in it. */
  readonly leaves: Leaf[];
  feed(phase: Phase, contact: Contact): void;
  /** Brings a group's state up to date with its members'. */
  review(): void;
  /** For one that is ready. */
  grant(): void;
  /** `isCancelled` if the system has taken the fingers away. */
  reject(isCancelled?: boolean): void;
}

/** What a recogniser is made with. */
export interface Setup {
  element: Element;
  /** Its options, under ArkUI's names. */
  given: Record<string, unknown>;
  /** Calls a callback such as `onAction`. `latest` is the finger that was last heard of. */
  tell(callback: string, details: object, fingers: readonly Contact[], latest?: Contact): void;
  /** Has the contest look again, after a change that no finger has caused. */
  settle(): void;
}

/** The time in which the next tap, or the next part of a sequence, has to begin. */
export const NEXT_PRESS_MS = 300;

const MAX_FINGERS = 10;

/** The recogniser of a single gesture. It hears only of the fingers that came down on its element. */
export abstract class Leaf implements Recognizer {
  state: State = 'possible';
  hasWon = false;
  /** Whether the next gesture of a sequence goes on with its fingers. */
  readonly handsOver: boolean = false;
  protected readonly setup: Setup;
  /** One that is being lifted is still listed. */
  protected fingers: Contact[] = [];
  #latest: Contact | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(setup: Setup) {
    this.setup = setup;
  }

  get leaves(): Leaf[] {
    return [this];
  }

  get fingersNeeded(): number {
    const count = Math.trunc(this.option('fingers', 1));
    return count >= 1 && count <= MAX_FINGERS ? count : 1;
  }

  takes(contact: Contact): boolean {
    const tools = this.setup.given.allowedTypes;
    const isAllowed = !Array.isArray(tools) || !tools.length || tools.includes(toolOf(contact.down));
    return this.state !== 'failed' && isAllowed && contact.path.includes(this.setup.element);
  }

  feed(phase: Phase, contact: Contact): void {
    if (phase === 'down' && this.takes(contact)) this.fingers.push(contact);
    if (!this.fingers.includes(contact)) return;
    this.#latest = contact;
    if (this.state !== 'failed' && this.state !== 'ready') this.hear(phase, contact);
    if (phase === 'up') this.fingers = this.fingers.filter((each) => each !== contact);
  }

  review(): void {}

  grant(): void {
    this.hasWon = true;
    this.state = 'possible';
    this.begin();
  }

  reject(): void {
    if (this.state === 'active') this.tell('onActionCancel');
    this.state = 'failed';
    this.stopTimer();
  }

  protected abstract hear(phase: Phase, contact: Contact): void;

  /** Tells that the gesture has been recognised. One that goes on makes itself active. */
  protected abstract begin(): void;

  /** The fields of an event that are particular to this kind of gesture. */
  protected details(): object {
    return {};
  }

  protected get hasItsFingers(): boolean {
    const surplus = this.fingers.length - this.fingersNeeded;
    return this.setup.given.isFingerCountLimited === true ? surplus === 0 : surplus >= 0;
  }

  /** An option that has to be above 0. */
  protected option(name: string, standard: number): number {
    const value = number(this.setup.given[name]) ?? 0;
    return value > 0 ? value : standard;
  }

  protected tell(callback: string, fingers: readonly Contact[] = this.fingers): void {
    this.setup.tell(callback, this.details(), fingers, this.#latest);
  }

  /** Ends a gesture that goes on, if the finger that is being lifted leaves it too few. */
  protected endIfLetGo(): void {
    if (this.state !== 'active' || this.fingers.length > this.fingersNeeded) return;
    this.tell('onActionEnd');
    this.state = 'possible';
  }

  /** Replaces the timer that was set before. */
  protected after(ms: number, run: () => void): void {
    this.stopTimer();
    this.#timer = setTimeout(() => {
      run();
      this.setup.settle();
    }, ms);
  }

  protected stopTimer(): void {
    clearTimeout(this.#timer);
  }
}
