import { contextLock } from '../../base/lock-names.ts';
import { onceGone } from '../../base/once-gone.ts';
import type { Cancel, ClosablePort, Platform } from '../../base/platform.ts';
import { type Channel, onceQuiet } from '../../protocol/channel.ts';
import type { HubMode } from '../../protocol/lobby.ts';
import type { ContextCalls, FromHub } from '../../protocol/messages.ts';

type SessionPlatform = Platform & { mode: HubMode };

export interface SessionPort {
  channel: Channel<ContextCalls, unknown[], FromHub>;
  port: ClosablePort;
  /** Its name, if it is a broadcast port. */
  broadcast: string | undefined;
}

/** A living context's ports to the hub, and the watch on its lock. It may have given up some that it asked for. */
export class Session {
  /** Oldest first. */
  readonly ports: SessionPort[] = [];
  readonly #context: string;
  readonly #platform: SessionPlatform;
  readonly #onGone: () => void;
  #stopWatching: Cancel;

  constructor(context: string, platform: SessionPlatform, onGone: () => void) {
    this.#context = context;
    this.#platform = platform;
    this.#onGone = onGone;
    this.#stopWatching = this.#watch();
  }

  /** A context that calls is alive, even if its lock was free a moment ago. */
  add(sessionPort: SessionPort): void {
    this.ports.push(sessionPort);
    this.#stopWatching();
    this.#stopWatching = this.#watch();
  }

  closePortsBefore(sessionPort: SessionPort): void {
    for (const older of this.ports.splice(0, this.ports.indexOf(sessionPort))) hangUp(older);
  }

  close(lastWord?: FromHub): void {
    this.#stopWatching();
    for (const sessionPort of this.ports.splice(0)) {
      if (lastWord) sessionPort.channel.post(lastWord);
      hangUp(sessionPort);
    }
  }

  #watch(): Cancel {
    const { clock, mode } = this.#platform;
    const heard = (): number => this.ports.reduce((sum, { channel }) => sum + channel.heard, 0);
    return onceGone(
      this.#platform,
      { lock: contextLock(this.#context), hasWebLocks: mode !== 'no-locks', heard },
      () => {
        this.#stopWatching = onceQuiet(clock, heard, this.#onGone);
      },
    );
  }
}

function hangUp({ channel, port }: SessionPort): void {
  channel.close(new Error('The port has been closed.'));
  port.close();
}
