/** The part of a site's runtime by which `ability-boot.ts` turns its worker into an ability. */

import { runAbility } from './ability.ts';

/** The first message to the worker. These are URLs, and the last is that of the ability's module. */
export type Boot = [runtime: string, ...files: string[]];

/** The global by which the boot script starts the ability. An export would not do: the app's bundler renames those. */
export const RUNNER = 'arkstage:run';

/** Tells a new worker where the runtime is, and which files to import once it has joined the app. */
export function withAbility(worker: Worker, files: string[]): Worker {
  // The bundler puts this module in the runtime's file.
  const boot: Boot = [import.meta.url, ...files.map((file) => new URL(file, document.baseURI).href)];
  worker.postMessage(boot);
  return worker;
}

function run(files: string[]): void {
  runAbility(async () => {
    for (const file of files.slice(0, -1)) await import(/* @vite-ignore */ file);
    return import(/* @vite-ignore */ files[files.length - 1]);
  });
}

if ('DedicatedWorkerGlobalScope' in globalThis) Object.defineProperty(self, RUNNER, { value: run, configurable: true });
