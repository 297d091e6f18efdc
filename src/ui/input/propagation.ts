/**
 * Gives the events that bubble their `stopPropagation`. The page has sent an event to every component before any
 * handler runs, innermost first, so it is here that the rest are dropped.
 */

import type { Call } from '../tree/call.ts';

/** The input that was stopped last. The page sends the same name for an input to every component. */
let stopped: unknown = null;

function setBubbling(call: Call, name: string, handler: unknown, more?: object): void {
  if (typeof handler !== 'function') {
    call.set(name);
    return;
  }
  call.set(name, (event: object, input: unknown) => {
    if (input === stopped) return undefined;
    const stopPropagation = (): void => {
      stopped = input;
    };
    const result = handler.call(call.self, { ...event, ...more, stopPropagation });
    if (result === true && name === 'onKeyEvent') stopPropagation();
    return result;
  });
}

export function onTouch(call: Call, handler: unknown): void {
  // Every move is sent by itself, so none lies between two events.
  setBubbling(call, 'onTouch', handler, { getHistoricalPoints: () => [] });
}

export function onKeyEvent(call: Call, handler: unknown): void {
  setBubbling(call, 'onKeyEvent', handler);
}
