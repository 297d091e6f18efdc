import { type BusinessError, ErrorCode } from '../../base/errors.ts';
import { handleLock } from '../../base/lock-names.ts';
import { type Cancel, randomName } from '../../base/platform.ts';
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
import { elect, type Mandate } from './election.ts';
import { HostLink } from './host-link.ts';
import { HostWatch } from './host-watch.ts';
import { HostedInstance } from './hosted-instance.ts';
import { abilityMoved } from './protocol.ts';

/** A page's stand-in for an ability with `scope: 'app'`. It outlives the instances. See protocol.ts. */
export class AppWideAbility implements PageAbility {
  readonly identity: Identity;
  readonly handle: AbilityHandle;
  readonly started: Promise<void>;
  state: PageAbility['state'] = 'starting';
  isTerminating = false;
  result: AbilityResult | undefined;

  readonly #page: PageAbilities;
  readonly #newWorker: () => AbilityWorker;
  readonly #ended = deferred<AbilityEnd>();
  /** This page's latest start, with which it creates the instance if it becomes the host. */
  #latest: { startId: string; start: Start };
  #startsUnderWay = 0;
  #link: HostLink;
  #watch: HostWatch | undefined;
  #hosted: HostedInstance | undefined;
  /** Set while the page stands for host: until the end, except while it is in the back/forward cache. */
  #candidacy: { release?: Cancel } | undefined;

  constructor(page: PageAbilities, newWorker: () => AbilityWorker, identity: Identity, start: Start) {
    this.identity = identity;
    this.#page = page;
    this.#newWorker = newWorker;
    this.#link = this.#newLink();
    this.#latest = { startId: '', start };
    this.handle = createHandle(identity, {
      invoke: (args) => this.#link.channel.send('invoke', args),
      ended: this.#ended.promise,
      terminate: () => this.#terminateForAll(),
      kill: () => this.#killForAll(),
    });
    this.started = this.hotStart(start).then(() => {
      if (this.state === 'starting') this.state = 'running';
    });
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
    await this.#acrossMoves(() => this.#link.channel.call('start', [startId, start])).finally(
      () => this.#startsUnderWay--,
    );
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
    this.#withdraw('Its page was left.');
    this.#replaceLink()?.close(abilityMoved(this.handle.name));
  }

  wake(): void {
    if (this.state !== 'ended' && !this.#candidacy) this.#standForHost().catch((error) => this.#fail(error));
  }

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
    this.#withdraw(end.why);
    this.#link.close(reason);
    this.#page.manager.remove(this, end);
    this.#ended.resolve(end);
  }

  /** Follows one host after another, and becomes the host whenever there is none. */
  async #standForHost(): Promise<void> {
    const { services } = this.#page;
    const { platform } = services;
    const candidacy: { release?: Cancel } = {};
    const isStanding = (): boolean => this.#candidacy === candidacy;
    const standIn = randomName(services.random);
    this.#candidacy = candidacy;
    candidacy.release = await platform.locks.hold(handleLock(standIn));
    while (isStanding()) {
      const { lock, mandate } = await elect(services, this.handle.name);
      if (!isStanding()) {
        mandate?.release();
        break;
      }
      if (mandate) this.#host(lock, mandate);
      this.#watch = new HostWatch(platform, { lock, standIn, port: this.#link.port, isHost: Boolean(mandate) });
      await this.#watch.ended;
      if (isStanding()) await this.#leaveHost();
    }
    candidacy.release();
  }

  #host(lock: string, mandate: Mandate): void {
    const { startId, start } = this.#latest;
    const [want, launchParam] = start;
    const launchReason = this.#startsUnderWay ? launchParam.launchReason : LaunchReason.APP_RECOVERY;
    let worker: AbilityWorker;
    try {
      worker = this.#newWorker();
    } catch (error) {
      mandate.release();
      throw error;
    }
    const { identity } = this;
    const hosting = {
      lock,
      mandate,
      worker,
      identity,
      startId,
      start: [want, { ...launchParam, launchReason }, false] as Start,
    };
    const hosted = new HostedInstance(this.#page, hosting);
    hosted.started.catch(async (error) => (await hosted.handle.ended).how === 'crashed' && this.#fail(error));
    this.#hosted = hosted;
  }

  /** The host's last messages may still be on their way, and one of them may say that the ability has ended. */
  async #leaveHost(): Promise<void> {
    this.#stopWatching();
    this.#hosted?.abandon('Another tab has taken this one for frozen.');
    this.#hosted = undefined;
    const last = this.#replaceLink();
    if (!last) return;
    await new Promise<void>((resolve) => onceQuiet(this.#page.services.platform.clock, () => last.port.heard, resolve));
    last.close(
      this.state === 'ended'
        ? abilityGone(this.handle.name, await this.#ended.promise)
        : abilityMoved(this.handle.name),
    );
    // A host that has gone in the middle of a termination never finishes it.
    if (this.isTerminating) this.#endedForAll({ how: 'killed', why: 'Its tab went while it was terminating.' });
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
        this.isTerminating = true;
      },
      ended: (end, result) => {
        this.result = result;
        // A task later, so that the host gets its answer first.
        this.#page.services.platform.clock.after(0, () => this.#endedForAll(end));
      },
    });
  }

  #endedForAll(end: AbilityEnd): void {
    // An instance that has ended is still telling the other tabs, and releases its lock afterwards.
    if (this.#hosted?.state === 'ended') this.#hosted = undefined;
    this.end(end);
  }

  async #terminateForAll(): Promise<void> {
    this.isTerminating = true;
    await this.#acrossMoves(() => this.#link.channel.call('terminate', [])).catch(ignore);
    await this.#ended.promise;
  }

  #killForAll(): void {
    this.#watch?.notify(['kill']);
    this.#hosted?.handle.kill();
    this.#endedForAll({ how: 'killed', why: 'The page killed it.' });
  }

  /** For the calls that can safely be repeated. */
  async #acrossMoves(call: () => Promise<void>): Promise<void> {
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
    if (this.state === 'running' && !this.#startsUnderWay) this.#page.reporter.report(error);
    this.end({ how: 'crashed', why: error.message }, error);
  }

  #withdraw(why: string): void {
    this.#stopWatching();
    this.#hosted?.abandon(why);
    this.#candidacy?.release?.();
    this.#hosted = this.#candidacy = undefined;
  }

  #stopWatching(): void {
    this.#watch?.stop();
    this.#watch = undefined;
  }
}
