/** The three modes of a GestureGroup. The gestures of nested components are put into such groups too. */

import type { Contact, Phase } from './contact.ts';
import { type Leaf, NEXT_PRESS_MS, type Recognizer, type Setup, type State } from './recognizer.ts';

abstract class Group implements Recognizer {
  state: State = 'possible';
  readonly leaves: Leaf[];
  protected readonly members: Recognizer[];
  /** Only a group that the app has made has one. */
  protected readonly setup: Setup | undefined;
  protected isGranted = false;

  constructor(members: Recognizer[], setup?: Setup) {
    this.members = members;
    this.setup = setup;
    this.leaves = members.flatMap(({ leaves }) => leaves);
  }

  feed(phase: Phase, contact: Contact): void {
    for (const member of this.members) member.feed(phase, contact);
  }

  review(): void {
    if (this.state !== 'failed') this.state = this.stateNow();
  }

  grant(): void {
    this.isGranted = true;
    this.review();
  }

  reject(isCancelled = false): void {
    if (this.state === 'failed') return;
    this.state = 'failed';
    for (const member of this.members) member.reject(isCancelled);
    if (isCancelled || this.isHalfDone) this.setup?.tell('onCancel', {}, []);
  }

  protected get isHalfDone(): boolean {
    return false;
  }

  protected abstract stateNow(): State;

  /** The first of `states` that a member is in. */
  protected anyOf(...states: State[]): State {
    return states.find((state) => this.members.some((member) => member.state === state)) ?? 'failed';
  }
}

/** Grants a recogniser if it is ready. */
export function admit(recognizer: Recognizer): State {
  recognizer.review();
  if (recognizer.state === 'ready') recognizer.grant();
  return recognizer.state;
}

/** The first member to be ready wins, unless one before it is pending. */
export class Exclusive extends Group {
  #winner: Recognizer | undefined;

  protected stateNow(): State {
    if (this.#winner) return admit(this.#winner);
    for (const member of this.members) member.review();
    const first = this.members.find(({ state }) => state === 'ready' || state === 'pending');
    if (!this.isGranted || first?.state !== 'ready') return first?.state ?? this.anyOf('possible');
    this.#winner = first;
    for (const member of this.members) if (member !== first) member.reject();
    return admit(first);
  }
}

/** It is ready when any member is. From then on, each is recognised by itself. */
export class Parallel extends Group {
  protected stateNow(): State {
    for (const member of this.members) {
      if (this.isGranted) admit(member);
      else member.review();
    }
    return this.anyOf('ready', 'pending', 'active', 'possible');
  }
}

/** Each member but the last is recognised without asking, and leaves the group pending. */
export class Sequence extends Group {
  readonly #fingers = new Set<Contact>();
  #step = 0;
  /** Whether a finger has been down for the current member. */
  #hasBegun = false;
  #timer: ReturnType<typeof setTimeout> | undefined;

  override feed(phase: Phase, contact: Contact): void {
    if (phase === 'down') {
      this.#fingers.add(contact);
      this.#hasBegun = true;
      clearTimeout(this.#timer);
    } else if (phase === 'up') this.#fingers.delete(contact);
    for (const [step, member] of this.members.entries()) {
      if (step === this.#step || member.state === 'active') member.feed(phase, contact);
    }
  }

  protected override get isHalfDone(): boolean {
    return this.#step > 0 && !this.isGranted;
  }

  protected stateNow(): State {
    const current = this.members[this.#step];
    if (!current) return 'failed';
    if (this.isGranted) return admit(current);
    current.review();
    if (current.state === 'ready') return current === this.members.at(-1) ? 'ready' : this.#advance(current);
    const isLetGo = !this.#fingers.size && current.state !== 'pending';
    if (current.state === 'failed' || (isLetGo && this.#hasBegun)) {
      this.reject();
      return 'failed';
    }
    if (isLetGo) this.#awaitPress();
    return this.#step ? 'pending' : current.state;
  }

  #advance(done: Recognizer): State {
    done.grant();
    const next = this.members[++this.#step];
    this.#hasBegun = done.leaves.some(({ hasWon, handsOver }) => hasWon && handsOver);
    if (this.#hasBegun) for (const finger of this.#fingers) next.feed('down', finger);
    return this.stateNow();
  }

  #awaitPress(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      this.reject();
      this.setup?.settle();
    }, NEXT_PRESS_MS);
  }
}
