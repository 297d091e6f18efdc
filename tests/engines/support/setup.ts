/** Builds the test app of tests/browser, and adds a copy of the hub and the files of ../site to it. */

import { appendFileSync, cpSync } from 'node:fs';
import { join } from 'node:path';
import { buildApp } from '../../browser/support/setup.ts';
import { chosenEngines, installEngines } from './engines.ts';

export default function setup(project) {
  project.provide('browserPaths', installEngines(chosenEngines()));
  const { folder, remove } = buildApp(project);
  // Vitest skips the teardown when it is interrupted.
  process.once('exit', remove);
  const site = join(folder, 'dist');
  cpSync(new URL('../site', import.meta.url), site, { recursive: true });
  cpSync(join(folder, 'node_modules/arkstage/dist/hub.js'), join(site, 'hub-copy.js'));
  appendFileSync(join(site, 'index.html'), '<script type="module" src="./agent.js"></script>');
  return remove;
}
