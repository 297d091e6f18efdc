import type { BusinessError } from '../../base/errors.ts';
import type { Cancel } from '../../base/platform.ts';
import { afterWithGrace } from '../../base/waiting.ts';
import { type ChannelToContext, type FromHub, Message, type Sequence } from '../../protocol/messages.ts';
import { sendInParts } from '../../protocol/parts.ts';
import type { Hub } from './hub.ts';

/** A context is asked whether it keeps up each time that it has been sent this much. */
const PROBE_BYTES = 1_000_000;
const BYTES_PER_MESSAGE = 100;
const ANSWER_MS = 2750;
const GRACE_MS = 250;
/** It gets longer for a large message. */
const BYTES_PER_MS = 2000;

/**
 * A context, as the hub knows it. It follows the order from when it joins until it leaves a question unanswered. After
 * that it is sent nothing, which bounds what piles up for a frozen tab, and it has to join again.
 */
export class Member {
  readonly id: string;
  /** The damaged keys that it has changed. */
  readonly blockedKeys = new Set<string>();
  /** How many of its `saved` calls are waiting, and so will hear of a failure anyway. */
  saving = 0;
  /** While the disk keeps failing, each context is told once. */
  knowsOfFailure = false;
  /** Once one of its messages has been passed over, none is applied until it joins again. */
  mayWrite = false;
  /** How often in a row it has been sent away for a message that could not be used. */
  strikes = 0;
  /** Multiplies the time that it has for an answer, while a slow transaction is what keeps it from giving one. */
  timeoutFactor = 1;
  /** When its last transaction was committed. */
  committedAt = Number.NEGATIVE_INFINITY;

  readonly #hub: Hub;
  #channel: ChannelToContext | undefined;
  #cancelDeadline: Cancel | undefined;
  #lastAsked: Sequence = 0;
  #bytesSinceAsked = 0;
  #largest = 0;

  constructor(id: string, hub: Hub) {
    this.id = id;
    this.#hub = hub;
  }

  get isFollowing(): boolean {
    return this.#channel !== undefined;
  }

  follow(channel: ChannelToContext): void {
    this.#channel = channel;
    this.mayWrite = true;
  }

  stopFollowing(): void {
    this.#channel = undefined;
    this.#cancelDeadline?.();
    this.#cancelDeadline = undefined;
  }

  post(message: FromHub): void {
    this.#channel?.post(message);
  }

  tell({ code, message }: BusinessError): void {
    this.post([Message.Problem, code, message]);
  }

  /** Sends the state at, or the change at, `sequence`. `needsAnswer` if the context will answer it unasked. */
  feed(message: FromHub, sequence: Sequence, bytes: number, needsAnswer = false): void {
    if (!this.#channel) return;
    sendInParts(message, this.#channel);
    this.#bytesSinceAsked += bytes + BYTES_PER_MESSAGE;
    this.#largest = Math.max(this.#largest, bytes);
    const isProbeDue = !this.#cancelDeadline && this.#bytesSinceAsked > PROBE_BYTES;
    if (!needsAnswer && !isProbeDue) return;
    if (!needsAnswer) this.#channel.post([Message.Probe]);
    this.#lastAsked = sequence;
    this.#bytesSinceAsked = 0;
    this.#awaitAnswer();
  }

  answered(sequence: Sequence): void {
    this.#cancelDeadline?.();
    this.#cancelDeadline = undefined;
    if (sequence < this.#lastAsked && this.#channel) this.#awaitAnswer();
    else if (this.#bytesSinceAsked < this.#largest) this.#largest = 0;
  }

  #awaitAnswer(): void {
    const ms = this.timeoutFactor * ANSWER_MS + this.#largest / BYTES_PER_MS;
    this.#cancelDeadline ??= afterWithGrace(this.#hub.clock, ms, GRACE_MS, () => this.#hub.askToRejoin(this));
  }
}
