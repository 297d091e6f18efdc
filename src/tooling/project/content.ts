/** Finds what an ability can show, from where its file lies. */

import { dirname, join } from 'node:path';
import { filesIn, foldersUpFrom, isFile, isInside } from '../files.ts';
import { readJson } from './json-file.ts';
import { MODULE_FILE, type RouteEntry, readModule, readRoutes } from './module.ts';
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

/** Undefined for an ability that has no pages. Without a `module.json5`, the search for pages ends at `root`. */
export function contentFor(abilityFile: string, root: string): Content | undefined {
  const folders = foldersUpFrom(dirname(abilityFile));
  const module = folders.find((folder) => isFile(join(folder, MODULE_FILE)));
  if (module) return moduleContent(module);
  const home = folders.find((folder, index) => (!index || isInside(folder, root)) && pagesIn(folder).size);
  return home === undefined ? undefined : folderContent(home);
}

function moduleContent(folder: string): Content | undefined {
  const module = readModule(folder);
  if (!module.pages.size) return undefined;
  const libraries = allPackagesFor(module.root)
    .map((root) => join(root, 'src/main'))
    .filter((each) => isFile(join(each, MODULE_FILE)));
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
