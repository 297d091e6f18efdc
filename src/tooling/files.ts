import { readdirSync, realpathSync, type Stats, statSync } from 'node:fs';
import { dirname, isAbsolute, join, relative, sep } from 'node:path';

/** What Windows and macOS leave in folders. */
const LITTER = /^(\..*|thumbs\.db|desktop\.ini)$/i;
const SOURCE_ENDINGS = ['.ets', '.ts', '.js', '', '/Index.ets', '/index.ets', '/Index.ts', '/index.ts'];

export function isFile(path: string): boolean {
  return statOf(path)?.isFile() ?? false;
}

export function isFolder(path: string): boolean {
  return statOf(path)?.isDirectory() ?? false;
}

/** The file that an ArkTS import of this path means. */
export function findSource(path: string): string | undefined {
  return SOURCE_ENDINGS.map((ending) => path + ending).find(isFile);
}

/** The names in a folder, sorted. A folder that does not exist has none. */
export function namesIn(folder: string): string[] {
  if (!isFolder(folder)) return [];
  return readdirSync(folder)
    .filter((name) => !LITTER.test(name))
    .sort();
}

/** The files at any depth, as relative paths with forward slashes. */
export function filesIn(folder: string): string[] {
  return namesIn(folder).flatMap((name) => {
    const path = join(folder, name);
    return isFile(path) ? [name] : filesIn(path).map((file) => `${name}/${file}`);
  });
}

/** The folder, then each one above it. */
export function foldersUpFrom(folder: string): string[] {
  const parent = dirname(folder);
  return parent === folder ? [folder] : [folder, ...foldersUpFrom(parent)];
}

/** A folder counts as inside itself. */
export function isInside(path: string, folder: string): boolean {
  const way = relative(folder, path);
  return way.split(sep)[0] !== '..' && !isAbsolute(way);
}

/** Follows the links in as much of an absolute path as exists. */
export function realPath(path: string): string {
  const existing = foldersUpFrom(path).find(statOf);
  return existing ? join(realpathSync(existing), relative(existing, path)) : path;
}

/** The form that Vite gives its ids on every system. */
export function withSlashes(path: string): string {
  return path.replaceAll(sep, '/');
}

function statOf(path: string): Stats | undefined {
  try {
    // Most of the paths that are tried do not exist, and making an error costs more than looking.
    return statSync(path, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
