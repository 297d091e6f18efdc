import { contextLock } from '../locks/names.ts';
import { onceGone } from '../locks/once-gone.ts';
import type { Cancel, ClosablePort, Platform } from '../platform.ts';
import { type Channel, onceQuiet } from '../protocol/channel.ts';
import type { HubMode } from '../protocol/lobby.ts';
import type { ContextCalls, FromHub } from '../protocol/messages.ts';

type SeatPlatform = Platform & { mode: HubMode };

export interface Line {
  channel: Channel<ContextCalls, unknown[], FromHub>;
  port: ClosablePort;
  /** Its name, if it is a broadcast port. */
  broadcast: string | undefined;
}

/** A living context's ports to the hub, and the watch on its lock. It may have given up some that it asked for. */
export class Seat {
  /** Oldest first. */
  readonly lines: Line[] = [];
  readonly #context: string;
  readonly #platform: SeatPlatform;
  readonly #onGone: () => void;
  #stopWatching: Cancel;

  constructor(context: string, platform: SeatPlatform, onGone: () => void) {
    this.#context = context;
    this.#platform = platform;
    this.#onGone = onGone;
    this.#stopWatching = this.#watch();
  }

  /** A context that calls is alive, even if its lock was free a moment ago. */
  add(line: Line): void {
    this.lines.push(line);
    this.#stopWatching();
    this.#stopWatching = this.#watch();
  }

  closeLinesBefore(line: Line): void {
    for (const older of this.lines.splice(0, this.lines.indexOf(line))) hangUp(older);
  }

  close(lastWord?: FromHub): void {
    this.#stopWatching();
    for (const line of this.lines.splice(0)) {
      if (lastWord) line.channel.post(lastWord);
      hangUp(line);
    }
  }

  #watch(): Cancel {
    const { clock, mode } = this.#platform;
    const heard = (): number => this.lines.reduce((sum, { channel }) => sum + channel.heard, 0);
    return onceGone(this.#platform, { lock: contextLock(this.#context), mode, heard }, () => {
      this.#stopWatching = onceQuiet(clock, heard, this.#onGone);
    });
  }
}

function hangUp({ channel, port }: Line): void {
  channel.close(new Error('The port has been closed.'));
  port.close();
}
