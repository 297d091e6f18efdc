import { type BusinessError, ErrorCode } from '../../base/errors.ts';
import { randomName } from '../../base/platform.ts';
import { deferred, ignore } from '../../base/waiting.ts';
import { onceQuiet } from '../../protocol/channel.ts';
import { LaunchReason } from '../common/ability-constant.ts';
import type { SystemSettings } from '../common/configuration.ts';
import { eventPlace, type Identity } from '../common/protocol.ts';
import type { AbilityResult } from '../common/want.ts';
import { abilityGone, type PageAbility, type Start } from '../page/ability-instance.ts';
import { createHandle } from '../page/handle.ts';
import type { PageAbilities } from '../page/page-abilities.ts';
import type { AbilityWorker } from '../page/surroundings.ts';
import type { AbilityEnd, AbilityHandle } from '../page/types.ts';
import type { HeldLock } from './election.ts';
import { Ends } from './ends.ts';
import { Follower } from './follower.ts';
import { HostLink } from './host-link.ts';
import { HostedInstance } from './hosted-instance.ts';
import { abilityMoved } from './protocol.ts';

/**
 * A page's stand-in for an ability with `scope: 'app'`. It outlives the instances. See protocol.ts.
 *
 * While one of its starts is unanswered, it ignores that the ability ends. That start then creates the next instance.
 */
export class AppWideAbility implements PageAbility {
  readonly identity: Identity;
  readonly handle: AbilityHandle;
  readonly started: Promise<void>;
  state: PageAbility['state'] = 'starting';
  isTerminating = false;
  result: AbilityResult | undefined;

  readonly #page: PageAbilities;
  readonly #newWorker: () => AbilityWorker;
  readonly #ends: Ends;
  readonly #ended = deferred<AbilityEnd>();
  /** This page's latest start, with which it creates the instance if it becomes the host. */
  #latest: { startId: string; start: Start };
  #startsUnderWay = 0;
  /** The ability's generation when this page last started it. If `Ends` has another, the ability has ended since. */
  #generation = '';
  #isInstanceTerminating = false;
  #link: HostLink;
  /** Undefined after the end, and while the page is in the back/forward cache. */
  #follower: Follower | undefined;

  constructor(page: PageAbilities, newWorker: () => AbilityWorker, identity: Identity, start: Start) {
    this.identity = identity;
    this.#page = page;
    this.#newWorker = newWorker;
    this.#ends = page.context.part(Ends);
    this.#link = this.#newLink();
    this.#latest = { startId: '', start };
    this.handle = createHandle(identity, {
      invoke: (args) => this.#link.channel.send('invoke', args),
      ended: this.#ended.promise,
      terminate: () => this.#terminateForAll(),
      kill: () => this.#killForAll('The page killed it.'),
    });
    this.started = this.hotStart(start).then(() => {
      if (this.state === 'starting') this.state = 'running';
    });
    // A page that is outdated or refused can no longer share what the ability writes, so it must not run or serve it.
    page.connection.closed.catch((error) => this.end({ how: 'killed', why: error.message }, error));
    this.wake();
  }

  get context(): string | undefined {
    return this.#hosted?.context;
  }

  get isObserver(): boolean {
    return this.#hosted?.isObserver ?? false;
  }

