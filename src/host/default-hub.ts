/**
 * Starts the hub that comes with the package. Bundlers find its file only if both the URL and the options are written
 * out inside each call. The Vite plugin replaces this module when it builds a site: see `tooling/site/hub-modules.ts`.
 */

/** `extendedLifetime` lets it finish saving after the last tab has gone. */
export function startSharedHub(name: string): SharedWorker {
  return new SharedWorker(new URL('../hub.js', import.meta.url), {
    type: 'module',
    name,
    extendedLifetime: true,
  } as WorkerOptions);
}

export function startOwnHub(name: string): Worker {
  return new Worker(new URL('../hub.js', import.meta.url), { type: 'module', name });
}
