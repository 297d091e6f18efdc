/** Makes handlers of what a serial ability gets from its worker's global scope: timers, and events that bring data. */

import { systemClock } from '../core/base/platform.ts';
import type { Context } from '../core/binding/context.ts';
import { runAsHandler } from '../core/features/serial/handlers.ts';

/** Their events can wait. Others cannot: IndexedDB, for one, ends a transaction as soon as a listener has returned. */
const EVENTS_BY_CLASS = {
  BroadcastChannel: ['message', 'messageerror'],
  EventSource: ['open', 'message', 'error'],
  FileReader: ['load', 'error', 'abort', 'loadend'],
  MessageChannel: ['message', 'messageerror'],
  WebSocket: ['open', 'message', 'error', 'close'],
  Worker: ['message', 'messageerror'],
  XMLHttpRequest: ['load', 'error', 'abort', 'timeout', 'loadend'],
};

type Callback = (...args: unknown[]) => unknown;

/** Call before the ability's module is imported, since that may keep a reference to `setTimeout`. */
export function gateGlobals(context: Context): void {
  const { setTimeout, clearTimeout } = globalThis;
  // The runtime's own timers must not wait for the lease, since getting it may depend on them.
  systemClock.after = (ms, callback) => {
    const id = setTimeout(callback, ms);
    return () => clearTimeout(id);
  };
  gateTimers(['setTimeout', 'setInterval'], ['clearTimeout', 'clearInterval'], context);
  gateTimers(['requestAnimationFrame'], ['cancelAnimationFrame'], context);
  for (const [name, types] of Object.entries(EVENTS_BY_CLASS)) gateInstancesOf(name, types, context);
}

/** Replaces the global functions that set and cancel one kind of timer. */
function gateTimers(setters: string[], cancellers: string[], context: Context): void {
  /** The ids of the timers that are due, and are waiting for the lease. */
  const waiting = new Set<unknown>();
  const fire = (id: unknown, callback: Callback, args: unknown[]): void => {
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
  };
  for (const name of setters) {
    wrap(globalThis, name, (set, [callback, ...rest]) => {
      if (typeof callback !== 'function') return set(callback, ...rest);
      const id: unknown = set((...args: unknown[]) => fire(id, callback as Callback, args), ...rest);
      return id;
    });
  }
  for (const name of cancellers) {
    wrap(globalThis, name, (cancel, [id]) => {
      waiting.delete(id);
      return cancel(id);
    });
  }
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
  let isClosed = false;
  const holdBack = (event: Event): void => {
    // An event that a script dispatches, as this function does, is part of the handler that dispatches it.
    const admission = event.isTrusted ? context.connection?.gate?.admit() : undefined;
    if (!admission) return;
    event.stopImmediatePropagation();
    admission.then(() => {
      if (isClosed && event instanceof MessageEvent) return;
      // A copy, since Chromium never lets an event that has been stopped reach a listener again.
      target.dispatchEvent(Reflect.construct(event.constructor, [event.type, event]));
    });
  };
  for (const type of types) target.addEventListener(type, holdBack);
  for (const name of ['close', 'terminate']) {
    wrap(target, name, (close, args) => {
      isClosed = true;
      return close(...args);
    });
  }
  // A server names an EventSource's events as it likes. Adding the same listener twice does nothing.
  if (!globalThis.EventSource || !(target instanceof EventSource)) return;
  wrap(target, 'addEventListener', (add, args) => {
    add(args[0], holdBack);
    return add(...args);
  });
}

/** Puts `around` in the place of a method, if the owner has it. */
function wrap(owner: object, name: string, around: (original: Callback, args: unknown[]) => unknown): void {
  const original: Callback | undefined = Reflect.get(owner, name)?.bind(owner);
  const value = (...args: unknown[]): unknown => around(original as Callback, args);
  if (original) Object.defineProperty(owner, name, { value, writable: true, configurable: true });
}
