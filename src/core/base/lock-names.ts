/**
 * The names of an app's locks. Each ends with a slash, so that a search by prefix never matches a longer name.
 *
 * Never change these strings, although some use other words than the code. Tabs that run other builds of the library
 * read them, and two builds that disagreed on a name could each elect a hub.
 */

export const HUB_LOCKS = 'hub/';
/** Only the holder of this lock may act as the app's hub. */
export const LEADER_LOCK = `${HUB_LOCKS}office/`;
export const EPOCH_LOCKS = `${HUB_LOCKS}term/`;
export const TIMEOUT_LOCKS = `${HUB_LOCKS}patience/`;
export const CONTEXT_LOCKS = 'context/';
/** Held while a page imports a file. */
export const IMPORT_LOCK = 'import/';

/**
 * A hub holds this lock for its epoch, and contexts wait on it to learn that the hub has gone. They cannot wait on the
 * leader lock, since the next hub may take that before they see it free.
 */
export function epochLock(epoch: string): string {
  return `${EPOCH_LOCKS}${epoch}/`;
}

/** A busy hub holds this lock to ask for a liveness timeout of `ms`, which others read from the name. */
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

/** The prefix of the locks of an ability with `scope: 'app'`. The name is encoded, since it may have a slash. */
export function instanceLocks(abilityName: string): string {
  return `instance/${encodeURIComponent(abilityName)}/`;
}

/** Held by the page that runs such an ability. Each instance has its own, so that revoking it never hits the next. */
export function instanceLock(abilityName: string, id: string): string {
  return `${instanceLocks(abilityName)}${id}/`;
}

export function instanceLocksOf(lock: string): string {
  return lock.replace(/[^/]+\/$/, '');
}

/** Held while a page has a handle to such an ability. */
export function handleLock(id: string): string {
  return `handle/${id}/`;
}
