import type { DevEnvironment } from 'vite';

/**
 * A worker cannot swap a module, so a change of the project reloads the page. All is compiled anew, since Vite knows
 * neither a module that failed to compile nor those that depend on the project's JSON files.
 *
 * @returns What a `hotUpdate` hook gives when it has left nothing for Vite to update.
 */
export function reloadPage({ moduleGraph, hot }: DevEnvironment): [] {
  moduleGraph.invalidateAll();
  hot.send({ type: 'full-reload' });
  return [];
}
