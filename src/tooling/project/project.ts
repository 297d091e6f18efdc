/** A DevEco project as a whole: what its page needs in order to start it. */

import { join } from 'node:path';
import { foldersUpFrom, isFile, isFolder, namesIn } from '../files.ts';
import { SourceError } from '../source-error.ts';
import { readJson } from './json-file.ts';
import { lowCodeWarnings } from './low-code.ts';
import { type Ability, isModuleFolder, MODULE_FILE, type Module, readModule } from './module.ts';
import { refuseFaModel } from './no-pages.ts';
import { defaultValue, ResourceFile, readResources } from './resource-files.ts';

const APP_FILE = 'AppScope/app.json5';
const BUILD_PROFILE = 'build-profile.json5';

export interface Project {
  bundleName: string;
  title: string;
  /** An image file. */
  icon: string | undefined;
  /** Those of the entry module and of the feature modules. */
  abilities: Ability[];
  mainAbility: string;
  /** The file of the entry module's AbilityStage. */
  stage: string | undefined;
  /** Whether any ability has an ArkTS page. */
  canDraw: boolean;
  /** One for each module whose abilities have none, and for each low-code layout. */
  warnings: SourceError[];
}

export function readProject(root: string): Project {
  checkIsProject(root);
  const app = readJson(join(root, APP_FILE)).get('app');
  const bundleName = app.get('bundleName').name();
  const modules = moduleFolders(root).map(readModule);
  const entry = entryModule(modules, root);
  const main = entry.mainAbility;
  if (!main) {
    const abilities = readJson(join(entry.folder, MODULE_FILE)).get('module').get('abilities');
    throw abilities.fault('The module has no abilities, so nothing can start.');
  }
  const features = modules.filter((module) => module !== entry && module.type === 'feature');
  const running = [entry, ...features].filter((module) => module.abilities.length);
  const abilities = running.flatMap((module) => module.abilities);
  const resources = readResources([join(entry.folder, 'resources'), ...appResources(root)]);
  const candidates = (name: 'label' | 'icon'): unknown[] =>
    [app.get(name).optional?.string(), main[name]].map((text) => defaultValue(resources, text));
  return {
    bundleName,
    title:
      candidates('label').find((label): label is string => typeof label === 'string' && label !== '') ?? bundleName,
    icon: candidates('icon').find((icon) => icon instanceof ResourceFile)?.path,
    // Of those that share a name, the first wins.
    abilities: abilities.filter((ability) => ability === abilities.find(({ name }) => name === ability.name)),
    mainAbility: main.name,
    stage: entry.stage,
    canDraw: running.some(({ warning }) => !warning),
    warnings: [
      ...running.flatMap(({ warning }) => warning ?? []),
      ...modules.flatMap(({ folder }) => lowCodeWarnings(folder)),
    ],
  };
}

/** The `resources` folder of the app that `folder` belongs to, if there is such an app. */
export function appResources(folder: string): string[] {
  const root = projectAround(folder);
  return root ? [join(root, 'AppScope/resources')] : [];
}

function projectAround(folder: string): string | undefined {
  return foldersUpFrom(folder).find((each) => isFile(join(each, APP_FILE)));
}

export function checkIsProject(root: string): void {
  if (isFile(join(root, APP_FILE))) return;
  if (isFile(root)) throw new SourceError({ file: root }, "This is a file. Give the project's folder.");
  if (!isFolder(root)) throw new SourceError({ file: root }, 'The folder does not exist.');
  const inside = namesIn(root).map((name) => join(root, name));
  const nearby = projectAround(root) ?? inside.find((folder) => isFile(join(folder, APP_FILE)));
  if (!nearby) refuseFaModel([root, ...inside]);
  const advice = nearby ? `Did you mean ${nearby}?` : 'Give the folder that holds AppScope.';
  throw new SourceError({ file: root }, `This is not a DevEco project, since it has no ${APP_FILE}. ${advice}`);
}

/** The folders that hold a `module.json5`. Without a list of modules, they are looked for in the project's folders. */
function moduleFolders(root: string): string[] {
  const profile = join(root, BUILD_PROFILE);
  const listed = isFile(profile) ? readJson(profile).get('modules').optional?.items() : undefined;
  if (!listed?.length) {
    return namesIn(root)
      .map((name) => join(root, name, 'src/main'))
      .filter(isModuleFolder);
  }
  return listed.map((module) => {
    const srcPath = module.get('srcPath');
    const folder = join(root, srcPath.path(), 'src/main');
    if (isModuleFolder(folder)) return folder;
    refuseFaModel([join(root, srcPath.path())]);
    throw srcPath.fault(`The module needs the file ${srcPath.path()}/src/main/${MODULE_FILE}, which does not exist.`);
  });
}

function entryModule(modules: Module[], root: string): Module {
  const entry =
    modules.find(({ type }) => type === 'entry') ?? modules.find(({ mainAbility }) => mainAbility) ?? modules[0];
  if (entry) return entry;
  refuseFaModel(namesIn(root).map((name) => join(root, name)));
  throw new SourceError(
    { file: join(root, 'entry/src/main', MODULE_FILE) },
    `The file does not exist. If the entry module is elsewhere, list it in ${BUILD_PROFILE}.`,
  );
}
