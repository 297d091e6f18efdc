import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { sh } from './support/shell.ts';
import { browserAt, follow, instructions, serveStrictly, withIcon } from './support/user.ts';

/** Runs in the page and in each worker. It reports what goes wrong there, and breaks the policy when it is told to. */
function witness() {
  if (globalThis.hasWitness) return;
  globalThis.hasWitness = true;
  const reports = new BroadcastChannel('reports');
  const report = (what) => reports.postMessage(`${globalThis.constructor.name}: ${what}`);
  addEventListener('securitypolicyviolation', (event) => report(`${event.effectiveDirective} ${event.blockedURI}`));
  addEventListener('error', (event) => report(event.message));
  addEventListener('unhandledrejection', (event) => report(event.reason));
  new BroadcastChannel('control').onmessage = () => fetch('data:,').catch(() => {});
}

function collectReports() {
  globalThis.reports = [];
  new BroadcastChannel('reports').onmessage = ({ data }) => globalThis.reports.push(data);
}

test("the README's example breaks no rule of default-src 'self', in the page, the ability or the hub", async () => {
  const folder = await follow(instructions('README.md', 'Example'));
  await sh('npx vite build --base ./', folder);
  // A driver cannot add a script to a worker before that starts.
  const assets = join(folder, 'dist/assets');
  for (const file of readdirSync(assets).map((name) => join(assets, name))) {
    writeFileSync(file, `(${witness})();${readFileSync(file, 'utf8')}`);
  }

  const { page, errors } = await browserAt(await serveStrictly(folder)).open(async (page) => {
    await withIcon(page);
    await page.addInitScript(collectReports);
    await page.addInitScript(witness);
  });
  await page.click('button');
  await expect.poll(() => page.innerText('button')).toBe('Clicks: 1');
  expect(errors).toEqual([]);

  // Each context reports in order, so anything earlier arrives before its control does.
  await page.evaluate(() => new BroadcastChannel('control').postMessage('break it'));
  await expect
    .poll(() => page.evaluate(() => globalThis.reports.toSorted()))
    .toEqual([
      'DedicatedWorkerGlobalScope: connect-src data',
      'SharedWorkerGlobalScope: connect-src data',
      'Window: connect-src data',
    ]);
});
