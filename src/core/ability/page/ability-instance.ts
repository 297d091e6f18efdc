import { BusinessError, ErrorCode, messageOf } from '../../base/errors.ts';
import { abilityLock, contextLock } from '../../base/lock-names.ts';
import type { Cancel } from '../../base/platform.ts';
import { deferred, ignore, withDeadline } from '../../base/waiting.ts';
import type { LaunchParam } from '../common/ability-constant.ts';
import { CausalChannel } from '../common/causal-channel.ts';
import type { SystemSettings } from '../common/configuration.ts';
import {
  type AbilityCalls,
  eventPlace,
  type Identity,
  type PageCalls,
  type ToAbility,
  type ToPage,
} from '../common/protocol.ts';
import type { AbilityResult, Want } from '../common/want.ts';
import { createHandle } from './handle.ts';
import type { PageAbilities } from './page-abilities.ts';
import type { AbilityWorker, PageWindow } from './surroundings.ts';
import type { AbilityEnd, AbilityHandle } from './types.ts';

const START_DEADLINE_MS = 30_000;
const DESTROY_DEADLINE_MS = 10_000;

/** What a start passes to the ability. Without `toFront`, it stays in the background and gets no window. */
export type Start = [want: Want, launchParam: LaunchParam, toFront: boolean];

/** What a page holds of an ability: its instance, or the stand-in for one with `scope: 'app'`. */
export type PageAbility = Omit<
  AbilityInstance,
  'worker' | 'window' | 'setForeground' | 'sendInput' | 'prepareToTerminate'
> & {
  /** The page's scripts and workers are about to stand still. */
  freezing?(): void;
};

/** One ability instance, as the page runs it: its worker, and the calls to it. */
export class AbilityInstance {
  readonly identity: Identity;
  readonly worker: AbilityWorker;
  readonly handle: AbilityHandle;
  /** Resolves after the cold start's lifecycle callbacks. If it rejects, the worker is gone. */
  readonly started: Promise<void>;
  state: 'starting' | 'running' | 'ended' = 'starting';
  isTerminating = false;
  /** What `terminateSelfWithResult` gave. */
  result: AbilityResult | undefined;
  /** The id of the ability's context, by which the hub knows it. */
  context: string | undefined;
  /** Undefined if the page shows no windows. */
  window: PageWindow | undefined;
  /** Whether it listens to other abilities' lifecycles. */
  isObserver = false;
  /** The lock without which the hub takes no writes from it, if there is one. */
  protected lock: string | undefined;

  readonly #page: PageAbilities;
  readonly #channel: CausalChannel<AbilityCalls, ToPage, ToAbility>;
  readonly #ready = deferred();
  readonly #ended = deferred<AbilityEnd>();
  #isListening = false;
  #stopWatching: Cancel | undefined;
  #isAsleep = false;

