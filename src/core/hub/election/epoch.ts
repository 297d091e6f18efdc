import { BusinessError, ErrorCode, messageOf } from '../../base/errors.ts';
import { CONTEXT_LOCKS, contextOf } from '../../base/lock-names.ts';
import { OnDemand } from '../../base/on-demand.ts';
import type { Cancel, Clock, ClosablePort, Platform, Random } from '../../base/platform.ts';
import { deferred, ignore } from '../../base/waiting.ts';
import { weightOf } from '../../graph/graph.ts';
import { Channel } from '../../protocol/channel.ts';
import type { Caller, HubMode } from '../../protocol/lobby.ts';
import { type FromHub, type HubCalls, Message, type OrderListener } from '../../protocol/messages.ts';
import { refusalOf } from '../../protocol/stamp.ts';
import { isListOf, isSequence } from '../../protocol/well-formed.ts';
import { Hub } from '../order/hub.ts';
import { Fence } from '../storage/fence.ts';
import type { LargeStorageLoader } from '../storage/large-storage.ts';
import type { Leadership } from '../storage/leadership.ts';
import { load, unopened } from '../storage/load.ts';
import type { Disk } from '../storage/stored-format.ts';
import { needsMerge, takeOver } from '../storage/takeover.ts';
import { LeaderLease } from './leader-lease.ts';
import { LivenessTimeout } from './liveness-timeout.ts';
import { Maintenance } from './maintenance.ts';
import { Session, type SessionPort } from './session.ts';
import { StateRecovery } from './state-recovery.ts';

/** How often a disk that could not be read is tried again. */
const DISK_RETRY_MS = 10_000;

export const mergeCode = /* @__PURE__ */ new OnDemand(() => import('../storage/merge-disk.ts'));

export interface HubPlatform extends Platform {
  mode: HubMode;
  random: Random;
  openDisk(): Disk;
  loadLargeStorage: LargeStorageLoader;
  orderListener?: OrderListener;
}

/**
 * One worker's time as the leader. It recovers the app's state, starts a `Hub` on it, and connects the contexts' ports
 * to that hub. It ends when the last context has gone, or when the worker loses the lead.
 */
export class Epoch implements Leadership {
  readonly name: string;
  readonly platform: HubPlatform;
  readonly clock: Clock;
  readonly loadLargeStorage: LargeStorageLoader;
  readonly #resign: Cancel;
  readonly #fence: Fence;
  readonly #leaderLease: LeaderLease | undefined;
  readonly #livenessTimeout: LivenessTimeout;
  readonly #recovery: StateRecovery;
  readonly #maintenance: Maintenance;
  readonly #sessions = new Map<string, Session>();
  readonly #started = deferred<Hub>();
  #hub: Hub | undefined;
  #isOver = false;
  #cancelDiskRetry: Cancel | undefined;

