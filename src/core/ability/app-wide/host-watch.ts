import type { Cancel, ClosablePort, Platform } from '../../base/platform.ts';
import { deferred, ignore } from '../../base/waiting.ts';
import { type Notice, portName } from './protocol.ts';
import type { TabPort } from './tab-port.ts';

const PING_MS = 1000;
/** Silence is counted in pings, not timed, so that a page which was frozen itself does not preempt the host. */
const MISSED_PINGS = 3;

interface Attachment {
  /** The lock that the host holds. */
  lock: string;
  standInId: string;
  /** It is opened when the host has answered. */
  port: TabPort;
  /** A page never preempts itself. */
  isHost: boolean;
}

/** Attaches a stand-in to a host, notices when that has gone, and preempts it if it freezes. */
export class HostWatch {
  readonly #platform: Platform;
  readonly #attachment: Attachment;
  readonly #notices: ClosablePort;
  readonly #stopped = deferred();
  readonly #stopWatching: Cancel;
  #cancelPing: Cancel = ignore;
  #missedPings = 0;

  constructor(platform: Platform, attachment: Attachment) {
    this.#platform = platform;
    this.#attachment = attachment;
    this.#notices = platform.ports.broadcast(attachment.lock);
    this.#notices.addEventListener('message', ({ data }) => this.#hear(data));
    this.#stopWatching = platform.locks.onceFree(attachment.lock, this.#stopped.resolve);
    this.#ping();
  }

  /** Resolves when the host has gone, or at `stop`. */
  get ended(): Promise<void> {
    return this.#stopped.promise;
  }

  stop(): void {
    this.#stopWatching();
    this.#cancelPing();
    this.#notices.close();
    this.#stopped.resolve();
  }

  #attach(): void {
    const notice: Notice = ['attach', this.#attachment.standInId];
    this.#notices.postMessage(notice, []);
  }

  #ping(): void {
    if (this.#missedPings++ >= MISSED_PINGS) this.#preempt();
    this.#attach();
    this.#cancelPing = this.#platform.clock.after(PING_MS, () => this.#ping());
  }

  #hear([type, answered]: Notice): void {
    const { lock, standInId, port } = this.#attachment;
    if (type === 'hosting') this.#attach();
    if (type === 'freezing') this.#preempt();
    if (type !== 'attached' || answered !== standInId) return;
    this.#missedPings = 0;
    if (!port.isOpen) port.open(this.#platform.ports.broadcast(portName(lock, standInId)));
  }

  #preempt(): void {
    if (!this.#attachment.isHost) this.#platform.locks.revoke(this.#attachment.lock).catch(ignore);
  }
}