  constructor(page: PageAbilities, worker: AbilityWorker, identity: Identity, start: Start) {
    this.identity = identity;
    this.worker = worker;
    this.#page = page;
    const { manager } = page;
    const serve: PageCalls = {
      start: (next) => manager.startFrom(this, next),
      startForResult: (next) => manager.startForResult(this, next),
      startByCall: (next) => manager.startByCall(this, next),
      stepped: (steps) => page.stepped(this, steps, { launchWant: start[0], context: { abilityInfo: identity.info } }),
      observe: () => {
        this.isObserver = true;
      },
      emit: (event, args) => this.emitted(event, args),
      erase: () => page.eraseForAbility(),
      terminate: (result) => {
        this.result ??= result;
        this.terminate('It terminated itself.');
      },
    };
    this.#channel = new CausalChannel(worker, {
      serve,
      connection: () => page.connection,
      connect: (caller, port) => {
        this.context = caller.context;
        return page.services.connect({ ...caller, lock: this.lock }, port);
      },
      onMessage: ([type, frame]) => {
        if (type === 'arkstage:ready') this.#ready.resolve();
        if (type === 'arkstage:awake') this.#watchWorker();
        if (type === 'arkstage:draw') this.window?.draw(frame);
        if (type === 'arkstage:to-background') manager.foreground.sendBack(this);
      },
    });
    this.handle = createHandle(identity, {
      invoke: (args) => this.#channel.send('invoke', args),
      ended: this.#ended.promise,
      terminate: () => this.terminate('The page terminated it.'),
      kill: () => this.end({ how: 'killed', why: 'The page killed it.' }),
    });
    this.started = this.#inTime(this.#coldStart(start)).catch((cause) => {
      this.end({ how: 'crashed', why: `It failed to start: ${messageOf(cause)}` });
      throw startFailure(this.handle.name, cause);
    });
  }

  hotStart(start: Start): Promise<void> {
    return this.#inTime(this.#channel.call('newWant', start));
  }

  /** Resolves to whether the ability wants to stay. */
  prepareToTerminate(): Promise<boolean> {
    return this.#channel.call('prepareToTerminate', []);
  }

  // The next four calls are not awaited, so that a stuck ability cannot hold up the others.
  setForeground(inFront: boolean): void {
    this.#channel.call('setForeground', [inFront]).catch(ignore);
  }

  configure(system: SystemSettings): void {
    if (this.#isListening) this.#channel.call('configure', [system]).catch(ignore);
  }

  emit(event: string, args: unknown[]): void {
    if (this.#isListening) this.#channel.call('emit', [event, args], eventPlace(event)).catch(ignore);
  }

  observed(steps: string[], ability: object): void {
    this.#channel.call('observed', [steps, ability]).catch(ignore);
  }

  sendInput(input: unknown): void {
    this.#channel.post(['arkstage:input', input]);
  }

  sleep(): void {
    this.#isAsleep = true;
    this.#stopWatching?.();
    if (this.#isListening) this.#channel.post(['arkstage:sleep']);
  }

  wake(): void {
    this.#isAsleep = false;
    if (this.#isListening) this.#channel.post(['arkstage:wake']);
  }

  /**
   * Tells the hub at once that the ability has gone. A busy worker keeps its lock for seconds after it is terminated.
   */
  revokeLock(): void {
    if (this.context) this.#page.services.platform.locks.revoke(contextLock(this.context)).catch(ignore);
  }

  async terminate(why: string): Promise<void> {
    if (!this.isTerminating) {
      this.isTerminating = true;
      this.#destroy().then(
        () => this.end({ how: 'terminated', why }),
        () => this.end({ how: 'unresponsive', why: `It did not end within ${DESTROY_DEADLINE_MS / 1000} s.` }),
      );
    }
    await this.#ended.promise;
  }

  end(end: AbilityEnd): void {
    if (this.state === 'ended') return;
    this.state = 'ended';
    const gone = abilityGone(this.handle.name, end);
    this.#stopWatching?.();
    this.worker.terminate();
    this.#channel.close(gone);
    this.revokeLock();
    this.#ready.reject(gone);
    this.window?.abilityEnded(end);
    this.#page.manager.remove(this, end);
    this.#ended.resolve(end);
  }

  /** The ability has emitted an application event. */
  protected emitted(event: string, args: unknown[]): void {
    this.#page.emitFrom(this, event, args);
  }

  async #coldStart(start: Start): Promise<void> {
    const { site, system } = this.#page.services;
    // An uncaught error fails the start only until the worker is ready. After that, it does not end the ability.
    this.worker.addEventListener('error', (event) => this.#ready.reject(workerFailure(event)));
    await this.#ready.promise;
    this.#channel.post(['arkstage:join', site, this.identity, system(), this.#page.connection.claim]);
    this.#isListening = true;
    await this.#channel.call('load', []);
    await this.#channel.call('create', start);
    if (this.state === 'starting') this.state = 'running';
  }

  #watchWorker(): void {
    this.#stopWatching?.();
    // Without Web Locks a crash frees no lock. Watching could only mistake a late release, from sleeping, for a crash.
    if (this.state === 'ended' || this.#isAsleep || !this.#page.services.site.hasWebLocks) return;
    const onGone = (): void => this.end({ how: 'crashed', why: 'Its worker stopped.' });
    this.#stopWatching = this.#page.services.platform.locks.onceFree(abilityLock(this.identity.id), onGone);
  }

  #destroy(): Promise<void> {
    const destroyed = this.started.then(() => this.#channel.call('destroy', []));
    return withDeadline(this.#page.services.platform.clock, DESTROY_DEADLINE_MS, destroyed, () => new Error());
  }

  #inTime(start: Promise<void>): Promise<void> {
    return withDeadline(this.#page.services.platform.clock, START_DEADLINE_MS, start, () => {
      const hint = this.#isListening
        ? 'Look for code that never returns.'
        : "Its worker's entry file must call runAbility.";
      const message = `${this.handle.name} did not answer in ${START_DEADLINE_MS / 1000} s. ${hint}`;
      return new BusinessError(ErrorCode.AbilityFailed, message);
    });
  }
}

export function abilityGone(name: string, { why }: AbilityEnd): BusinessError {
  return new BusinessError(ErrorCode.AbilityGone, `The ability ${name} has ended. ${why}`);
}

export function startFailure(name: string, cause: unknown): BusinessError {
  return new BusinessError(ErrorCode.AbilityFailed, `The ability ${name} failed to start: ${messageOf(cause)}`, {
    cause,
  });
}

function workerFailure({ message }: ErrorEvent): Error {
  return new Error(
    message || "Its worker's script could not be loaded. Check its URL and the Content-Security-Policy.",
  );
}
