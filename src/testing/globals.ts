/** While anything is explored, code that a scenario has started gets that run's context, time and chance. */

import { resolveContextWith } from '../core/current-context.ts';
import type { Cancel } from '../core/platform.ts';
import { type Browser, Thread } from './browser/thread.ts';

type Callback = (...args: unknown[]) => void;

/** Above the ids of real timers. */
const FIRST_TIMER_ID = 2 ** 30;

interface Scope {
  random(): number;
  /** A static API is being called. */
  onCall(): void;
  timers: Map<unknown, Cancel>;
  nextTimerId: number;
}

const scopes = new WeakMap<Browser, Scope>();
let users = 0;
let undo: Cancel[] = [];

export function openScope(browser: Browser, random: () => number, onCall: () => void): void {
  scopes.set(browser, { random, onCall, timers: new Map(), nextTimerId: FIRST_TIMER_ID });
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
    divert(globalThis, 'clearTimeout', clearTimer),
    divert(globalThis, 'clearInterval', clearTimer),
    divert(Math, 'random', (_, { random }) => random()),
    divert(RealDate, 'now', ({ clock }) => clock.now()),
    replace(globalThis, 'Date', {
      construct: (real, args, target) =>
        Reflect.construct(real, args.length || !Thread.current ? args : [RealDate.now()], target),
    }),
  ];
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
  const proxy = new Proxy(real, handler);
  Reflect.set(owner, name, proxy);
  // Somebody's fake timers may have come since, and will put this back themselves.
  return () => Reflect.get(owner, name) === proxy && Reflect.set(owner, name, real);
}

function setTimer({ clock }: Thread, scope: Scope, [callback, ms, ...args]: unknown[], repeats: boolean): number {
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

function clearTimer(_: Thread, { timers }: Scope, [id]: unknown[], real: Callback): void {
  if (timers.has(id)) timers.get(id)?.();
  else real(id);
  timers.delete(id);
}