  constructor(name: string, platform: HubPlatform, resign: Cancel, inheritedTimeoutMs: number) {
    this.name = name;
    this.platform = platform;
    this.loadLargeStorage = platform.loadLargeStorage;
    this.#resign = resign;
    this.#fence = new Fence(platform.openDisk(), this);
    this.#leaderLease = platform.mode === 'elected-worker' ? new LeaderLease(platform, this) : undefined;
    this.clock = (this.#leaderLease ?? platform).clock;
    this.#livenessTimeout = new LivenessTimeout(platform, name, inheritedTimeoutMs);
    this.#recovery = new StateRecovery(platform.clock);
    this.#maintenance = new Maintenance(this, this.#fence);
    this.#start().catch((error) => {
      const code = error instanceof BusinessError ? error.code : ErrorCode.HubUnavailable;
      this.end([Message.Refused, code, messageOf(error)]);
    });
  }

  /** A lobby call is repeated until it is answered, so its broadcast port may have been accepted already. */
  acceptOnBroadcast(caller: Caller, name: string): void {
    if (this.#sessions.get(caller.context)?.ports.some(({ broadcast }) => broadcast === name)) return;
    this.accept(caller, this.platform.ports.broadcast(name), name);
  }

  /** Serves one port of a context. Its calls are handled here, and its bare messages go to `Intake.receive`. */
  accept({ context, lock }: Caller, port: ClosablePort, broadcast?: string): void {
    const session = this.#sessionOf(context);
    /** Set from when the context joins through this port until it leaves. */
    let hub: Hub | undefined;
    const joined = (): Hub => {
      if (!hub) throw new Error('This context has not joined the app.');
      return hub;
    };
    const save = async (hasAsked: boolean): Promise<void> => {
      if (joined().persistence.isUnreadable) await this.#endIfDiskIsBack();
      return joined().saved(context, hasAsked);
    };

    const serve: HubCalls = {
      join: async (named, checksums, given) => {
        const claim = { ...given };
        const sequence = isSequence(named) ? named : undefined;
        session.closePortsBefore(sessionPort);
        const fetchState = (known: number[]): Promise<unknown> => sessionPort.channel.call('state', [known]);
        const holder = sequence === undefined ? undefined : { sequence, claim, fetchState };
        if (!this.#hub) this.#recovery.heard(context, holder);
        const started = await this.#started.promise;
        do {
          await this.#maintenance.pause?.promise;
          if (lock) await (await started.coordinator()).admit(context, lock, this.platform.locks);
        } while (this.#maintenance.pause);
        if (!session.ports.includes(sessionPort)) return;
        const refusal = refusalOf(claim, started.origin.stamp);
        if (refusal) throw refusal;
        hub = started;
        hub.join(context, sequence, isListOf(checksums, Number.isFinite) ? checksums : [], sessionPort.channel);
      },
      sync: () => joined().caughtUp(context),
      saved: () => save(true),
      flush: () => save(false),
      leave: async () => {
        const { persistence } = joined();
        joined().leave(context);
        hub = undefined;
        await persistence.saver.flush().catch(ignore);
        this.remove(context);
      },
      state: async () => (await this.#started.promise).state(),
      erase: async (generation) => this.#maintenance.erase(await this.#started.promise, generation),
      upgrade: async (...args) => this.#maintenance.upgrade(await this.#started.promise, ...args),
    };

    const sessionPort: SessionPort = {
      port,
      broadcast,
      channel: new Channel(port, {
        serve,
        admit: this.#leaderLease?.admit,
        onMessage: (message) => hub?.intake.receive(context, message),
        onUnreadable: () => hub?.intake.missed(context),
      }),
    };
    session.add(sessionPort);
  }

  /** The context has left, or its lock has come free. */
  remove(context: string): void {
    this.#sessions.get(context)?.close([Message.Rejoin, true]);
    if (!this.#sessions.delete(context)) return;
    if (this.#hub) this.#hub.leave(context);
    else this.#recovery.heard(context);
    this.#endIfEmpty();
  }

  expectWork(bytes: number): void {
    this.#livenessTimeout.expectWork(bytes);
  }

  /** Releases the epoch's locks, which tells the contexts to look for the next hub. */
  end(lastMessage?: FromHub): void {
    if (this.#isOver) return;
    this.#isOver = true;
    this.#hub?.stop();
    this.#cancelDiskRetry?.();
    for (const session of this.#sessions.values()) session.close(lastMessage);
    this.#sessions.clear();
    this.#fence.disk.close();
    this.#livenessTimeout.stop();
    this.#resign();
  }

  async #start(): Promise<void> {
    let [disk] = await Promise.all([load(this.#fence, this.loadLargeStorage), this.#listContexts()]);
    if (this.#isOver) return;
    this.expectWork(weightOf(disk.graph));
    const recovered = await this.#recovery.newestState(disk);
    const isBehind = recovered && needsMerge(recovered, disk);
    // Without the code for a merge, writing to the disk could destroy what only that has.
    if (isBehind && !mergeCode.code) await mergeCode.need().catch((cause) => (disk = unopened(cause)));
    if (this.#isOver) return;
    if (recovered) this.expectWork(weightOf(recovered.graph));
    const merged = isBehind ? mergeCode.code?.mergeDisk(recovered, disk) : undefined;
    const start = takeOver(disk, recovered, merged, this.name, this.clock.now());
    this.#hub = new Hub(this, this.#fence, start, [...this.#sessions.keys()], this.platform.orderListener);
    this.#started.resolve(this.#hub);
    if (disk.failure) this.#retryDiskLater();
  }

  async #listContexts(): Promise<void> {
    const contexts = (await this.platform.locks.held(CONTEXT_LOCKS)).map(contextOf);
    if (this.#isOver) return;
    for (const context of contexts) this.#sessionOf(context);
    this.#recovery.expect(contexts);
  }

  #sessionOf(context: string): Session {
    const session = this.#sessions.get(context) ?? new Session(context, this);
    this.#sessions.set(context, session);
    return session;
  }

  async #endIfEmpty(): Promise<void> {
    if (this.#sessions.size || this.#isOver) return;
    const persistence = this.#hub?.persistence;
    try {
      if (persistence && !persistence.isUnreadable) await persistence.saver.flush();
      if (!this.#sessions.size) this.end();
    } catch {
      // The disk refused some changes. Keep them in memory while the browser lets this worker live, and try again.
      this.#cancelDiskRetry?.();
      this.#cancelDiskRetry = this.platform.clock.after(DISK_RETRY_MS, () => this.#endIfEmpty());
    }
  }

  /** A hub never reads the disk in mid-epoch. It ends, and the next epoch merges memory with disk as after a crash. */
  async #endIfDiskIsBack(): Promise<void> {
    // A newer format rejects. The next epoch refuses the contexts for that.
    const loaded = await load(this.#fence, this.loadLargeStorage).catch(() => undefined);
    if (!loaded?.failure) this.end();
  }

  #retryDiskLater(): void {
    this.#cancelDiskRetry = this.platform.clock.after(DISK_RETRY_MS, async () => {
      await this.#endIfDiskIsBack();
      if (!this.#isOver) this.#retryDiskLater();
    });
  }
}
