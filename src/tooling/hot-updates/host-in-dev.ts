export const HOST = 'arkstage/host';
export const HOST_IN_DEV = '\0arkstage:host-in-dev';

/** The code of the error for a second `startApp`. Tooling imports no runtime code. */
const ALREADY_STARTED = 9900002;

/**
 * What the dev server gives a page for `arkstage/host`. If a hot update calls `startApp` while the app is running, the
 * page reloads. That is decided here and not on the server, since code that first stops its app needs no reload. On a
 * page that has had no update, a second start is the app's own mistake, and still rejects.
 */
export const hostInDev = `import { startApp as start } from '${HOST}';
export * from '${HOST}';

let wasUpdated = false;
import.meta.hot?.on('vite:beforeUpdate', () => (wasUpdated = true));

export function startApp(options) {
  return start(options).catch((error) => {
    if (!wasUpdated || error?.code !== ${ALREADY_STARTED}) throw error;
    location.reload();
    return new Promise(() => {});
  });
}
`;
