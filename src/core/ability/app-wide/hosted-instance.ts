import { handleLock } from '../../base/lock-names.ts';
import { type Cancel, type ClosablePort, randomName } from '../../base/platform.ts';
import { deferred, within } from '../../base/waiting.ts';
import { onceQuiet } from '../../protocol/channel.ts';
import { CausalChannel } from '../common/causal-channel.ts';
import { eventPlace, type Identity } from '../common/protocol.ts';
import { AbilityInstance, type Start } from '../page/ability-instance.ts';
import type { PageAbilities } from '../page/page-abilities.ts';
import type { AbilityWorker } from '../page/surroundings.ts';
import type { HeldLock } from './election.ts';
import { Ends } from './ends.ts';
import { abilityMoved, type HostCalls, type Notice, portName, type StandInCalls } from './protocol.ts';
import { checkCrossesTabs, TabPort } from './tab-port.ts';

/** How long the stand-ins have to confirm that the ability has ended. One that is frozen reads the news later. */
const FAREWELL_MS = 1000;

export interface Hosting {
  lock: string;
  held: HeldLock;
  worker: AbilityWorker;
  identity: Identity;
  start: Start;
  /** See `HostCalls.start`. */
  startId: string;
  /** The instance is killed as soon as the ability has another. See `Ends`. */
  generation: string;
}

interface Attached {
  channel: CausalChannel<StandInCalls, never, never>;
  port: TabPort;
  stopWatching: Cancel;
}

/** The instance of an ability with `scope: 'app'`, in the page that runs it. It serves the stand-ins of all tabs. */
export class HostedInstance extends AbilityInstance {
  readonly #page: PageAbilities;
  readonly #hosting: Hosting;
  readonly #notices: ClosablePort;
  readonly #ends: Ends;
  readonly #standIns = new Map<string, Attached>();
  /** Whether the instance is to be replaced by one in another tab. If it ends otherwise, it ends for all. */
  #isMoving = false;

  constructor(page: PageAbilities, hosting: Hosting) {
    const { platform, random } = page.services;
    super(page, hosting.worker, { ...hosting.identity, id: randomName(random) }, hosting.start);
    this.lock = hosting.lock;
    this.#page = page;
    this.#hosting = hosting;
    this.#notices = platform.ports.broadcast(hosting.lock);
    this.#notices.addEventListener('message', ({ data }) => this.#hear(data));
    this.#notify(['hosting']);
    hosting.held.revoked.then(() => this.abandon('Another tab has taken this one for frozen.'));
    this.#ends = page.context.part(Ends);
    this.handle.ended.then(this.#ends.listen(() => this.#endIfRecorded()));
    this.#windDown();
    this.#endIfRecorded();
  }

  /** Ends this instance with its lifecycle callbacks, so that another tab takes over. */
  retire(why: string): Promise<void> {
    this.#isMoving ||= !this.isTerminating;
    return super.terminate(why);
  }

  /** As `retire`, but at once. The page may be about to stop running, so the lock is released before this returns. */
  abandon(why: string): void {
    // One that has ended for all is still telling the other tabs, and releases its lock afterwards.
    if (this.state === 'ended' && !this.#isMoving) return;
    this.#isMoving = true;
    this.end({ how: 'killed', why });
    this.#close();
  }

  freezing(): void {
    if (this.state !== 'ended') this.#notify(['freezing']);
  }

  override terminate(why: string): Promise<void> {
    if (!this.isTerminating) this.#callAll((channel) => channel.call('terminating', []));
    return super.terminate(why);
  }

  protected override emitted(event: string, args: unknown[]): void {
    this.#callAll((channel) => channel.call('emit', [event, args], eventPlace(event)));
  }

  #endIfRecorded(): void {
    const end = this.#ends.since(this.handle.name, this.#hosting.generation);
    if (end) this.end(end);
  }

  #hear([type, standInId]: Notice): void {
    if (type !== 'attach' || this.state === 'ended') return;
    if (!this.#standIns.has(standInId)) this.#attach(standInId);
    this.#notify(['attached', standInId]);
  }

  #attach(standInId: string): void {
    const { connection, services } = this.#page;
    const { clock, locks, ports } = services.platform;
    const port = new TabPort().open(ports.broadcast(portName(this.#hosting.lock, standInId)));
    const serve: HostCalls = {
      start: (id, start) => this.#relay(() => this.#start(id, start)),
      invoke: (method, ...args) => this.#relay(() => Reflect.get(this.handle.remote, method)(...args)),
      emit: (event, args) => this.#relay(() => this.emit(event, args)),
      terminate: () => this.#relay(() => void this.handle.terminate()),
    };
    const attached: Attached = {
      port,
      channel: new CausalChannel(port, { serve, connection: () => connection, check: checkCrossesTabs }),
      stopWatching: locks.onceFree(handleLock(standInId), () => {
        attached.stopWatching = onceQuiet(
          clock,
          () => port.heard,
          () => this.#detach(standInId),
        );
      }),
    };
    this.#standIns.set(standInId, attached);
  }

  async #start(id: string, start: Start): Promise<string> {
    const { startId, generation } = this.#hosting;
    if (id === startId) return generation;
    this.#endIfRecorded();
    if (this.isTerminating || this.state === 'ended') return unanswered();
    await this.hotStart(start).catch((error) => (this.state === 'ended' ? unanswered() : Promise.reject(error)));
    return generation;
  }

  /** A call that fails because the instance is moving gets no answer. Its stand-in rejects it, with the right code. */
  async #relay<T>(call: () => T | Promise<T>): Promise<T> {
    await this.started.catch(unanswered);
    try {
      return await call();
    } catch (error) {
      if (this.#isMoving && this.state === 'ended') await unanswered();
      throw error;
    }
  }

  #detach(standInId: string): void {
    const attached = this.#standIns.get(standInId);
    this.#standIns.delete(standInId);
    attached?.stopWatching();
    attached?.channel.close(abilityMoved(this.handle.name));
    attached?.port.close();
  }

  /** Runs from the start. The lock is kept until the stand-ins know of the end, or each would restart it. */
  async #windDown(): Promise<void> {
    const hasStarted = await this.started.then(() => true).catch(() => false);
    const end = await this.handle.ended;
    // What fails to start here may yet start in another tab.
    const hasFailedToStart = !hasStarted && end.how === 'crashed';
    if (!this.#isMoving && !hasFailedToStart) {
      const { name } = this.handle;
      if (!this.#ends.since(name, this.#hosting.generation)) this.#ends.record(name, end);
      const telling = this.#callAll((channel) => channel.call('ended', [this.result]));
      await within(this.#page.services.platform.clock, FAREWELL_MS, telling);
    }
    this.#close();
  }

  #close(): void {
    for (const standInId of this.#standIns.keys()) this.#detach(standInId);
    this.#notices.close();
    this.#hosting.held.release();
  }

  #callAll(call: (channel: Attached['channel']) => Promise<void>): Promise<unknown> {
    return Promise.allSettled([...this.#standIns.values()].map(({ channel }) => call(channel)));
  }

  #notify(notice: Notice): void {
    this.#notices.postMessage(notice, []);
  }
}

/** The stand-in gives up on such a call when the lock is released, and knows best what that means for the call. */
function unanswered(): Promise<never> {
  return deferred<never>().promise;
}
