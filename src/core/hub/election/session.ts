import { contextLock } from '../../base/lock-names.ts';
import { onceGone } from '../../base/once-gone.ts';
import type { Cancel, ClosablePort } from '../../base/platform.ts';
import { onceQuiet } from '../../protocol/channel.ts';
import type { ChannelToContext, FromHub } from '../../protocol/messages.ts';
import type { Epoch } from './epoch.ts';

export interface SessionPort {
  channel: ChannelToContext;
  port: ClosablePort;
  /** The name of the port, if it is a broadcast port. */
  broadcast: string | undefined;
}

/**
 * Holds one context's ports, and removes the context from the epoch when its lock comes free. There can be several
 * ports, since a context may abandon one and ask for another. Those that are older than the one it joins on are closed.
 */
export class Session {
  /** Oldest first. */
  readonly ports: SessionPort[] = [];
  readonly #context: string;
  readonly #epoch: Epoch;
  #stopWatching: Cancel;

  constructor(context: string, epoch: Epoch) {
    this.#context = context;
    this.#epoch = epoch;
    this.#stopWatching = this.#watch();
  }

  /** Restarts the watch on the lock, since a context that calls is alive even if its lock was free a moment ago. */
  add(sessionPort: SessionPort): void {
    this.ports.push(sessionPort);
    this.#stopWatching();
    this.#stopWatching = this.#watch();
  }

  closePortsBefore(sessionPort: SessionPort): void {
    for (const older of this.ports.splice(0, this.ports.indexOf(sessionPort))) closePort(older);
  }

  close(lastMessage?: FromHub): void {
    this.#stopWatching();
    for (const sessionPort of this.ports.splice(0)) {
      if (lastMessage) sessionPort.channel.post(lastMessage);
      closePort(sessionPort);
    }
  }

  #watch(): Cancel {
    const { platform } = this.#epoch;
    const heard = (): number => this.ports.reduce((sum, { channel }) => sum + channel.heard, 0);
    const context = { lock: contextLock(this.#context), hasWebLocks: platform.mode !== 'no-locks', heard };
    return onceGone(platform, context, () => {
      this.#stopWatching = onceQuiet(platform.clock, heard, () => this.#epoch.remove(this.#context));
    });
  }
}

function closePort({ channel, port }: SessionPort): void {
  channel.close(new Error('The port has been closed.'));
  port.close();
}
