// Builds the benchmark's app against the built package, serves it, and opens it in Chromium with a profile on disk.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { arkstage } from 'arkstage/vite';
import { chromium } from 'playwright-core';
import { build, preview } from 'vite';
import { findBrowser } from '../scripts/find-browser.mjs';
import { browserTools, heapBytes } from './devtools.mjs';

export async function launch() {
  const scratch = mkdtempSync(join(tmpdir(), 'arkstage-bench-'));
  const config = () => ({
    root: fileURLToPath(new URL('app', import.meta.url)),
    plugins: [arkstage()],
    build: { outDir: join(scratch, 'site') },
    preview: { host: '127.0.0.1', port: 0 },
    logLevel: 'error',
  });
  await build(config());
  const server = await preview(config());
  const browser = await chromium.launchPersistentContext(join(scratch, 'profile'), { executablePath: findBrowser() });
  const { endHubs, ...pageTools } = browserTools(await browser.browser().newBrowserCDPSession());

  return {
    version: browser.browser().version(),
    endHubs,

    /** Runs one of the app's setups in a new tab. */
    async open(setup, ...args) {
      const page = await browser.newPage();
      const errors = [];
      page.on('pageerror', (error) => errors.push(error.message));
      page.on('console', (line) => line.type() === 'error' && errors.push(line.text()));
      const devtools = await browser.newCDPSession(page);
      await page.exposeFunction('heapBytes', () => heapBytes((method) => devtools.send(method)));
      for (const [name, tool] of Object.entries(pageTools)) await page.exposeFunction(name, tool);
      await page.goto(server.resolvedUrls.local[0]);
      const sampler = await page.evaluateHandle(([name, args]) => globalThis.setups[name](...args), [setup, args]);
      return {
        async sample() {
          const figure = await sampler.evaluate((sample) => sample());
          if (errors.length) throw new Error(`${setup}(${args.join(', ')}) reported: ${errors.join('\n')}`);
          return figure;
        },
        close: () => page.close(),
      };
    },

    async close() {
      await browser.close();
      await server.close();
      rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
    },
  };
}
