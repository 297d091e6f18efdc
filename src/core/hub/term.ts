import { BusinessError, ErrorCode, messageOf } from '../errors.ts';
import { CONTEXT_LOCKS, contextOf, termLock } from '../locks/names.ts';
import type { Cancel, ClosablePort, Platform, Random } from '../platform.ts';
import { Channel } from '../protocol/channel.ts';
import type { HubMode } from '../protocol/lobby.ts';
import { type FromHub, type HubCalls, Message, type OrderListener } from '../protocol/messages.ts';
import { deferred, ignore } from '../waiting.ts';
import { Fence } from './fence.ts';
import { Hub } from './hub.ts';
import { Lease } from './lease.ts';
import { load } from './load.ts';
import { Patience, weightOf } from './patience.ts';
import { RollCall } from './roll-call.ts';
import { type Line, Seat } from './seat.ts';
import type { Disk } from './stored-format.ts';
import { takeOver } from './takeover.ts';
import { isSequence } from './well-formed.ts';

/** How often a disk that could not be read is tried again. */
const DISK_RETRY_MS = 10_000;

export interface HubPlatform extends Platform {
  mode: HubMode;
  random: Random;
  openDisk(): Disk;
  orderListener?: OrderListener;
}

/** One worker's time in office. It starts by gathering the app's state, and ends when the last context has gone. */
export class Term {
  readonly name: string;

  readonly #platform: HubPlatform;
  readonly #leaveOffice: Cancel;
  readonly #fence: Fence;
  readonly #lease: Lease | undefined;
  readonly #patience: Patience;
  readonly #rollCall: RollCall;
  readonly #seats = new Map<string, Seat>();
  readonly #started = deferred<Hub>();
  #hub: Hub | undefined;
  #isOver = false;
  #cancelDiskRetry: Cancel | undefined;

  constructor(name: string, platform: HubPlatform, leaveOffice: Cancel, inheritedPatienceMs: number) {
    const end = (): void => this.end();
    this.name = name;
    this.#platform = platform;
    this.#leaveOffice = leaveOffice;
    this.#fence = new Fence(platform.openDisk(), name, end);
    this.#lease = platform.mode === 'elected-worker' ? new Lease(platform, termLock(name), end) : undefined;
    this.#patience = new Patience(platform, name, inheritedPatienceMs);
    this.#rollCall = new RollCall(platform.clock);
    this.#start().catch((error) => {
      const code = error instanceof BusinessError ? error.code : ErrorCode.HubUnavailable;
      this.end([Message.Refused, code, messageOf(error)]);
    });
  }

  /** A call on a broadcast port is repeated until it is answered, so it may be here already. */
  acceptOnBroadcast(context: string, name: string): void {
    if (this.#seats.get(context)?.lines.some(({ broadcast }) => broadcast === name)) return;
    this.accept(context, this.#platform.ports.broadcast(name), name);
  }

  accept(context: string, port: ClosablePort, broadcast?: string): void {
    const seat = this.#seatOf(context);
    /** Set while the context is in the app by way of this port. */
    let hub: Hub | undefined;
    const joined = (): Hub => {
      if (!hub) throw new Error('This context has not joined the app.');
      return hub;
    };
    const save = async (hasAsked: boolean): Promise<void> => {
      if (joined().storage.isUnreadable) await this.#endIfDiskIsBack();
      return joined().saved(context, hasAsked);
    };

    const serve: HubCalls = {
      join: async (named) => {
        const position = isSequence(named) ? named : undefined;
        seat.closeLinesBefore(line);
        const fetchState = (): Promise<unknown> => line.channel.call('state', []);
        if (!this.#hub) this.#rollCall.heard(context, position === undefined ? undefined : { position, fetchState });
        const started = await this.#started.promise;
        if (!seat.lines.includes(line)) return;
        hub = started;
        hub.join(context, position, (message) => line.channel.post(message));
      },
      sync: () => joined().caughtUp(context),
      saved: () => save(true),
      flush: () => save(false),
      leave: async () => {
        const { storage } = joined();
        joined().leave(context);
        hub = undefined;
        await storage.flush().catch(ignore);
        this.#remove(context);
      },
    };

    const line: Line = {
      port,
      broadcast,
      channel: new Channel(port, {
        serve,
        admit: this.#lease?.admit,
        onMessage: (message) => hub?.intake.receive(context, message),
        onUnreadable: () => hub?.intake.missed(context),
      }),
    };
    seat.add(line);
  }

  /** The contexts see the term's lock come free, and look for the next hub. */
  end(lastWord?: FromHub): void {
    if (this.#isOver) return;
    this.#isOver = true;
    this.#hub?.stop();
    this.#cancelDiskRetry?.();
    for (const seat of this.#seats.values()) seat.close(lastWord);
    this.#seats.clear();
    this.#fence.disk.close();
    this.#patience.stop();
    this.#leaveOffice();
  }

  async #start(): Promise<void> {
    const { clock } = this.#lease ?? this.#platform;
    const { expectWork } = this.#patience;
    const [disk] = await Promise.all([load(this.#fence), this.#callRoll()]);
    if (this.#isOver) return;
    expectWork(weightOf(disk.graph));
    const offer = await this.#rollCall.newestState(disk.head.sequence);
    if (this.#isOver) return;
    if (offer) expectWork(weightOf(offer.graph));
    const start = takeOver(disk, offer, this.name, clock.now());
    const contexts = [...this.#seats.keys()];
    const { orderListener } = this.#platform;
    const broke = (): void => this.end();
    this.#hub = new Hub(start, { clock, fence: this.#fence, contexts, expectWork, orderListener, broke });
    this.#started.resolve(this.#hub);
    if (disk.failure) this.#retryDiskLater();
  }

  async #callRoll(): Promise<void> {
    const contexts = (await this.#platform.locks.held(CONTEXT_LOCKS)).map(contextOf);
    if (this.#isOver) return;
    for (const context of contexts) this.#seatOf(context);
    this.#rollCall.expect(contexts);
  }

  #seatOf(context: string): Seat {
    const seat = this.#seats.get(context) ?? new Seat(context, this.#platform, () => this.#remove(context));
    this.#seats.set(context, seat);
    return seat;
  }

  #remove(context: string): void {
    this.#seats.get(context)?.close([Message.Rejoin, true]);
    if (!this.#seats.delete(context)) return;
    if (this.#hub) this.#hub.leave(context);
    else this.#rollCall.heard(context);
    this.#endIfEmpty();
  }

  async #endIfEmpty(): Promise<void> {
    if (this.#seats.size || this.#isOver) return;
    const storage = this.#hub?.storage;
    try {
      if (storage && !storage.isUnreadable) await storage.flush();
      if (!this.#seats.size) this.end();
    } catch {
      // Changes that the disk refused live on for as long as the browser lets this worker, in case a page returns.
      this.#cancelDiskRetry?.();
      this.#cancelDiskRetry = this.#platform.clock.after(DISK_RETRY_MS, () => this.#endIfEmpty());
    }
  }

  /** The next term joins what is in memory with what is saved, as it would after a crash. */
  async #endIfDiskIsBack(): Promise<void> {
    await this.#fence.claimAndRead().then(() => this.end(), ignore);
  }

  #retryDiskLater(): void {
    this.#cancelDiskRetry = this.#platform.clock.after(DISK_RETRY_MS, async () => {
      await this.#endIfDiskIsBack();
      if (!this.#isOver) this.#retryDiskLater();
    });
  }
}
