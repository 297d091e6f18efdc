/** One module of a DevEco project: its `module.json5`, and the profiles that this names. */

import { basename, dirname, join } from 'node:path';
import type { LaunchType } from '../../core/ability/page/types.ts';
import { isFile } from '../files.ts';
import type { SourceError } from '../source-error.ts';
import { type JsonField, readJson } from './json-file.ts';
import { refuseHmlPage, whyNoPages } from './no-pages.ts';

export const MODULE_FILE = 'module.json5';

export interface Module {
  /** Holds `oh-package.json5` and `src/main`. */
  root: string;
  /** Holds `module.json5`, `ets` and `resources`. */
  folder: string;
  type: string | undefined;
  abilities: Ability[];
  mainAbility: Ability | undefined;
  /** The AbilityStage's file. */
  stage: string | undefined;
  /** Each page's file, by the path that `loadContent` takes. */
  pages: Map<string, string>;
  routes: Map<string, RouteEntry>;
  /** Set if the module has abilities, but no ArkTS page for them to draw. They run all the same. */
  warning: SourceError | undefined;
}

export interface Ability {
  name: string;
  file: string;
  launchType: LaunchType;
  label: string | undefined;
  icon: string | undefined;
}

export interface RouteEntry {
  file: string;
  buildFunction: string;
  data: Record<string, unknown> | undefined;
}

const LAUNCH_TYPES = new Map<unknown, LaunchType>([
  ['singleton', 'singleton'],
  ['multiton', 'multiton'],
  ['standard', 'multiton'],
  ['specified', 'specified'],
]);

export function isModuleFolder(folder: string): boolean {
  return isFile(join(folder, MODULE_FILE));
}

export function readModule(folder: string): Module {
  const module = readJson(join(folder, MODULE_FILE)).get('module');
  const root = basename(folder) === 'main' && basename(dirname(folder)) === 'src' ? join(folder, '../..') : folder;
  const abilities = readAbilities(module, folder);
  const [stage, routes] = [sourceEntry(module), module.get('routerMap')];
  const pageList = module.get('pages').optional && profile(module.get('pages'), folder).get('src');
  const pages = pageList ? readPages(pageList, folder) : new Map<string, string>();
  const canDraw = [...pages.values()].some((file) => file.endsWith('.ets'));
  return {
    root,
    folder,
    type: module.get('type').optional?.name(),
    abilities,
    mainAbility: mainAbility(module, abilities),
    stage: stage.optional && sourceFile(stage, folder, 'The AbilityStage'),
    pages,
    routes: routes.optional ? readRoutes(profile(routes, folder), root) : new Map(),
    warning: abilities.length && !canDraw ? whyNoPages(module, pageList, folder) : undefined,
  };
}

/** The paths in a route map start at `root`. */
export function readRoutes(routeMap: JsonField, root: string): Map<string, RouteEntry> {
  const routes = new Map<string, RouteEntry>();
  for (const route of routeMap.get('routerMap').items()) {
    const name = route.get('name').name();
    if (routes.has(name)) throw route.fault(`There are two routes called "${name}". Rename one.`);
    routes.set(name, {
      file: sourceFile(route.get('pageSourceFile'), root, `The route "${name}"`),
      buildFunction: route.get('buildFunction').name(),
      data: route.get('data').optional?.shallow().object(),
    });
  }
  return routes;
}

function readAbilities(module: JsonField, folder: string): Ability[] {
  const abilities: Ability[] = [];
  for (const ability of module.get('abilities').optional?.items() ?? []) {
    const name = ability.get('name').name();
    if (abilities.some((other) => other.name === name)) {
      throw ability.fault(`There are two abilities called "${name}". Rename one.`);
    }
    const launchType = LAUNCH_TYPES.get(ability.get('launchType').optional?.name() ?? 'singleton');
    if (!launchType) throw ability.get('launchType').mustBe('"singleton", "multiton" or "specified"');
    abilities.push({
      name,
      file: sourceFile(sourceEntry(ability), folder, `The ability "${name}"`),
      launchType,
      label: ability.get('label').optional?.string(),
      icon: ability.get('icon').optional?.string(),
    });
  }
  return abilities;
}

/** `mainElement` may be left out, or name an extension. Then it is the ability on the home screen, or the first. */
function mainAbility(module: JsonField, abilities: Ability[]): Ability | undefined {
  const mainElement = module.get('mainElement');
  const name = mainElement.optional?.string().trim();
  const named = abilities.find((ability) => ability.name === name);
  if (named || !abilities.length) return named;
  const extensions = module.get('extensionAbilities').optional?.items() ?? [];
  if (name && !extensions.some((extension) => extension.get('name').value === name)) {
    throw mainElement.mustBe(`the name of an ability (${abilities.map((ability) => ability.name).join(', ')})`);
  }
  const isHome = (ability: JsonField): boolean =>
    JSON.stringify(ability.get('skills').shallow().value ?? []).includes('entity.system.home');
  return abilities[module.get('abilities').items().findIndex(isHome)] ?? abilities[0];
}

function readPages(list: JsonField, folder: string): Map<string, string> {
  const pages = list.items();
  for (const page of pages) refuseHmlPage(page, folder);
  return new Map(pages.map((page) => [page.path(), sourceFile(page, join(folder, 'ets'), 'The page')]));
}

/** Older projects spell it `srcEntrance`. */
function sourceEntry(owner: JsonField): JsonField {
  return owner.get('srcEntry').optional ?? owner.get('srcEntrance').optional ?? owner.get('srcEntry');
}

function sourceFile(field: JsonField, folder: string, owner: string): string {
  const path = field.path();
  const file = [path, `${path}.ets`].map((name) => join(folder, name)).find(isFile);
  if (file) return file;
  const expected = join(basename(folder), /\.(ets|ts|js)$/.test(path) ? path : `${path}.ets`);
  throw field.fault(`${owner} needs the file ${expected}, which does not exist.`);
}

function profile(reference: JsonField, folder: string): JsonField {
  const [, name] = /^\$profile:(.+)$/.exec(reference.name()) ?? [];
  if (!name) throw reference.mustBe('a reference such as "$profile:main_pages"');
  const path = `resources/base/profile/${name}.json`;
  if (!isFile(join(folder, path))) {
    throw reference.fault(`$profile:${name} needs the file ${path}, which does not exist.`);
  }
  return readJson(join(folder, path));
}
