/**
 * A temporary Vite app that stands in for the project. It holds the page and Vite's cache, and reaches the project and
 * arkstage through links. Vite thus never sees their real paths, in which it would take `#`, `?` and `%` for URL
 * syntax, nor any configuration in the folders around them.
 */

import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { constants, tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { isFile, isFolder, withSlashes } from '../files.ts';

/** What the page and the workers import. Comlink and idb-keyval are built into arkstage's own files. */
export const RUNTIME_PACKAGES: string[] = ['arkstage', 'alien-signals'];

export class Workspace {
  readonly root = realpathSync.native(mkdtempSync(join(tmpdir(), 'arkstage-')));
  /** The link to the project. */
  readonly project = join(this.root, 'project');
  readonly #realProject: string;

  /** It lasts until the process ends. */
  constructor(project: string) {
    this.#realProject = project;
    process.once('exit', () => rmSync(this.root, { recursive: true, force: true, maxRetries: 3 }));
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
      process.once(signal, () => process.exit(128 + constants.signals[signal]));
    }
    symlinkSync(project, this.project, 'junction');
    mkdirSync(join(this.root, 'node_modules'));
    for (const name of RUNTIME_PACKAGES) symlinkSync(folderOf(name), join(this.root, 'node_modules', name), 'junction');
    this.write('package.json', '{ "type": "module" }');
    this.write('tsconfig.json', '{}');
  }

  write(name: string, content: string | Uint8Array): void {
    const file = join(this.root, name);
    // Vite reloads the page for each write to its HTML.
    if (!isFile(file) || !readFileSync(file).equals(Buffer.from(content))) writeFileSync(file, content);
  }

  /** Makes one of Vite's messages name the project's files by their real paths. */
  withRealPaths(message: string): string {
    const real = withSlashes(this.#realProject);
    const relativeLink = new RegExp(`(?:\\.\\./)*[^\\s"'[(]*${basename(this.root)}/project(?=/)`, 'g');
    return message.replaceAll(withSlashes(this.project), () => real).replace(relativeLink, () => real);
  }
}

/** Takes a module's id or its URL. The rest are Vite's own modules, and those of `RUNTIME_PACKAGES`. */
export function isUsersFile(path: string): boolean {
  return !/^\0|^\/@(?!fs\/)|\/node_modules\//.test(path);
}

function folderOf(name: string): string {
  const { resolve } = createRequire(import.meta.url);
  if (name === 'arkstage') return dirname(resolve('arkstage/package.json'));
  // Not every package exports its package.json.
  const folder = (resolve.paths(name) ?? []).map((modules) => join(modules, name)).find(isFolder);
  if (!folder) throw new Error(`arkstage needs the package ${name}, which is missing. Run: npm install`);
  return folder;
}
