/** The modules that the plugin makes up for each ability: a worker factory, that worker's entry, and a manifest. */

import { basename, dirname, extname, join } from 'node:path';
import type { ViteDevServer } from 'vite';
import { filesIn, isFile, isFolder, isInside } from './files.ts';
import { manifestModule } from './manifest-module.ts';
import type { ModulePlugin } from './module-plugin.ts';
import { type Content, contentFor, hasPages } from './project/content.ts';
import { reloadPage } from './reload.ts';
import { ResourceUrls } from './resource-urls.ts';
import { isSite } from './site/settings.ts';

const ABILITY_QUERY = '?ability';
/** These are added to an ability's path. They are part of the path because the dev server drops a worker's query. */
const ENTRY_SUFFIX = '.arkstage-entry.js';
const MANIFEST_SUFFIX = '.arkstage-manifest.js';
const MADE_UP = /^(.+)(\?ability|\.arkstage-(?:entry|manifest)\.js(?:\?.*)?)$/;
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

/** Its hooks take only ids that are made up. */
export function abilityModules(): Omit<ModulePlugin, 'name'> {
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

    load(id) {
      const [, path, suffix] = MADE_UP.exec(id) ?? [];
      if (suffix === ABILITY_QUERY) return factoryFor(path, isSite(this.environment));
      // These are Vite's own wrappers around the entry.
      if (/\?worker(&url)?$/.test(suffix)) return undefined;
      hasAbilities = true;
      const { root } = this.environment.config;
      if (suffix.startsWith(ENTRY_SUFFIX)) return entryFor(path, root);
      const content = contentFor(path, root);
      if (!content) return '';
      if (server) watchResources(content, server);
      else for (const file of filesBehind(content)) this.addWatchFile(file);
      return manifestModule(content, (file) => urls.urlOf(file, this));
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

function factoryFor(path: string, isInSite: boolean): string {
  const entry = (query: string): string => JSON.stringify(path + ENTRY_SUFFIX + query);
  const name = JSON.stringify(workerNameOf(path));
  if (!isInSite) return `import Entry from ${entry('?worker')};\nexport default () => new Entry({ name: ${name} });`;
  return [
    `import url from ${entry('?worker&url')};`,
    `import { startWorker } from 'arkstage/internal/start-worker';`,
    `export default () => startWorker(url, ${name});`,
  ].join('\n');
}

function entryFor(path: string, root: string): string {
  const imports = modulesOfAbility(path, root).map((module) => `await import(${JSON.stringify(module)})`);
  return `import { runAbility } from 'arkstage/worker';\nrunAbility(async () => (${imports.join(', ')}));`;
}
