import { BusinessError, ErrorCode, hubUnavailable, messageOf } from '../errors.ts';
import { contextLock } from '../locks/names.ts';
import type { Cancel } from '../platform.ts';
import { type FromHub, Message, type Sequence } from '../protocol/messages.ts';
import { afterWithGrace, type Deferred, deferred, pause } from '../waiting.ts';
import { Link, LinkEnded, type LinkHost } from './link.ts';

const DEADLINE_MS = 30_000;
const GRACE_MS = 5000;
const FIRST_PAUSE_MS = 25;
const LAST_PAUSE_MS = 5000;

export interface UplinkHost extends Omit<LinkHost, 'onEnd'> {
  /** Of the state that the context has, if any. */
  position(): Sequence | undefined;
  unlinked(): void;
  /** No hub has been had for too long. The search goes on. */
  overdue(error: BusinessError): void;
  /** There is no point in trying again. */
  failed(error: Error): void;
}

/** Keeps a context linked to whichever hub is in office, and holds its lock. */
export class Uplink {
  /** Set from a hub's snapshot until its link ends. */
  link: Link | undefined;
  readonly #host: UplinkHost;
  /** The link that is joining, or has joined. */
  #latest: Link | undefined;
  #linked = deferred();
  #releaseLock: Cancel | undefined;
  #cancelDeadline: Cancel | undefined;
  #lastFailure: unknown;
  #pauseMs = 0;
  #asleep: Deferred<void> | undefined;
  #isRetired = false;

  constructor(host: UplinkHost) {
    this.#host = host;
    this.#startDeadline();
    this.#keepLinked();
  }

  /** Rejects while the hub is overdue, and after `close`. */
  linked(): Promise<void> {
    return this.#linked.promise;
  }

  /** Gives up every lock, for the back/forward cache. What is written meanwhile is still sent. */
  sleep(): void {
    this.#asleep ??= deferred();
    this.#latest?.stopWatching();
    this.#dropLock();
  }

  wake(): void {
    if (!this.#asleep) return;
    this.#latest?.endOnceQuiet();
    this.#asleep.resolve();
    this.#asleep = undefined;
  }

  /** The present link is the last. */
  retire(): void {
    this.#isRetired = true;
    if (this.#latest) this.#latest.isLast = true;
  }

  close(reason: Error): void {
    this.retire();
    this.#cancelDeadline?.();
    this.#latest?.end();
    this.link = undefined;
    this.#dropLock();
    this.#refuseWaits(reason);
  }

  async #keepLinked(): Promise<void> {
    while (!this.#isRetired) {
      try {
        await this.#useOneLink();
      } catch (error) {
        const isFinal =
          this.#host.position() === undefined || (error as BusinessError).code === ErrorCode.IncompatibleBuild;
        if (isFinal) return this.#host.failed(error as Error);
        this.#lastFailure = error;
      }
      if (this.#pauseMs && !this.#isRetired) await pause(this.#host.platform.clock, this.#pauseMs);
      this.#pauseMs = Math.min(2 * this.#pauseMs || FIRST_PAUSE_MS, LAST_PAUSE_MS);
    }
  }

  async #useOneLink(): Promise<void> {
    const host = this.#host;
    await this.#asleep?.promise;
    this.#releaseLock ??= await host.platform.locks.hold(contextLock(host.context));
    if (this.#isRetired) return this.#dropLock();
    const link = await Link.open({
      ...host,
      receive: (message) => this.#receive(link, message),
      onEnd: () => this.#unlink(),
    });
    if (this.#isRetired) return link.end();
    this.#latest = link;
    link.call('join', [host.position()]).catch((error) => error instanceof LinkEnded || host.failed(error));
    await link.ended;
  }

  #receive(link: Link, message: FromHub): void {
    if (message[0] === Message.Refused) {
      this.#host.failed(new BusinessError(message[1], message[2]));
    } else if (message[0] === Message.Rejoin) {
      if (message[1]) this.#dropLock();
      link.end();
    } else {
      if (message[0] === Message.Snapshot) this.#use(link);
      this.#host.receive(message);
    }
  }

  #use(link: Link): void {
    this.link = link;
    this.#pauseMs = 0;
    this.#lastFailure = undefined;
    this.#cancelDeadline?.();
    this.#linked.resolve();
  }

  #unlink(): void {
    if (!this.link || this.#isRetired) return;
    this.link = undefined;
    this.#linked = deferred();
    this.#startDeadline();
    this.#host.unlinked();
  }

  #startDeadline(): void {
    const { clock } = this.#host.platform;
    this.#cancelDeadline = afterWithGrace(clock, DEADLINE_MS - GRACE_MS, GRACE_MS, () => this.#giveUpWaiting());
  }

  #giveUpWaiting(): void {
    const why = this.#lastFailure
      ? messageOf(this.#lastFailure)
      : 'Check that its script loads, and hubUrl if you pass one.';
    const error = hubUnavailable(
      `The hub has not answered in ${DEADLINE_MS / 1000} s, so nothing is shared or saved for now. ${why} ` +
        "If this lasts, close the app's other tabs and reload.",
    );
    if (this.#host.position() === undefined) {
      this.#host.failed(error);
    } else {
      this.#refuseWaits(error);
      this.#host.overdue(error);
    }
  }

  #refuseWaits(reason: Error): void {
    this.#linked.reject(reason);
    this.#linked = deferred();
    this.#linked.reject(reason);
  }

  #dropLock(): void {
    this.#releaseLock?.();
    this.#releaseLock = undefined;
  }
}
