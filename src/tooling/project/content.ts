/** Finds what an ability can show, from where its file lies. */

import { dirname, join } from 'node:path';
import { filesIn, foldersUpFrom, isFile, isInside } from '../files.ts';
import { readJson } from './json-file.ts';
import { isModuleFolder, type RouteEntry, readModule, readRoutes } from './module.ts';
import { allPackagesFor } from './packages.ts';
import { appResources } from './project.ts';

export interface Content {
  /** Each page's file, by the path that `loadContent` takes. */
  pages: Map<string, string>;
  routes: Map<string, RouteEntry>;
  /** The `resources` folders, which need not exist. Later ones win. */
  resources: string[];
  labels: Record<string, string | undefined>;
}

export function hasPages(abilityFile: string, root: string): boolean {
  return homeOf(abilityFile, root) !== undefined;
}

/** Undefined for an ability that has no pages. */
export function contentFor(abilityFile: string, root: string): Content | undefined {
  const home = homeOf(abilityFile, root);
  if (home === undefined) return undefined;
  return isModuleFolder(home) ? moduleContent(home) : folderContent(home);
}

/**
 * The folder that the ability's pages belong to, if it has any. Without a `module.json5`, the search ends at `root`.
 */
function homeOf(abilityFile: string, root: string): string | undefined {
  const folders = foldersUpFrom(dirname(abilityFile));
  const module = folders.find(isModuleFolder);
  if (module) return readModule(module).pages.size ? module : undefined;
  return folders.find((folder, index) => (index === 0 || isInside(folder, root)) && pagesIn(folder).size);
}

function moduleContent(folder: string): Content {
  const module = readModule(folder);
  const libraries = allPackagesFor(module.root)
    .map((root) => join(root, 'src/main'))
    .filter(isModuleFolder);
  const modules = [...libraries.map(readModule), module];
  return {
    pages: module.pages,
    routes: new Map(modules.flatMap(({ routes }) => [...routes])),
    resources: [...modules.map((each) => join(each.folder, 'resources')), ...appResources(folder)],
    labels: Object.fromEntries(module.abilities.map(({ name, label }) => [name, label])),
  };
}

function folderContent(folder: string): Content {
  const routeMap = join(folder, 'resources/base/profile/route_map.json');
  return {
    pages: pagesIn(folder),
    routes: isFile(routeMap) ? readRoutes(readJson(routeMap), folder) : new Map(),
    resources: [join(folder, 'resources')],
    labels: {},
  };
}

function pagesIn(folder: string): Map<string, string> {
  const files = filesIn(join(folder, 'pages')).filter((file) => /(?<!\.d)\.ets$/.test(file));
  return new Map(files.map((file) => [`pages/${file.slice(0, -'.ets'.length)}`, join(folder, 'pages', file)]));
}
