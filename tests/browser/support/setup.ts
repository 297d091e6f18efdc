/** Installs the packed library in a scratch folder beside the test app, and builds that app minified under /sub/. */

import { execSync } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { findBrowser, findQuickBrowser } from '../../../scripts/find-browser.mjs';

/** The dev server serves no file from outside the app. */
const RUN_IN_BROWSER = ['alien-signals'];

export default function setup(project) {
  // The stress tests and the soak need what only the whole browser has, such as the back/forward cache.
  project.provide('browserPath', project.config.provide.isQuick ? findQuickBrowser() : findBrowser());
  return buildApp(project).remove;
}

export function buildApp(project) {
  const { root } = project.config;
  const app = realpathSync(mkdtempSync(join(tmpdir(), 'arkstage-test-')));
  const modules = join(app, 'node_modules');
  const sh = (command: string, cwd: string) => execSync(command, { cwd, encoding: 'utf8', stdio: 'pipe' });
  project.provide('appFolder', app);

  cpSync(join(root, 'tests/browser/app'), app, { recursive: true });
  mkdirSync(modules);
  const { name, version, dependencies, peerDependencies } = JSON.parse(
    readFileSync(join(root, 'package.json'), 'utf8'),
  );
  sh(`npm pack --ignore-scripts --pack-destination "${modules}"`, root);
  sh(`tar -xzf ${name}-${version}.tgz`, modules);
  renameSync(join(modules, 'package'), join(modules, name));
  // Taking these from the checkout keeps the tests off the network.
  for (const each of Object.keys({ ...dependencies, ...peerDependencies })) {
    const [from, to] = [join(root, 'node_modules', each), join(modules, each)];
    mkdirSync(dirname(to), { recursive: true });
    if (RUN_IN_BROWSER.includes(each)) cpSync(from, to, { recursive: true });
    else symlinkSync(from, to, 'junction');
  }
  sh('node node_modules/vite/bin/vite.js build', app);

  return { folder: app, remove: () => rmSync(app, { recursive: true, force: true, maxRetries: 5 }) };
}
