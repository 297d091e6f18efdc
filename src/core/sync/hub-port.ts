import { epochLock } from '../base/lock-names.ts';
import { onceGone } from '../base/once-gone.ts';
import type { Cancel, ClosablePort, Platform } from '../base/platform.ts';
import { deferred, within } from '../base/waiting.ts';
import { Channel, onceQuiet } from '../protocol/channel.ts';
import { type Address, type Caller, type Connect, type HubMode, PROTOCOL_VERSION } from '../protocol/lobby.ts';
import type { ContextCalls, FromHub, HubCalls, ToHub } from '../protocol/messages.ts';
import { joiningParts } from '../protocol/parts.ts';
import { type BroadcastPort, broadcastPort } from './broadcast-port.ts';

/** How long an answer may take before the context asks whether its hub is still the app's. */
const SILENCE_MS = 1000;

/**
 * Rejects the calls that a link had not answered when it ended. They are made again on the next. It is no constant,
 * since under DevTools an Error that is made while a module loads adds about 6 ms to a worker's start.
 */
export class PortEnded extends Error {}

export interface HubPortHost extends ContextCalls {
  context: string;
  platform: Platform;
  connect: Connect;
  receive(message: FromHub): void;
  /** Whether the context expects a message. */
  isWaiting(): boolean;
  onEnd(): void;
}

/** A context's port to one epoch of one hub. It ends when that epoch does. */
export class HubPort {
  readonly mode: HubMode;
  /** Set if the context wants no hub after this one. */
  isLast = false;
  readonly #host: HubPortHost;
  readonly #term: string;
  readonly #port: ClosablePort & Partial<BroadcastPort>;
  readonly #channel: Channel<HubCalls, FromHub, ToHub>;
  readonly #ended = deferred();
  #stopWatching: Cancel;
  #cancelSilence: Cancel | undefined;
  #isOver = false;

  static async open(host: HubPortHost): Promise<HubPort> {
    const [{ term, mode, broadcast }, port] = await dial(host, undefined);
    if (broadcast === undefined) return new HubPort(host, term, mode, port);
    port.close();
    return new HubPort(host, term, mode, broadcastPort(host.platform.ports, broadcast));
  }

  private constructor(host: HubPortHost, term: string, mode: HubMode, port: ClosablePort) {
    this.mode = mode;
    this.#host = host;
    this.#term = term;
    this.#port = port;
    this.#channel = new Channel(port, {
      serve: { state: host.state } satisfies ContextCalls,
      onMessage: joiningParts(host.receive),
      onUnreadable: () => this.end(),
    });
    const hub = { lock: epochLock(term), hasWebLocks: mode !== 'no-locks', heard: () => this.#channel.heard };
    this.#stopWatching = onceGone(host.platform, hub, () => this.#windDown());
  }

  get ended(): Promise<void> {
    return this.#ended.promise;
  }

  post(message: ToHub): void {
    this.#channel.post(message);
    this.expectAnswer();
  }

  async call<Name extends keyof HubCalls>(method: Name, args: Parameters<HubCalls[Name]>): Promise<void> {
    this.expectAnswer();
    await this.#channel.call(method, args);
  }

  /** A hub that is frozen or stuck keeps its lock. Asking for the hub again is what gets it replaced. */
  expectAnswer(): void {
    if (this.#cancelSilence || this.#isOver) return;
    const { heard } = this.#channel;
    this.#cancelSilence = this.#host.platform.clock.after(SILENCE_MS, async () => {
      if (this.#isWaiting && this.#channel.heard === heard && !(await this.#isLeader())) return this.endOnceQuiet();
      this.#cancelSilence = undefined;
      if (this.#isWaiting) this.expectAnswer();
    });
  }

  /** A request for a lock keeps a page out of the back/alias cache. */
  stopWatching(): void {
    this.#stopWatching();
    this.#port.stopListening?.();
  }

  /** What the hub sent last may be all that is left of it. */
  endOnceQuiet(): void {
    if (this.#isOver) return;
    this.#stopWatching();
    this.#stopWatching = onceQuiet(
      this.#host.platform.clock,
      () => this.#channel.heard,
      () => this.end(),
    );
  }

  end(): void {
    if (this.#isOver) return;
    this.#isOver = true;
    this.#stopWatching();
    this.#cancelSilence?.();
    this.#channel.close(new PortEnded('The line to the hub has ended.'));
    this.#port.close();
    this.#ended.resolve();
    this.#host.onEnd();
  }

  /**
   * On a loaded machine the last messages can be slow. Finding the next hub is then slower still, so that comes first.
   */
  async #windDown(): Promise<void> {
    if (!this.isLast) await within(this.#host.platform.clock, SILENCE_MS, this.#isLeader());
    this.endOnceQuiet();
  }

  get #isWaiting(): boolean {
    return this.#channel.hasUnanswered || this.#host.isWaiting();
  }

  async #isLeader(): Promise<boolean> {
    try {
      const [{ term }, port] = await dial(this.#host, this.#term);
      port.close();
      return term === this.#term;
    } catch {
      return false;
    }
  }
}

async function dial(
  { context, platform, connect }: HubPortHost,
  knownTerm: string | undefined,
): Promise<[Address, ClosablePort]> {
  const caller: Caller = { protocol: PROTOCOL_VERSION, context, knownTerm };
  for (;;) {
    const [ours, theirs] = platform.ports.pair();
    let address: Address | undefined;
    try {
      address = await connect(caller, theirs);
      if (address) return [address, ours];
    } finally {
      if (!address) ours.close();
    }
  }
}
