import type { Logger } from 'vite';
import { withoutStack } from './explain.ts';
import type { Workspace } from './workspace.ts';

/** Has Vite's logger leave out stacks, and name the project's files by their real paths. */
export function plainLogger(logger: Logger, workspace: Workspace): Logger {
  const { info, warn, warnOnce, error } = logger;
  const plain =
    (log: Logger['error']): Logger['error'] =>
    (message, options) =>
      log(workspace.withRealPaths(withoutStack(message)), options);
  return Object.assign(logger, {
    info: plain(info),
    warn: plain(warn),
    warnOnce: plain(warnOnce),
    error: plain(error),
  });
}
