import type { Logger } from 'vite';
import { withoutStack } from './explain.ts';
import type { Workspace } from './workspace.ts';

/** Vite remarks on Comlink's source map when it gets there by a link. That is nothing that a user can mend. */
const FOREIGN_SOURCE_MAP = /Sourcemap for "[^"]*\/node_modules\//;

/** Has Vite's logger leave out stacks, and name the project's files by their real paths. */
export function plainLogger(logger: Logger, workspace: Workspace): Logger {
  const { info, warn, warnOnce, error } = logger;
  const plain =
    (log: Logger['error']): Logger['error'] =>
    (message, options) => {
      if (!FOREIGN_SOURCE_MAP.test(message)) log(workspace.withRealPaths(withoutStack(message)), options);
    };
  return Object.assign(logger, {
    info: plain(info),
    warn: plain(warn),
    warnOnce: plain(warnOnce),
    error: plain(error),
  });
}