  async hotStart(start: Start): Promise<void> {
    const startId = randomName(this.#page.services.random);
    this.#latest = { startId, start };
    this.#startsUnderWay++;
    try {
      this.#generation = await this.#acrossMoves(() => this.#link.channel.call('start', [startId, start]));
    } finally {
      this.#startsUnderWay--;
    }
  }

  emit(event: string, args: unknown[]): void {
    this.#link.channel.call('emit', [event, args], eventPlace(event)).catch(ignore);
  }

  configure(system: SystemSettings): void {
    this.#hosted?.configure(system);
  }

  observed(steps: string[], ability: object): void {
    this.#hosted?.observed(steps, ability);
  }

  freezing(): void {
    this.#hosted?.freezing();
  }

  sleep(): void {
    this.#stopFollowing('Its page was left.');
    this.#replaceLink()?.close(abilityMoved(this.handle.name));
  }

  wake(): void {
    if (this.state === 'ended') return;
    this.#follower ??= new Follower(this.#page, this.handle.name, {
      port: () => this.#link.port,
      looking: () => this.#endIfRecorded(),
      createInstance: (lock, held) => this.#createInstance(lock, held),
      hostGone: () => this.#hostGone(),
      failed: (error) => this.#fail(error as BusinessError),
    });
  }

  /** The page is closing, and there are no Web Locks to be freed by themselves. Sleeping releases them all. */
  revokeLock(): void {
    this.sleep();
  }

  /** The page is leaving the app. The ability goes on in any other tab that has started it. */
  async terminate(why: string): Promise<void> {
    this.isTerminating = true;
    await this.#hosted?.retire(why);
    this.end({ how: 'terminated', why });
  }

  /** Ends this page's stand-in alone. */
  end(end: AbilityEnd, reason: Error = abilityGone(this.handle.name, end)): void {
    if (this.state === 'ended') return;
    this.state = 'ended';
    this.#stopFollowing(end.why);
    this.#link.close(reason);
    this.#page.manager.remove(this, end);
    this.#ended.resolve(end);
  }

  get #hosted(): HostedInstance | undefined {
    return this.#follower?.hosted;
  }

  #createInstance(lock: string, held: HeldLock): HostedInstance {
    const {
      startId,
      start: [want, launchParam],
    } = this.#latest;
    const isAsked = this.#startsUnderWay > 0;
    const launchReason = isAsked ? launchParam.launchReason : LaunchReason.APP_RECOVERY;
    const hosted = new HostedInstance(this.#page, {
      lock,
      held,
      worker: this.#newWorker(),
      identity: this.identity,
      startId,
      start: [want, { ...launchParam, launchReason }, false],
      generation: isAsked ? this.#ends.generationOf(this.handle.name) : this.#generation,
    });
    hosted.started.catch(async (error) => (await hosted.handle.ended).how === 'crashed' && this.#fail(error));
    return hosted;
  }

  /** The host's last messages may still be on their way, and one of them may say that the ability has ended. */
  async #hostGone(): Promise<void> {
    const last = this.#replaceLink();
    if (!last) return;
    await new Promise<void>((resolve) => onceQuiet(this.#page.services.platform.clock, () => last.port.heard, resolve));
    this.#endIfRecorded();
    if (this.#isInstanceTerminating) this.#killForAll('Its tab went while it was terminating.');
    const { name } = this.handle;
    last.close(this.state === 'ended' ? abilityGone(name, await this.#ended.promise) : abilityMoved(name));
  }

  /** Returns the link that was in use. One that never reached a host is kept, with its calls, for the next. */
  #replaceLink(): HostLink | undefined {
    const last = this.#link;
    if (!last.port.isOpen || this.state === 'ended') return undefined;
    this.#link = this.#newLink();
    return last;
  }

  #newLink(): HostLink {
    return new HostLink(this.#page, {
      emit: (event, args) => this.#page.emitFrom(this, event, args),
      terminating: () => {
        if (!this.#startsUnderWay) this.isTerminating = this.#isInstanceTerminating = true;
      },
      ended: (result) => {
        // A task later, so that the host gets its answer first, and a start that it has answered no longer counts.
        this.#page.services.platform.clock.after(0, () => this.#endIfRecorded(result));
      },
    });
  }

  #endIfRecorded(result?: AbilityResult): void {
    const end = this.#ends.since(this.handle.name, this.#generation);
    if (!end || this.#startsUnderWay) return;
    this.result ??= result;
    this.end(end);
  }

  async #terminateForAll(): Promise<void> {
    this.isTerminating = true;
    await this.#acrossMoves(() => this.#link.channel.call('terminate', [])).catch(ignore);
    await this.#ended.promise;
  }

  /** The host kills the instance when it reads the record. */
  #killForAll(why: string): void {
    if (this.state === 'ended') return;
    this.#ends.record(this.handle.name, { how: 'killed', why });
    this.#hosted?.end({ how: 'killed', why });
    this.end({ how: 'killed', why });
  }

  /** For the calls that can safely be repeated. */
  async #acrossMoves<T>(call: () => Promise<T>): Promise<T> {
    for (;;) {
      try {
        return await call();
      } catch (error) {
        if ((error as BusinessError).code !== ErrorCode.AbilityMoved) throw error;
      }
    }
  }

  /** The ability could not be started here. After a move, there is no caller to tell. */
  #fail(error: BusinessError): void {
    if (this.state === 'running' && !this.#startsUnderWay) this.#page.context.reporter.report(error);
    this.end({ how: 'crashed', why: error.message }, error);
  }

  #stopFollowing(why: string): void {
    this.#follower?.stop(why);
    this.#follower = undefined;
  }
}
