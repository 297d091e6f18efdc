import { execFileSync } from 'node:child_process';
import { cpSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { inject } from 'vitest';
import { folderWith } from '../../support/folder.ts';
import { CHECKOUT } from '../../support/projects.ts';

/** Runs Node beside the installed package, and gives what it prints. */
export const node = (...args: string[]) =>
  execFileSync(process.execPath, args, { cwd: inject('appFolder'), encoding: 'utf8' });

/** A folder of the test's own, with the packed library, its peers, and these further packages of the checkout's. */
export function installedIn(files: Record<string, string>, packages: string[] = []) {
  const folder = folderWith({ 'package.json': '{ "type": "module" }', ...files });
  const modules = join(folder, 'node_modules');
  // Another test's dev server may be writing its cache.
  const filter = (path: string) => !path.includes('.vite');
  cpSync(join(inject('appFolder'), 'node_modules'), modules, { recursive: true, filter });
  for (const name of packages) symlinkSync(join(CHECKOUT, 'node_modules', name), join(modules, name), 'junction');
  return folder;
}
