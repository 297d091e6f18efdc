import { posix } from 'node:path';
import type { Plugin } from 'vite';

/** The runtime is what these files of the package import statically. ArkTS pages and the inspector are not in it. */
const ABILITY_ROOTS = ['index.js', 'internal/runtime-entry.js'];
const HOST_ROOTS = ['host.js', 'internal/serve-hub.js'];
/** What compiled ArkTS pages run in their worker, beside the runtime. */
const PAGES_ROOTS = ['internal/runtime.js'];

/** Finds out which of a build's modules are arkstage's runtime. */
export class RuntimeModules {
  /** Where the package's files are. An app may have more than one copy of the package. */
  readonly #folders = new Set<string>();
  #ids = new Set<string>();
  #abilityIds = new Set<string>();
  #pagesIds = new Set<string>();

  /** Works from the moment that something imports the package. */
  isInPackage(id: string): boolean {
    return [...this.#folders].some((folder) => id.startsWith(folder));
  }

  /** Works once all modules are loaded. */
  has(id: string): boolean {
    return this.#ids.has(id);
  }

  /** False for a module that only a page or the hub runs. Works once all modules are loaded. */
  isForAbilities(id: string): boolean {
    return this.#abilityIds.has(id);
  }

  /** Works once all modules are loaded. */
  isForPages(id: string): boolean {
    return this.#pagesIds.has(id) && !this.has(id);
  }

  plugin(): Plugin {
    const runtime = this;
    return {
      name: 'arkstage:runtime-modules',

      resolveId: {
        filter: { id: /^arkstage(\/|$)/ },
        async handler(_, importer) {
          const found = await this.resolve('arkstage/worker', importer);
          if (found) runtime.#folders.add(`${posix.dirname(found.id)}/`);
        },
      },

      buildEnd() {
        const modulesUnder = (files: string[]): Set<string> => {
          const roots = [...runtime.#folders].flatMap((folder) => files.map((file) => folder + file));
          return closureOf(roots, (id) => this.getModuleInfo(id)?.importedIds);
        };
        runtime.#abilityIds = modulesUnder(ABILITY_ROOTS);
        runtime.#pagesIds = modulesUnder(PAGES_ROOTS);
        runtime.#ids = modulesUnder([...ABILITY_ROOTS, ...HOST_ROOTS]);
      },
    };
  }
}

/** The roots, and all that `next` leads to from them. */
export function closureOf(roots: string[], next: (item: string) => readonly string[] | undefined): Set<string> {
  const found = new Set(roots);
  for (const item of found) for (const each of next(item) ?? []) found.add(each);
  return found;
}
