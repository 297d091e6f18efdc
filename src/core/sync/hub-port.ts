import { hubUnavailable, messageOf } from '../base/errors.ts';
import { epochLock } from '../base/lock-names.ts';
import { onceGone } from '../base/once-gone.ts';
import type { Cancel, ClosablePort } from '../base/platform.ts';
import { deferred, within } from '../base/waiting.ts';
import { Channel, onceQuiet, type ResultOf } from '../protocol/channel.ts';
import { type Address, type Caller, type HubMode, PROTOCOL_VERSION } from '../protocol/lobby.ts';
import { type ContextCalls, type FromHub, type HubCalls, Message, type ToHub } from '../protocol/messages.ts';
import { joiningParts } from '../protocol/parts.ts';
import type { Batch } from './batch.ts';
import { type BroadcastPort, broadcastPort } from './broadcast-port.ts';
import type { Connection } from './connection.ts';

/** How long an answer may take before the context asks whether its hub is still the leader. */
const SILENCE_MS = 1000;

/**
 * Rejects the calls that a port had not answered when it ended. They are made again on the next port. This is a class
 * and not a constant, since under DevTools an Error that is made while a module loads adds 6 ms to a worker's start.
 */
export class PortEnded extends Error {}

/**
 * A context's port to the hub of one epoch. It carries messages and notices when that epoch is over. What follows from
 * either is up to the `Connection`.
 */
export class HubPort {
  readonly mode: HubMode;
  readonly #connection: Connection;
  readonly #epoch: string;
  readonly #port: ClosablePort & Partial<BroadcastPort>;
  readonly #channel: Channel<HubCalls, FromHub, ToHub>;
  readonly #ended = deferred();
  #stopWatching: Cancel;
  #cancelSilenceTimer: Cancel | undefined;
  #isOver = false;

  static async open(connection: Connection): Promise<HubPort> {
    const [address, port] = await dial(connection, undefined);
    if (address.broadcast === undefined) return new HubPort(connection, address, port);
    port.close();
    return new HubPort(connection, address, broadcastPort(connection.platform.ports, address.broadcast));
  }

  private constructor(connection: Connection, { term: epoch, mode }: Address, port: ClosablePort) {
    this.mode = mode;
    this.#connection = connection;
    this.#epoch = epoch;
    this.#port = port;
    this.#channel = new Channel(port, {
      serve: { state: (checksums) => connection.inbox.state(checksums) } satisfies ContextCalls,
      onMessage: joiningParts((message) => connection.receive(this, message)),
      onUnreadable: () => this.end(),
    });
    const hub = { lock: epochLock(epoch), hasWebLocks: mode !== 'no-locks', heard: () => this.#channel.heard };
    this.#stopWatching = onceGone(connection.platform, hub, () => this.#hubHasGone());
  }

  get ended(): Promise<void> {
    return this.#ended.promise;
  }

  /** The hub takes it in `Intake.receive`. */
  sendBatch(number: number, { operations, includes }: Batch): void {
    this.post(includes ? [Message.Batch, number, operations, includes] : [Message.Batch, number, operations]);
  }

  post(message: ToHub): void {
    try {
      this.#channel.post(message);
      this.expectAnswer();
    } catch (error) {
      // Going on without one batch would leave this replica different from all others, and nobody would notice.
      const why = `A change could not be sent to the hub (${messageOf(error)})`;
      const failure = hubUnavailable(`${why}, so changes are no longer shared or saved. Reload the page.`);
      // The replica is in the middle of a write, so it cannot leave the app just yet.
      Promise.resolve().then(() => this.#connection.fail(failure));
      this.#closeChannel();
    }
  }

  call<Name extends keyof HubCalls>(method: Name, args: Parameters<HubCalls[Name]>): Promise<ResultOf<HubCalls[Name]>> {
    this.expectAnswer();
    return this.#channel.call(method, args);
  }

  /** A frozen hub keeps its lock. So after a silence the context asks for the leader, which gets that hub preempted. */
  expectAnswer(): void {
    if (this.#cancelSilenceTimer || this.#isOver) return;
    const { heard } = this.#channel;
    this.#cancelSilenceTimer = this.#connection.platform.clock.after(SILENCE_MS, async () => {
      if (this.#isWaiting && this.#channel.heard === heard && !(await this.#isLeader())) return this.endOnceQuiet();
      this.#cancelSilenceTimer = undefined;
      if (this.#isWaiting) this.expectAnswer();
    });
  }

  /** For the back/forward cache, which does not take a page that is waiting for a lock. */
  stopWatching(): void {
    this.#stopWatching();
    this.#port.stopListening?.();
  }

  /** Reads the messages that are still on their way first, since they may be all that is left of the hub's state. */
  endOnceQuiet(): void {
    if (this.#isOver) return;
    this.#stopWatching();
    this.#stopWatching = onceQuiet(
      this.#connection.platform.clock,
      () => this.#channel.heard,
      () => this.end(),
    );
  }

  end(): void {
    if (this.#isOver) return;
    this.#isOver = true;
    this.#stopWatching();
    this.#cancelSilenceTimer?.();
    this.#closeChannel();
    this.#port.close();
    this.#ended.resolve();
    this.#connection.portEnded();
  }

  #closeChannel(): void {
    this.#channel.close(new PortEnded('The port to the hub has ended.'));
  }

  /** On a loaded machine the hub's last messages can be slow. Asking for the next hub first gives them time to come. */
  async #hubHasGone(): Promise<void> {
    const { platform, wantsHub } = this.#connection;
    if (wantsHub) await within(platform.clock, SILENCE_MS, this.#isLeader());
    this.endOnceQuiet();
  }

  get #isWaiting(): boolean {
    return this.#channel.hasUnanswered || this.#connection.expectsMessage;
  }

  async #isLeader(): Promise<boolean> {
    try {
      const [{ term: epoch }, port] = await dial(this.#connection, this.#epoch);
      port.close();
      return epoch === this.#epoch;
    } catch {
      return false;
    }
  }
}

/** Asks for the leader. If that is the hub of `knownEpoch`, the port is not taken into use. */
async function dial(
  { context, platform, connect }: Connection,
  knownEpoch: string | undefined,
): Promise<[Address, ClosablePort]> {
  const caller: Caller = { protocol: PROTOCOL_VERSION, context, knownTerm: knownEpoch };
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
