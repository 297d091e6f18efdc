/** Follows an edit up the dev server's graph of modules. Both results include the modules that they start from. */

import type { EnvironmentModuleNode as Module } from 'vite';

/** The modules that import these, at any distance. */
export function importersOf(modules: Module[]): Set<Module> {
  const reached = new Set(modules);
  for (const module of reached) for (const importer of module.importers) reached.add(importer);
  return reached;
}

/** The modules that a hot update of these runs again: their importers, as far as those that accept it. */
export function rerunAfter(modules: Module[]): Set<Module> {
  const reached = new Set(modules);
  for (const module of reached) {
    if (module.isSelfAccepting) continue;
    for (const importer of module.importers) if (!importer.acceptedHmrDeps.has(module)) reached.add(importer);
  }
  return reached;
}
