/** A Call can also record what ordinary code sets, until a component's unit runs and copies it. */

import { Call } from '../tree/call.ts';

/** It has no arguments either, so that a copy of it leaves the component's own alone. */
export function emptyCall(): Call {
  const call = new Call(undefined);
  delete call.attributes.args;
  return call;
}

/** Skips the places that the call has, since a recording outlives many settings and its list must not grow. */
export function addBuilderPlaces(call: Call, places: string[]): void {
  call.builders(...places.filter((place) => !call.builderPlaces.includes(place)));
}

export function copyAttributes(from: Call, to: Call): void {
  addBuilderPlaces(to, from.builderPlaces);
  for (const [name, args] of Object.entries(from.attributes)) {
    if (name === 'args') to.args(...args);
    else to.set(name, ...args);
  }
}
