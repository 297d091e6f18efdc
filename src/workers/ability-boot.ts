/**
 * The script of every ability's worker in a site that shares one runtime. It is served as it is, and imports nothing
 * statically: in a worker, Chromium reuses compiled code only for a module that `import()` loads. WebKit would also
 * evaluate the runtime twice if it were the worker's script.
 */

import type { Boot, RUNNER } from './runtime-entry.ts';

const runner: typeof RUNNER = 'arkstage:run';

async function boot([runtime, ...files]: Boot): Promise<void> {
  await import(runtime);
  Reflect.get(self, runner)(files);
}

// A rejection is reported as an uncaught error, since only that reaches the page, which then fails the start.
addEventListener('message', ({ data }) => boot(data).catch(reportError), { once: true });
