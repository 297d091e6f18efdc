/** Makes handlers of what a serial ability gets from its worker's global scope: timers, and events that bring data. */

import { systemClock } from '../core/base/platform.ts';
import type { Context } from '../core/binding/context.ts';
import { runAsHandler } from '../core/features/serial/handlers.ts';

/** Their events can wait. Others cannot: IndexedDB, for one, ends a transaction as soon as a listener has returned. */
const EVENTS_BY_CLASS = {
  BroadcastChannel: ['message', 'messageerror'],
  EventSource: ['open', 'message', 'error'],
  MessageChannel: ['message', 'messageerror'],
  WebSocket: ['open', 'message', 'error', 'close'],
  Worker: ['message', 'messageerror'],
};

type Callback = (...args: unknown[]) => void;

/** Call before the ability's module is imported, since that may keep a reference to `setTimeout`. */
export function gateGlobals(context: Context): void {
  gateTimers(context);
  for (const [name, types] of Object.entries(EVENTS_BY_CLASS)) gateInstancesOf(name, types, context);
}

function gateTimers(context: Context): void {
  const { setTimeout, setInterval, clearTimeout } = globalThis;
  /** The ids of the timers that are due, and are waiting for the lease. */
  const waiting = new Set<unknown>();
  const gated =
    (set: typeof setTimeout) =>
    (callback: Callback, ms?: number, ...args: unknown[]): unknown => {
      if (typeof callback !== 'function') return set(callback, ms);
      const id = set(() => {
        // As when its thread is busy, an interval skips the ticks that it has missed.
        if (waiting.has(id)) return;
        waiting.add(id);
        runAsHandler(context, () => {
          try {
            if (waiting.delete(id)) callback.apply(globalThis, args);
          } catch (error) {
            // A timer that has waited runs in a promise's callback, where its error would count as a rejection.
            reportError(error);
          }
        });
      }, ms);
      return id;
    };
  const clear = (id: number): void => {
    waiting.delete(id);
    clearTimeout(id);
  };
  Object.assign(globalThis, {
    setTimeout: gated(setTimeout),
    setInterval: gated(setInterval as typeof setTimeout),
    clearTimeout: clear,
    clearInterval: clear,
  });
  // The runtime's own timers must not wait for the lease, since getting it may depend on them.
  systemClock.after = (ms, callback) => {
    const id = setTimeout(callback, ms);
    return () => clearTimeout(id);
  };
}

/** The runtime's own ports are not affected, since its platform has kept the original classes. */
function gateInstancesOf(name: string, types: string[], context: Context): void {
  const Original = Reflect.get(globalThis, name);
  if (!Original) return;
  const construct = (_: unknown, args: unknown[], subclass: new () => object): object => {
    const made: EventTarget | MessageChannel = Reflect.construct(Original, args, subclass);
    for (const target of 'port1' in made ? [made.port1, made.port2] : [made]) gateEvents(target, types, context);
    return made;
  };
  Reflect.set(globalThis, name, new Proxy(Original, { construct }));
}

/** Adds the target's first listener. It stops each event that has to wait, and dispatches it again when it may run. */
function gateEvents(target: EventTarget, types: string[], context: Context): void {
  const holdBack = (event: Event): void => {
    // An event that a script dispatches, as this function does, is part of the handler that dispatches it.
    const admission = event.isTrusted ? context.connection?.gate?.admit() : undefined;
    if (!admission) return;
    event.stopImmediatePropagation();
    // A copy, since Chromium never lets an event that has been stopped reach a listener again.
    admission.then(() => target.dispatchEvent(Reflect.construct(event.constructor, [event.type, event])));
  };
  const { addEventListener } = target;
  for (const type of types) addEventListener.call(target, type, holdBack);
  // A server names an EventSource's events as it likes. Adding the same listener twice does nothing.
  if (globalThis.EventSource && target instanceof EventSource) {
    (target as EventTarget).addEventListener = (...args: Parameters<typeof addEventListener>) => {
      addEventListener.call(target, args[0], holdBack);
      addEventListener.apply(target, args);
    };
  }
}
