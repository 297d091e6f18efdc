const serials = new WeakMap<Event, number>();
let count = 0;

/** Numbers an event that bubbles, so that the worker knows which of its copies a `stopPropagation` is meant for. */
export function serialOf(event: Event): number {
  const serial = serials.get(event) ?? ++count;
  serials.set(event, serial);
  return serial;
}
