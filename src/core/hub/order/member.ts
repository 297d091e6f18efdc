import type { BusinessError } from '../../base/errors.ts';
import type { Cancel } from '../../base/platform.ts';
import { afterWithGrace } from '../../base/waiting.ts';
import { type ChannelToContext, type FromHub, Message, type Sequence } from '../../protocol/messages.ts';
import { sendInParts } from '../../protocol/parts.ts';
import type { Hub } from './hub.ts';

/** Each time that a context has been sent this much, it is asked whether it keeps up. */
const PROBE_BYTES = 1_000_000;
const BYTES_PER_MESSAGE = 100;
const ANSWER_MS = 2750;
const GRACE_MS = 250;
/** A context gets more time to answer after a large message. */
const BYTES_PER_MS = 2000;

/**
 * A context, as the hub's ordering knows it. A member follows the order from when it joins until it fails to answer in
 * time. It is then suspended: the hub sends it nothing until it joins again, so that messages do not pile up for a
 * frozen tab.
 */
export class Member {
  readonly id: string;
  /** The keys that it has changed although their records are damaged. Its `saved()` rejects while they stay damaged. */
  readonly blockedKeys = new Set<string>();
  /** How many of its `saved` calls are waiting. They reject if a write fails, so no separate report is needed. */
  saving = 0;
  /** Whether it has been told that the disk is failing, so that each retry does not tell it again. */
  knowsOfFailure = false;
  /** False from when one of its messages is dropped until it joins again, since later writes may build on that one. */
  mayWrite = false;
  /** Whether it has answered a snapshot of this hub's, and so has sent what it wrote for earlier ones. */
  hasAnswered = false;
  /** How often in a row it has had to rejoin because of a message that could not be used. */
  strikes = 0;
  /** Multiplies the time that it has to answer. It grows while a slow transaction keeps the context from answering. */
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

  /**
   * Sends a snapshot or a change, and checks that the context keeps up. `needsAnswer` marks a message that the context
   * answers with `Seen` anyway, so that no `Probe` is needed.
   */
  feed(message: FromHub, sequence: Sequence, bytes: number, needsAnswer = false): void {
    if (!this.#channel) return;
    sendInParts(message, bytes, this.#channel);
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
    this.hasAnswered = true;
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
