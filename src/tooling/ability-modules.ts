/**
 * The modules that the plugin makes up for each ability: a worker factory, that worker's entry, and for one with
 * pages a manifest, which the worker runs, and the module with which the page draws its window.
 */

import { basename, dirname, extname, join, posix } from 'node:path';
import type { Rolldown, ViteDevServer } from 'vite';
import { filesIn, isFile, isFolder, isInside, withSlashes } from './files.ts';
import { withBrowserBack } from './launched-site.ts';
import { manifestModule } from './manifest-module.ts';
import type { ModulePlugin } from './module-plugin.ts';
import { type Content, contentFor, hasPages } from './project/content.ts';
import { reloadPage } from './reload.ts';
import { ResourceUrls } from './resource-urls.ts';
import { isSite } from './site/settings.ts';
import { everything, type Usage, usageOf } from './usage.ts';
import { packagedVocabulary } from './vocabulary.ts';
import { windowModule } from './window-module.ts';

const ABILITY_QUERY = '?ability';
/** These are added to an ability's path. They are part of the path because the dev server drops a worker's query. */
const ENTRY_SUFFIX = '.arkstage-entry.js';
const MANIFEST_SUFFIX = '.arkstage-manifest.js';
const WINDOW_SUFFIX = '.arkstage-window.js';
const MADE_UP = /^(.+)(\?ability|\.arkstage-(?:entry|manifest|window)\.js(?:\?.*)?)$/;
const PROJECT_FILE =
  /\.ets$|\/(app|module|build-profile|oh-package)\.json5$|\/resources\/[^/]+\/(element|media|profile)\/|\/resources\/rawfile\//;

export function isMadeUp(id: string): boolean {
  return MADE_UP.test(id);
}

export function isEntryWithoutPages(id: string, root: string): boolean {
  const [, path, suffix = ''] = MADE_UP.exec(id) ?? [];
  return suffix.startsWith(ENTRY_SUFFIX) && !hasPages(path, root);
}

export function workerNameOf(path: string): string {
  return basename(path, extname(path));
}

/** What an ability's worker imports, in this order, once it has joined the app. */
export function modulesOfAbility(path: string, root: string): string[] {
  return hasPages(path, root) ? [path + MANIFEST_SUFFIX, path] : [path];
}

/**
 * Code for the module that makes an ability's worker, with `create`. The page finds the code for the window on that
 * worker. `builder` is the module whose loading loads the manifest, and so finds out what the window needs.
 */
export async function exportFactory(
  path: string,
  create: string,
  builder: string,
  context: Rolldown.PluginContext,
): Promise<string> {
  const { root, command } = context.environment.config;
  const isDrawn = hasPages(path, root);
  if (isDrawn && command === 'build') await context.load({ id: builder });
  const loadWindow = `() => import(${JSON.stringify(path + WINDOW_SUFFIX)})`;
  // As a value with no name, the function needs no helper to keep one.
  return `export default [() => ${isDrawn ? `Object.assign(${create}, { loadWindow: ${loadWindow} })` : create}][0];`;
}

/**
 * Its hooks take only ids that are made up. `usages` holds what each ability uses, by its path. It is shared, since a
 * worker may be built apart from the page.
 */
export function abilityModules(usages: Map<string, Usage>): Omit<ModulePlugin, 'name'> {
  const urls = new ResourceUrls();
  let hasAbilities = false;
  let server: ViteDevServer | undefined;

  return {
    configureServer(devServer) {
      server = devServer;
      server.middlewares.use(urls.serve);
    },

    async resolveId(source, importer, { scan }) {
      const [, path, suffix] = MADE_UP.exec(source) ?? [];
      // Packages of the ability's that were found only at its start would make the dev server reload the page.
      if (scan) return this.resolve(path, importer);
      // With the query, an ability in a package is its own file and not a prebundled one.
      const module = await this.resolve(`${path}?url`, importer);
      if (module) return module.id.replace(/\?[^/]*$/, '') + suffix;
      if (suffix === ABILITY_QUERY) this.error(`The ability ${path} was not found. Check the path before "?ability".`);
    },

    async load(id) {
      const [, path, suffix] = MADE_UP.exec(id) ?? [];
      if (suffix === ABILITY_QUERY) return factoryFor(path, this);
      // These are Vite's own wrappers around the entry.
      if (/\?worker(&url)?$/.test(suffix)) return undefined;
      hasAbilities = true;
      const { root } = this.environment.config;
      if (suffix.startsWith(ENTRY_SUFFIX)) return entryFor(path, root);
      const vocabulary = packagedVocabulary();
      if (suffix.startsWith(WINDOW_SUFFIX)) return windowModule(usages.get(path) ?? everything(vocabulary), vocabulary);
      const content = contentFor(path, root);
      if (!content) return '';
      if (server) watchResources(content, server);
      else for (const file of filesBehind(content)) this.addWatchFile(file);
      const used =
        this.environment.mode === 'build' ? await usageOfAbility(path, content, this) : everything(vocabulary);
      const usage = withBrowserBack(used, root);
      usages.set(path, usage);
      return manifestModule(content, usage, urls.locatorFor(this));
    },

    hotUpdate({ file }) {
      const needsReload = this.environment.name === 'client' && hasAbilities && PROJECT_FILE.test(file);
      return needsReload ? reloadPage(this.environment) : undefined;
    },
  };
}

/** Vite watches its root, and beyond it only modules. */
function watchResources({ resources }: Content, { watcher, config }: ViteDevServer): void {
  const modules = resources.map((folder) => dirname(folder));
  watcher.add(modules.filter((folder) => !isInside(folder, config.root) && isFolder(folder)));
}

function filesBehind({ resources }: Content): string[] {
  const inFolders = resources.flatMap((folder) => filesIn(folder).map((file) => join(folder, file)));
  return [...inFolders, ...resources.map((folder) => join(folder, '../module.json5')).filter(isFile)];
}

async function usageOfAbility(path: string, content: Content, context: Rolldown.PluginContext): Promise<Usage> {
  const idOf = async (specifier: string): Promise<string> => (await context.resolve(specifier, path))?.id ?? specifier;
  const files = [path, ...content.pages.values(), ...[...content.routes.values()].map(({ file }) => file)];
  const ownFolder = `${posix.dirname(await idOf('arkstage/worker'))}/`;
  const isApps = (id: string): boolean => !isMadeUp(id) && !id.startsWith(ownFolder);
  return usageOf(await Promise.all(files.map(withSlashes).map(idOf)), isApps, packagedVocabulary(), context);
}

async function factoryFor(path: string, context: Rolldown.PluginContext): Promise<string> {
  const name = JSON.stringify(workerNameOf(path));
  const isInSite = isSite(context.environment);
  const entry = path + ENTRY_SUFFIX + (isInSite ? '?worker&url' : '?worker');
  return [
    `import Entry from ${JSON.stringify(entry)};`,
    isInSite ? `import { startWorker } from 'arkstage/internal/start-worker';` : '',
    await exportFactory(
      path,
      isInSite ? `startWorker(Entry, ${name})` : `new Entry({ name: ${name} })`,
      entry,
      context,
    ),
  ].join('\n');
}

function entryFor(path: string, root: string): string {
  const imports = modulesOfAbility(path, root).map((module) => `await import(${JSON.stringify(module)})`);
  return `import { runAbility } from 'arkstage/worker';\nrunAbility(async () => (${imports.join(', ')}));`;
}
