/**
 * How a context finds the app's hub. Builds that agree on nothing else must still understand each other this far, so
 * nothing in this file may change but the version.
 */

import type { ClosablePort } from '../base/platform.ts';

/** Changes whenever two builds could misread each other's messages, and with the stored format. */
export const PROTOCOL_VERSION = 3;

/**
 * Where the app's hub runs.
 * - `shared-worker`: in a SharedWorker.
 * - `elected-worker`: in a worker of one tab, which hands over when that tab closes or freezes.
 * - `no-locks`: in either, without Web Locks. A tab or hub that crashes is noticed late, and an ability is not.
 */
export type HubMode = 'shared-worker' | 'elected-worker' | 'no-locks';

export interface Caller {
  protocol: number;
  /** It must already hold its lock. */
  context: string;
  /** The epoch that it has a line to, if it only wants to know whether that is still the one. */
  knownTerm: string | undefined;
}

export interface Address {
  /** Names the time in the lead of the hub that has taken the call. */
  term: string;
  mode: HubMode;
  /**
   * Set if that hub is in another worker, to which no port can be passed. It listens on this broadcast name instead.
   */
  broadcast?: string;
}

/** Hands `port` to the app's hub. Resolves with undefined if that has to be tried again, with another port. */
export type Connect = (caller: Caller, port: ClosablePort) => Promise<Address | undefined>;

/** Where workers that are not the hub pass their callers on to the one that is. */
export const LOBBY = 'lobby';

export type LobbyMessage =
  [type: 'call', call: string, caller: Caller] | [type: 'answer', call: string, protocol: number, address: Address];
