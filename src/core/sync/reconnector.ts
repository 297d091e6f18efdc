import { BusinessError, ErrorCode, hubUnavailable, messageOf } from '../base/errors.ts';
import { contextLock } from '../base/lock-names.ts';
import type { Cancel } from '../base/platform.ts';
import { afterWithGrace, type Deferred, deferred, pause } from '../base/waiting.ts';
import { type FromHub, Message, type Sequence } from '../protocol/messages.ts';
import { HubPort, type HubPortHost, PortEnded } from './hub-port.ts';

const DEADLINE_MS = 30_000;
const GRACE_MS = 5000;
const FIRST_PAUSE_MS = 25;
const LAST_PAUSE_MS = 5000;

export interface ReconnectorHost extends Omit<HubPortHost, 'onEnd'> {
  /** Of the state that the context has, if any. */
  sequence(): Sequence | undefined;
  disconnected(): void;
  /** No hub has been had for too long. The search goes on. */
  overdue(error: BusinessError): void;
  /** There is no point in trying again. */
  failed(error: Error): void;
}

/** Keeps a context linked to whichever hub is in the lead, and holds its lock. */
export class Reconnector {
  /** Set from a hub's snapshot until its link ends. */
  hubPort: HubPort | undefined;
  readonly #host: ReconnectorHost;
  /** The link that is joining, or has joined. */
  #latest: HubPort | undefined;
  #connected = deferred();
  #releaseLock: Cancel | undefined;
  #cancelDeadline: Cancel | undefined;
  #lastFailure: unknown;
  #pauseMs = 0;
  #asleep: Deferred<void> | undefined;
  #isRetired = false;

  constructor(host: ReconnectorHost) {
    this.#host = host;
    this.#startDeadline();
    this.#keepConnected();
  }

  /** Rejects while the hub is overdue, and after `close`. */
  connected(): Promise<void> {
    return this.#connected.promise;
  }

  /** Gives up every lock, for the back/alias cache. What is written meanwhile is still sent. */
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
    this.hubPort = undefined;
    this.#dropLock();
    this.#refuseWaits(reason);
  }

  async #keepConnected(): Promise<void> {
    while (!this.#isRetired) {
      try {
        await this.#useOnePort();
      } catch (error) {
        const isFinal =
          this.#host.sequence() === undefined || (error as BusinessError).code === ErrorCode.IncompatibleBuild;
        if (isFinal) return this.#host.failed(error as Error);
        this.#lastFailure = error;
      }
      if (this.#pauseMs && !this.#isRetired) await pause(this.#host.platform.clock, this.#pauseMs);
      this.#pauseMs = Math.min(2 * this.#pauseMs || FIRST_PAUSE_MS, LAST_PAUSE_MS);
    }
  }

  async #useOnePort(): Promise<void> {
    const host = this.#host;
    await this.#asleep?.promise;
    this.#releaseLock ??= await host.platform.locks.hold(contextLock(host.context));
    if (this.#isRetired) return this.#dropLock();
    const hubPort = await HubPort.open({
      ...host,
      receive: (message) => this.#receive(hubPort, message),
      onEnd: () => this.#disconnect(),
    });
    if (this.#isRetired) return hubPort.end();
    this.#latest = hubPort;
    hubPort.call('join', [host.sequence()]).catch((error) => error instanceof PortEnded || host.failed(error));
    await hubPort.ended;
  }

  #receive(hubPort: HubPort, message: FromHub): void {
    if (message[0] === Message.Refused) {
      this.#host.failed(new BusinessError(message[1], message[2]));
    } else if (message[0] === Message.Rejoin) {
      if (message[1]) this.#dropLock();
      hubPort.end();
    } else {
      if (message[0] === Message.Snapshot) this.#use(hubPort);
      this.#host.receive(message);
    }
  }

  #use(hubPort: HubPort): void {
    this.hubPort = hubPort;
    this.#pauseMs = 0;
    this.#lastFailure = undefined;
    this.#cancelDeadline?.();
    this.#connected.resolve();
  }

  #disconnect(): void {
    if (!this.hubPort || this.#isRetired) return;
    this.hubPort = undefined;
    this.#connected = deferred();
    this.#startDeadline();
    this.#host.disconnected();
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
    if (this.#host.sequence() === undefined) {
      this.#host.failed(error);
    } else {
      this.#refuseWaits(error);
      this.#host.overdue(error);
    }
  }

  #refuseWaits(reason: Error): void {
    this.#connected.reject(reason);
    this.#connected = deferred();
    this.#connected.reject(reason);
  }

  #dropLock(): void {
    this.#releaseLock?.();
    this.#releaseLock = undefined;
  }
}
