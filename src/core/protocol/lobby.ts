/**
 * How a context finds the app's hub. Tabs may run different builds of the library, and even builds that cannot work
 * together must understand each other well enough to say so. Nothing here may therefore change, except that the
 * version rises and fields are added. That is why two fields still say `term` for an epoch.
 */

import type { ClosablePort, Platform } from '../base/platform.ts';

/** Raise this whenever two builds could misread each other's messages, and whenever the stored format changes. */
export const PROTOCOL_VERSION = 5;

/**
 * Where the app's hub runs.
 * - `shared-worker`: in a SharedWorker.
 * - `elected-worker`: in a worker of one tab, which hands over when that tab closes or freezes.
 * - `no-locks`: in either, without Web Locks. A tab or hub that crashes is noticed late, and an ability is not.
 */
export type HubMode = 'shared-worker' | 'elected-worker' | 'no-locks';

export interface Caller {
  protocol: number;
  /** The caller's id. It must already hold its context lock, or the hub would take it for gone. */
  context: string;
  /** The epoch that the caller already has a port to, if it is only checking that this epoch still leads. */
  knownTerm: string | undefined;
  /** For an instance of an ability with `scope: 'app'`: the lock without which it may not write. */
  lock?: string;
}

export interface Address {
  /** The epoch of the hub that has taken the call. */
  term: string;
  mode: HubMode;
  /** Set if the hub is in another worker, which cannot be handed a port. It listens on this broadcast name instead. */
  broadcast?: string;
}

/** Hands `port` to the app's hub. Resolves with undefined if that has to be tried again, with another port. */
export type Connect = (caller: Caller, port: ClosablePort) => Promise<Address | undefined>;

/** How a page or a worker reaches the app's hub. */
export interface Route {
  readonly platform: Platform;
  readonly connect: Connect;
}

/** The broadcast name on which workers that are not the leader pass their callers on to the leader. */
export const LOBBY = 'lobby';

export type LobbyMessage =
  [type: 'call', call: string, caller: Caller] | [type: 'answer', call: string, protocol: number, address: Address];
