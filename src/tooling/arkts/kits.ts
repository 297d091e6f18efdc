/** The system modules that ArkTS may import. */

import type { Vocabulary } from '../../ui/vocabulary.ts';

const KITS_MODULE = 'arkstage/internal/kits';

/** Also true for a system module that is not supported. A package's scope, as in `@ohos/axios`, has a slash. */
export function isKit(specifier: string): boolean {
  return /^@(kit|ohos|arkts|hms|system)\.[\w.]+$/.test(specifier);
}

export function runtimeNameOf({ kits }: Vocabulary, specifier: string, name: string): string {
  return name === 'default' ? String(kits[specifier]) : name;
}

export function codeOfKit({ kits }: Vocabulary, specifier: string): string {
  const offered = kits[specifier];
  return `export { ${Array.isArray(offered) ? offered.join(', ') : `${offered} as default`} } from '${KITS_MODULE}';`;
}

/** Why that cannot be imported, unless it can. The name of a whole module is `*`. */
export function refusalOfImport({ kits }: Vocabulary, specifier: string, name: string): string | undefined {
  const offered = typeof kits[specifier] === 'string' ? ['default'] : kits[specifier];
  if (!offered) return `${specifier} is not supported in the browser. docs/arkts.md lists the modules that are.`;
  if (name === '*' || offered.includes(name)) return undefined;
  return `${name} of ${specifier} is not supported in the browser. That module has: ${offered.join(', ')}.`;
}
