// `npm run bench` runs everything, and `npm run bench -- read latency` only those. docs/performance.md has the method.
import { cpus, totalmem } from 'node:os';
import { launch } from './browser.mjs';
import { ROUNDS } from './rounds.mjs';
import growth from './suites/growth.mjs';
import large from './suites/large.mjs';
import peers from './suites/peers.mjs';
import sizes from './suites/sizes.mjs';
import testKit from './suites/test-kit.mjs';

const workloads = { ...peers, ...large, ...growth, sizes, 'test-kit': testKit };
const chosen = process.argv.slice(2);
const unknown = chosen.find((name) => !Object.hasOwn(workloads, name));
if (unknown) {
  console.error(`There is no workload "${unknown}". Choose from: ${Object.keys(workloads).join(', ')}.`);
  process.exit(1);
}

const browser = await launch();
try {
  const machine = `${cpus().length} cores of ${cpus()[0].model}, ${Math.round(totalmem() / 2 ** 30)} GiB`;
  console.log(`Medians of ${ROUNDS}. Chromium ${browser.version}, Node ${process.version}, ${machine}.`);
  for (const name of chosen.length ? chosen : Object.keys(workloads)) await workloads[name](browser);
} finally {
  await browser.close();
}
