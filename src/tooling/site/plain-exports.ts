/**
 * A bundler exports each name under an alias, as in `export { ab as c }`. The runtime has some two hundred exports,
 * whose aliases weigh half a kilobyte gzipped. This drops them, and has the importers use the names themselves.
 */

import { posix } from 'node:path';
import MagicString from 'magic-string';
import type { Rolldown } from 'vite';

type Parse = Rolldown.PluginContext['parse'];

/** Call after the last minifier, and only if there are no source maps. */
export function dropExportAliases(chunk: Rolldown.OutputChunk, bundle: Rolldown.OutputBundle, parse: Parse): void {
  const chunks = Object.values(bundle).filter((each) => each.type === 'chunk');
  // The names that are read from the result of an `import()` cannot be found.
  if (chunk.isEntry || chunks.some(({ dynamicImports }) => dynamicImports.includes(chunk.fileName))) return;

  const names = new Map<string, string>();
  const list = parse(chunk.code).body.findLast((node) => node.type === 'ExportNamedDeclaration');
  if (!list || list.source) return;
  for (const { local, exported } of list.specifiers) names.set(nameOf(exported), nameOf(local));

  const importers = chunks.filter(({ imports }) => imports.includes(chunk.fileName));
  const edited = importers.map(({ code }) => withNames(code, posix.basename(chunk.fileName), names, parse));
  if (edited.includes(undefined)) return;
  for (const [index, importer] of importers.entries()) importer.code = edited[index] as string;
  const exports = `export{${[...new Set(names.values())].sort()}};`;
  chunk.code = new MagicString(chunk.code).overwrite(list.start, list.end, exports).toString();
}

/** Undefined if the code imports from the file in any way but by names that `names` has. */
function withNames(code: string, file: string, names: Map<string, string>, parse: Parse): string | undefined {
  const edited = new MagicString(code);
  for (const node of parse(code).body) {
    if (!('source' in node) || !node.source?.value.endsWith(`/${file}`)) continue;
    if (node.type !== 'ImportDeclaration') return undefined;
    for (const specifier of node.specifiers) {
      const name = specifier.type === 'ImportSpecifier' && names.get(nameOf(specifier.imported));
      if (!name) return undefined;
      const local = specifier.local.name;
      edited.overwrite(specifier.start, specifier.end, name === local ? name : `${name} as ${local}`);
    }
  }
  return edited.toString();
}

function nameOf(node: { name: string } | { value: string }): string {
  return 'name' in node ? node.name : node.value;
}
