import type { Plugin, UserConfig } from 'vite';
import { abilityModules, isMadeUp } from './ability-modules.ts';
import { arktsModules } from './arkts/plugin.ts';
import { hotUpdates, takesHotUpdates } from './hot-updates/plugin.ts';
import { hubModules } from './site/hub-modules.ts';
import { hasWorkerSettings, isSite, suitsWorkers } from './site/settings.ts';
import { sharedRuntime } from './site/shared-runtime.ts';
import { isUnderVitest, testPages } from './test-pages.ts';
import type { Usage } from './usage.ts';
import { workerChunks } from './worker-chunks.ts';

/**
 * The Vite plugin. `import worker from './Notes.ts?ability'` then gives the `worker` that `startApp` takes, and so does
 * an ability in an `.ets` file. It also makes workers ES modules, compiles decorators and ArkTS, and keeps class names
 * in minified builds. In a built site, the page, the abilities and the hub share one copy of arkstage. The dev
 * server reloads the page after an edit that a hot update cannot bring into effect. Under Vitest, it lets
 * `renderPage` draw pages.
 */
export function arkstage(): Plugin {
  const usages = new Map<string, Usage>();
  const hooks = pageAndWorkerHooks(usages);
  let buildsWorkersApart = false;
  return {
    ...hooks,
    config: {
      // Other plugins may add settings for workers.
      order: 'post',
      handler(app) {
        buildsWorkersApart = hasWorkerSettings(app);
        return settingsFor(app, usages);
      },
    },
    applyToEnvironment(environment) {
      // What is returned here takes this plugin's place, and may have only a bundler's hooks.
      const { configResolved, configureServer, ...buildHooks } = hooks;
      if (isUnderVitest(environment)) return [buildHooks, testPages()];
      if (takesHotUpdates(environment)) return [hotUpdates(), buildHooks];
      if (!isSite(environment)) return true;
      const sharesRuntime = !buildsWorkersApart && suitsWorkers(environment);
      return [sharesRuntime && sharedRuntime(), hubModules(sharesRuntime), buildHooks];
    },
  };
}

function settingsFor(app: UserConfig, usages: Map<string, Usage>): UserConfig {
  if (app.worker?.format === 'iife') {
    throw new Error("arkstage needs workers that are ES modules. Remove worker.format: 'iife' from Vite's config.");
  }
  return {
    // Browsers have no decorators, and Vite compiles only the legacy kind. It ignores `esbuild` once `oxc` is set.
    oxc: app.esbuild && !app.oxc ? undefined : { decorator: { legacy: true } },
    build: {
      terserOptions: { keep_classnames: true },
      // Of the browsers that can run arkstage, only Safari 16 lacks modulepreload, and it merely loads a little later.
      modulePreload: app.build?.modulePreload === undefined ? { polyfill: false } : undefined,
    },
    // An ability's module is a dynamic import, which the default format cannot hold.
    worker: { format: 'es', plugins: () => [pageAndWorkerHooks(usages), workerChunks()] },
    // Prebundling would find arkstage/worker late, and reload the page in the middle of an ability's start.
    optimizeDeps: { exclude: ['arkstage'] },
  };
}

function pageAndWorkerHooks(usages: Map<string, Usage>): Plugin {
  const [abilities, arkts] = [abilityModules(usages), arktsModules()];
  return {
    ...abilities,
    ...arkts,
    name: 'arkstage',
    configResolved(config) {
      arkts.configResolved?.(config);
      if (config.esbuild) config.esbuild.keepNames = true;
    },
    // A shared class is known by its name. An option in the config would miss all but one of several outputs.
    outputOptions: (options) => ({ ...options, keepNames: true }),
    // The React entry starts with 'use client', which means nothing in a browser's bundle and may well be dropped.
    onLog: (_, { code, message }) => !(code === 'MODULE_LEVEL_DIRECTIVE' && message.includes('arkstage/dist/react.js')),
    resolveId(source, importer, options) {
      return (isMadeUp(source) ? abilities : arkts).resolveId.call(this, source, importer, options);
    },
    load(id) {
      return (isMadeUp(id) ? abilities : arkts).load.call(this, id);
    },
  };
}
