/** The locks of one app. Each name ends with a slash, so that none is the start of another. */

export const HUB_LOCKS = 'hub/';
/** Only its holder may be the app's hub. */
export const LEADER_LOCK = `${HUB_LOCKS}office/`;
export const EPOCH_LOCKS = `${HUB_LOCKS}term/`;
export const TIMEOUT_LOCKS = `${HUB_LOCKS}patience/`;
export const CONTEXT_LOCKS = 'context/';

/** Held for one epoch of a hub. Contexts wait for this one, since a successor takes the leader lock before they could. */
export function epochLock(epoch: string): string {
  return `${EPOCH_LOCKS}${epoch}/`;
}

/** Held by a hub that may be silent for so long. */
export function timeoutLock(ms: number, holder: string): string {
  return `${TIMEOUT_LOCKS}${ms}/${holder}/`;
}

/** Held while a context takes part in the app. */
export function contextLock(context: string): string {
  return `${CONTEXT_LOCKS}${context}/`;
}

export function contextOf(lock: string): string {
  return lock.slice(CONTEXT_LOCKS.length, -1);
}

/** Held while an ability's worker lives. */
export function abilityLock(id: string): string {
  return `ability/${id}/`;
}
