/** Makes the two things that a user installs from: a git repository of the working tree, and a clone's tarball. */

import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { findQuickBrowser } from '../../../scripts/find-browser.mjs';
import { sh } from './shell.ts';

const AUTHOR = '-c user.name=Test -c user.email=test@example.com -c commit.gpgsign=false';

export default async function setup(project) {
  const { root } = project.config;
  project.provide('browserPath', findQuickBrowser());
  const { name, version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'arkstage-sources-')));
  const remove = () => rmSync(folder, { recursive: true, force: true });
  const [repository, clone] = [join(folder, 'repository'), join(folder, 'clone')];

  try {
    await sh('git init repository', folder);
    await sh(`git --work-tree "${root}" add --all`, repository);
    await sh(`git ${AUTHOR} commit --quiet --no-verify --message Snapshot`, repository);
    await sh('git clone repository clone', folder);
    await sh('npm pack', clone);
  } catch (error) {
    remove();
    throw error;
  }
  project.provide('sources', {
    git: `git+${pathToFileURL(repository)}`,
    tarball: join(clone, `${name}-${version}.tgz`),
  });
  return remove;
}
