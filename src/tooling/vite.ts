import type { Plugin } from 'vite';
import { abilityModules, isMadeUp } from './ability-modules.ts';
import { arktsModules } from './arkts/plugin.ts';
import { workerChunks } from './worker-chunks.ts';

/**
 * The Vite plugin. `import worker from './Notes.ts?ability'` then gives the `worker` that `startApp` takes, and so does
 * an ability in an `.ets` file. It also makes workers ES modules, compiles decorators and ArkTS, and keeps class names
 * in minified builds.
 */
export function arkstage(): Plugin {
  const keepNames = { rolldownOptions: { output: { keepNames: true } } };
  return {
    ...modules(),
    config: () => ({
      // Browsers have no decorators, and Vite compiles only the legacy kind.
      oxc: { decorator: { legacy: true } },
      build: keepNames,
      // An ability's module is a dynamic import, which the default format cannot hold.
      worker: { ...keepNames, format: 'es', plugins: () => [modules(), workerChunks()] },
      // Prebundling would find arkstage/worker late, and reload the page in the middle of an ability's start.
      optimizeDeps: { exclude: ['arkstage'] },
    }),
  };
}

function modules(): Plugin {
  const [abilities, arkts] = [abilityModules(), arktsModules()];
  return {
    ...abilities,
    ...arkts,
    name: 'arkstage',
    resolveId(source, importer) {
      return (isMadeUp(source) ? abilities : arkts).resolveId.call(this, source, importer);
    },
    load(id) {
      return (isMadeUp(id) ? abilities : arkts).load.call(this, id);
    },
  };
}
