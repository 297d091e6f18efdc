/**
 * Makes the file with a site's runtime double as the script of every ability's worker. An entry file for each ability
 * would be one more fetch, and make its start about a fifth slower.
 */

import { runAbility } from './ability.ts';

const RUN = 'arkstage:run';
const RUNNER = Symbol.for(RUN);

/** The URL of the file that the app's bundler has put this module in. */
export const runtimeUrl: string = import.meta.url;

/** Tells a new worker on `runtimeUrl` which files to import once it has joined the app. The last is the ability's. */
export function withAbility(worker: Worker, files: string[]): Worker {
  worker.postMessage([RUN, files.map((file) => new URL(file, document.baseURI).href)]);
  return worker;
}

function run(files: string[]): void {
  runAbility(async () => {
    for (const file of files.slice(0, -1)) await import(/* @vite-ignore */ file);
    return import(/* @vite-ignore */ files[files.length - 1]);
  });
}

/**
 * WebKit evaluates a worker's script a second time when a module imports it, as the ability's will. The ability must be
 * served by the copy that it gets, so the script imports itself first, and the copy that was evaluated last runs.
 */
function runInLastCopy({ data }: MessageEvent): void {
  if (data?.[0] !== RUN) return;
  import(/* @vite-ignore */ runtimeUrl).then(() => Reflect.get(self, RUNNER)(data[1])).catch(reportError);
}

if ('DedicatedWorkerGlobalScope' in globalThis) {
  Reflect.set(self, RUNNER, run);
  self.addEventListener('message', runInLastCopy, { once: true });
}
