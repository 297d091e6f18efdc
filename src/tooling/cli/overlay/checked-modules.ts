/**
 * A browser says only that it failed to fetch a module, and not which of the files below it is at fault, or why. So the
 * dev server compiles a module's imports before it serves the module, and if one has a fault, serves code that throws
 * that. The app's own handlers, its window and the console then have the real cause.
 */

import type { DevEnvironment, Plugin, TransformResult } from 'vite';
import { missingExport } from '../../import-faults.ts';
import { loadVite } from '../../peers.ts';
import { causesOf } from '../explain.ts';
import { isUsersFile, type Workspace } from '../workspace.ts';
import type { Faults } from './faults.ts';

interface Module {
  file: string;
  /** What it imports or exports from other modules before it runs. */
  imports: { url: string; names: string[]; isExportAll: boolean }[];
  exports: string[];
}

export function checkedModules(workspace: Workspace, faults: Faults): Plugin {
  return {
    name: 'arkstage:checked-modules',

    configureServer({ environments: { client }, middlewares }) {
      const transform = client.transformRequest.bind(client);
      let latest: { edition: number; check: Check } | undefined;

      client.transformRequest = async (url) => {
        const { edition } = faults;
        if (latest?.edition !== edition) latest = { edition, check: new Check(client, transform) };
        const found = (await latest.check.faultsFrom(url)).flatMap((error) => causesOf(error, workspace));
        if (edition !== faults.edition) return client.transformRequest(url);
        for (const fault of found) faults.add(fault);
        return found.length ? throwing(found[0].message) : transform(url);
      };

      // The check compiles the user's files ahead, and Vite would print their faults in its own words.
      const warmUp = client.warmupRequest.bind(client);
      client.warmupRequest = async (url) => (isUsersFile(url) ? undefined : warmUp(url));

      // A module that has not changed may import one that has a fault now.
      middlewares.use((request, _, next) => {
        if (isUsersFile(request.url ?? '')) delete request.headers['if-none-match'];
        next();
      });
    },
  };
}

function throwing(message: string): TransformResult {
  return {
    code: `throw Object.assign(new Error(${JSON.stringify(message)}), { name: 'SourceError', stack: '' });`,
    map: null,
  };
}

/** It lasts until the next edit, and compiles each module once. */
class Check {
  readonly #environment: DevEnvironment;
  readonly #transform: DevEnvironment['transformRequest'];
  readonly #modules = new Map<string, Promise<Module | undefined>>();
  /** The URLs of modules that have no fault, and import none that has. */
  readonly #sound = new Set<string>();

  constructor(environment: DevEnvironment, transform: DevEnvironment['transformRequest']) {
    this.#environment = environment;
    this.#transform = transform;
  }

  /** The errors of a module, and of all that it imports. */
  async faultsFrom(start: string): Promise<unknown[]> {
    const errors: unknown[] = [];
    const urls = new Set([start]);
    for (const url of urls) {
      if (this.#sound.has(url)) continue;
      try {
        const module = await this.#moduleAt(url);
        for (const each of module?.imports ?? []) urls.add(each.url);
        if (module) await this.#checkNames(module);
      } catch (error) {
        errors.push(error);
      }
    }
    if (!errors.length) for (const url of urls) this.#sound.add(url);
    return errors;
  }

  async #checkNames({ file, imports }: Module): Promise<void> {
    for (const { url, names } of imports) {
      for (const name of names) if (!(await this.#mayExport(url, name))) throw missingExport(file, name);
    }
  }

  async #mayExport(start: string, name: string): Promise<boolean> {
    const urls = new Set([start]);
    for (const url of urls) {
      const module = await this.#moduleAt(url);
      if (!module || module.exports.includes(name)) return true;
      for (const each of module.imports) if (each.isExportAll && name !== 'default') urls.add(each.url);
    }
    return false;
  }

  #moduleAt(url: string): Promise<Module | undefined> {
    const module = this.#modules.get(url) ?? this.#compile(url);
    this.#modules.set(url, module);
    return module;
  }

  /** Undefined for what is not the user's script. */
  async #compile(url: string): Promise<Module | undefined> {
    if (!isUsersFile(url)) return undefined;
    // The server itself answers a request for a file that is not there.
    const result = await this.#transform(url).catch((error) => {
      if (!['ERR_LOAD_URL', 'ERR_DENIED_ID'].includes(error?.code)) throw error;
    });
    const node = await this.#environment.moduleGraph.getModuleByUrl(url);
    if (!result || !node?.file || node.type !== 'js') return undefined;
    const { staticImports, staticExports } = (await loadVite()).parseSync('module.js', result.code).module;
    const exported = staticExports.flatMap(({ entries }) => entries);
    const imported = staticImports.map(({ moduleRequest, entries }) => ({
      url: urlOf(moduleRequest.value),
      names: entries.flatMap(({ importName }) => nameIn(importName)),
      isExportAll: false,
    }));
    const passedOn = exported.flatMap(({ moduleRequest, importName }) =>
      moduleRequest
        ? {
            url: urlOf(moduleRequest.value),
            names: nameIn(importName),
            isExportAll: importName.kind === 'AllButDefault',
          }
        : [],
    );
    const exports = exported.flatMap(({ exportName }) => nameIn(exportName));
    return { file: node.file, imports: [...imported, ...passedOn], exports };
  }
}

function nameIn({ kind, name }: { kind: string; name: string | null }): string[] {
  return kind === 'Default' ? ['default'] : name === null ? [] : [name];
}

/** Without the queries that Vite adds to an import, and takes off the request. */
function urlOf(specifier: string): string {
  const [path, query = ''] = specifier.split('?');
  const kept = query.split('&').filter((part) => !/^(import|t=\d+|)$/.test(part));
  return kept.length ? `${path}?${kept.join('&')}` : path;
}
