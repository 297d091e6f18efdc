/** `emitter`, over the application's eventHub, so its events reach every ability of the page. */

import type { EventHub } from '../../core/ability/common/event-hub.ts';
import { currentContext } from '../../core/binding/current-context.ts';
import { resumed } from '../../core/features/serial/handlers.ts';
import { currentAbility } from '../pages.ts';

type EventId = string | number | { eventId: number };
type Listener = (event: object) => void;

export enum EventPriority {
  IMMEDIATE = 0,
  HIGH = 1,
  LOW = 2,
  IDLE = 3,
}

/** By listener, then by event. */
const onceWrappers = new WeakMap<Listener, Record<string, Listener>>();

const hub = (): EventHub => currentAbility().context.getApplicationContext().eventHub;
const nameOf = (id: EventId): string => `emitter:${typeof id === 'object' ? id.eventId : id}`;

export function on(id: EventId, listener: Listener): void {
  hub().on(nameOf(id), listener);
}

export function once(id: EventId, listener: Listener): void {
  const wrapper: Listener = (event) => {
    off(id, wrapper);
    listener(event);
  };
  onceWrappers.set(listener, { ...onceWrappers.get(listener), [nameOf(id)]: wrapper });
  on(id, wrapper);
}

export function off(id: EventId, listener?: Listener): void {
  hub().off(nameOf(id), listener);
  const wrapper = listener && onceWrappers.get(listener)?.[nameOf(id)];
  if (wrapper) off(id, wrapper);
}

/** The event's data is the last argument. As on a device, listeners are called only after this has returned. */
export function emit(id: EventId, ...rest: { data?: unknown }[]): void {
  const events = hub();
  resumed(currentContext(), Promise.resolve()).then(() => events.emit(nameOf(id), { data: rest.at(-1)?.data }));
}
