/** The packages, such as HAR modules, that an `oh-package.json5` takes from folders nearby. */

import { dirname, join, resolve } from 'node:path';
import { findSource, foldersUpFrom, isFile, isFolder, realPath } from '../files.ts';
import { type JsonField, readJson } from './json-file.ts';

const PACKAGE_FILE = 'oh-package.json5';

const LOCAL_FOLDER = /^(?:file:|(?=\.\.?[\\/]))(?!.*\.(?:har|tgz|tar\.gz)$)(.+)$/;

/**
 * The folder of each package that code in `folder` may import, by its name. A module's own list beats the project's.
 */
function packagesFor(folder: string): Map<string, string> {
  const lists = foldersUpFrom(folder).filter((each) => isFile(join(each, PACKAGE_FILE)));
  return new Map(lists.reverse().flatMap(listedIn));
}

/** Those packages' folders and the folders of their own packages, each after those that it depends on. */
export function allPackagesFor(folder: string, seen = new Set([folder])): string[] {
  return [...packagesFor(folder).values()].flatMap((each) => {
    if (seen.has(each)) return [];
    seen.add(each);
    return [...allPackagesFor(each, seen), each];
  });
}

/** The file that `import 'name'` or `import 'name/some/file'` means, if that is a local package. */
export function resolvePackage(source: string, importer: string): string | undefined {
  for (const [name, folder] of packagesFor(dirname(importer))) {
    if (source !== name && !source.startsWith(`${name}/`)) continue;
    return findSource(join(folder, source === name ? mainOf(folder) : source.slice(name.length)));
  }
  return undefined;
}

function listedIn(folder: string): [name: string, folder: string][] {
  const json = readJson(join(folder, PACKAGE_FILE));
  return ['dependencies', 'dynamicDependencies'].flatMap((kind) =>
    Object.keys(json.get(kind).optional?.object() ?? {}).flatMap((name): [string, string][] => {
      const found = localFolder(json.get(kind).get(name), folder);
      return found ? [[name, found]] : [];
    }),
  );
}

function localFolder(dependency: JsonField, from: string): string | undefined {
  const [, path] = LOCAL_FOLDER.exec(dependency.string().trim().replaceAll('\\', '/')) ?? [];
  if (!path) return undefined;
  // A path that leaves a linked project leads somewhere only from where the project really is.
  const folder = [resolve(from, path), resolve(realPath(from), path)].find(isFolder);
  if (!folder) throw dependency.fault(`The dependency's folder ${path} does not exist.`);
  return folder;
}

function mainOf(folder: string): string {
  const file = join(folder, PACKAGE_FILE);
  return (isFile(file) && readJson(file).get('main').optional?.string()) || '';
}
