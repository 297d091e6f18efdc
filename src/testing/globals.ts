/** While anything is explored, code that a scenario has started gets that run's context, time, chance and locks. */

import type { Cancel } from '../core/base/platform.ts';
import { ignore } from '../core/base/waiting.ts';
import { resolveContextWith } from '../core/binding/current-context.ts';
import { handlerClock } from '../core/features/serial/handlers.ts';
import { type Browser, Thread } from './browser/thread.ts';
import { installNavigator } from './web-locks/navigator.ts';
import type { OriginLocks } from './web-locks/origin-locks.ts';

type Callback = (...args: unknown[]) => void;

/** Above the ids of real timers. */
const FIRST_TIMER_ID = 2 ** 30;

interface Scope {
  random(): number;
  /** A static API is being called. */
  onCall(): void;
  locks: OriginLocks;
  /** The promises that have rejected and, so far, have no handler. */
  unhandled: Map<unknown, unknown>;
  timers: Map<unknown, Cancel>;
  nextTimerId: number;
}

const scopes = new WeakMap<Browser, Scope>();
const scopesOfRejections = new WeakMap<object, Scope>();
let users = 0;
let undo: Cancel[] = [];

export function openScope(browser: Browser, run: Pick<Scope, 'random' | 'onCall' | 'locks'>): Pick<Scope, 'unhandled'> {
  const scope: Scope = { ...run, unhandled: new Map(), timers: new Map(), nextTimerId: FIRST_TIMER_ID };
  scopes.set(browser, scope);
  return scope;
}

export async function withSimulatedGlobals<T>(work: () => Promise<T>): Promise<T> {
  if (users++ === 0) undo = install();
  try {
    return await work();
  } finally {
    if (--users === 0) for (const restore of undo) restore();
  }
}

function install(): Cancel[] {
  const outer = resolveContextWith(() => {
    const thread = Thread.current;
    if (thread) scopes.get(thread.browser)?.onCall();
    return thread?.context ?? outer?.();
  });
  const RealDate = Date;
  return [
    () => resolveContextWith(outer),
    divert(globalThis, 'setTimeout', (thread, scope, args) => setTimer(thread, scope, args, false)),
    divert(globalThis, 'setInterval', (thread, scope, args) => setTimer(thread, scope, args, true)),
    divert(globalThis, 'setImmediate', (thread, scope, [callback, ...args]) =>
      setTimer(thread, scope, [callback, 0, ...args], false),
    ),
    divert(globalThis, 'clearImmediate', clearTimer),
    divert(globalThis, 'clearTimeout', clearTimer),
    divert(globalThis, 'clearInterval', clearTimer),
    divert(AbortSignal, 'timeout', timeoutSignal),
    installNavigator(() => {
      const thread = Thread.current;
      return thread && scopes.get(thread.browser)?.locks.clientOf(thread);
    }),
    divert(Math, 'random', (_, { random }) => random()),
    divert(RealDate, 'now', ({ clock }) => clock.now()),
    replace(process, 'emit', { apply: (real, self, args) => claimRejection(args) || Reflect.apply(real, self, args) }),
    replace(globalThis, 'Date', {
      construct: (real, args, target) =>
        Reflect.construct(real, args.length || !Thread.current ? args : [RealDate.now()], target),
    }),
  ];
}

/** A rejection that nobody handles fails its run, with a seed. A listener could not keep it from the test runner. */
function claimRejection([event, ...args]: unknown[]): boolean {
  if (event === 'rejectionHandled') {
    const [promise] = args;
    return scopesOfRejections.get(promise as object)?.unhandled.delete(promise) ?? false;
  }
  const scope = event === 'unhandledRejection' && Thread.current && scopes.get(Thread.current.browser);
  if (!scope) return false;
  const [reason, promise] = args;
  scopesOfRejections.set(promise as object, scope);
  scope.unhandled.set(promise, reason);
  return true;
}

function divert(
  owner: object,
  name: string,
  simulate: (thread: Thread, scope: Scope, args: unknown[], real: Callback) => unknown,
): Cancel {
  return replace(owner, name, {
    apply(real, self, args) {
      const thread = Thread.current;
      const scope = thread && scopes.get(thread.browser);
      return scope ? simulate(thread, scope, args, real) : Reflect.apply(real, self, args);
    },
  });
}

function replace(owner: object, name: string, handler: ProxyHandler<Callback>): Cancel {
  const real = Reflect.get(owner, name);
  if (!real) return ignore;
  const proxy = new Proxy(real, handler);
  Reflect.set(owner, name, proxy);
  // Somebody's fake timers may have come since, and will put this back themselves.
  return () => Reflect.get(owner, name) === proxy && Reflect.set(owner, name, real);
}

function setTimer(thread: Thread, scope: Scope, [callback, ms, ...args]: unknown[], repeats: boolean): number {
  const clock = thread.context ? handlerClock(thread.context, thread.clock) : thread.clock;
  const id = scope.nextTimerId++;
  const delay = Math.max(1, Math.trunc(Number(ms)) || 0);
  const fire = (): void => {
    if (repeats) scope.timers.set(id, clock.after(delay, fire));
    else scope.timers.delete(id);
    (callback as Callback)(...args);
  };
  scope.timers.set(id, clock.after(delay, fire));
  return id;
}

/** Node's own uses a real timer, which no seed could order against the grant of a lock. */
function timeoutSignal({ clock }: Thread, _: Scope, [ms]: unknown[]): AbortSignal {
  const delay = Math.trunc(Number(ms));
  if (!Number.isFinite(delay) || delay < 0) throw new TypeError('AbortSignal.timeout needs a time from 0 ms up.');
  const controller = new AbortController();
  clock.after(delay, () => controller.abort(new DOMException('The signal has timed out.', 'TimeoutError')));
  return controller.signal;
}

function clearTimer(_: Thread, { timers }: Scope, [id]: unknown[], real: Callback): void {
  if (timers.has(id)) timers.get(id)?.();
  else real(id);
  timers.delete(id);
}
