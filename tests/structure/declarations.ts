/** Finds the declarations that users can reach from an entry: its exports, and whatever their types name. */

import { nodesOf } from '../../scripts/syntax.mjs';
import { parse, resolveImport } from './modules.ts';

const modules = new Map();

/** For each name in a declaration file: the statements that declare it, or where it comes from. */
function moduleAt(file: string) {
  if (modules.has(file)) return modules.get(file);
  const { statements, text } = parse(file);
  const [declared, borrowed, exported] = [new Map(), new Map(), new Set()];
  for (const statement of statements) {
    const from = statement.source && resolveImport(file, statement.source.value).replace(/\.ts$/, '.d.ts');
    const isExport = statement.type.startsWith('Export');
    const declaration = statement.declaration ?? statement;
    const { name } = declaration.id ?? declaration.declarations?.[0].id ?? statement.exported ?? {};
    if (name && from) borrowed.set(name, [from, '*']);
    else if (name) declared.set(name, [...(declared.get(name) ?? []), declaration]);
    if (name && isExport) exported.add(name);
    for (const { local, imported, exported: alias } of statement.specifiers ?? []) {
      if (from) borrowed.set((alias ?? local).name, [from, (imported ?? local).name]);
      if (alias) exported.add(alias.name);
    }
  }
  return modules.set(file, { text, declared, borrowed, exported }).get(file);
}

export const exportsOf = (file: string): string[] => [...moduleAt(file).exported].sort();

/** The text of each, without comments or private members, in the order of their names. */
export function declarationsBehind(entries: string[]): string[] {
  const found = new Map<object, [name: string, text: string]>();

  function reach(file: string, name: string) {
    if (!file.endsWith('.d.ts')) return;
    if (name === '*') return exportsOf(file).map((each) => reach(file, each));
    const { text, declared, borrowed } = moduleAt(file);
    if (borrowed.has(name)) return reach(...borrowed.get(name));
    for (const declaration of declared.get(name) ?? []) {
      if (found.has(declaration)) continue;
      const lines = text.slice(declaration.start, declaration.end).split('\n');
      const shown = lines.filter((line) => !/^\s*(#private;|private (?!constructor).*)?$/.test(line));
      found.set(declaration, [name, shown.join('\n').replace(/^declare /, '')]);
      for (const { typeName, exprName, expression, superClass } of nodesOf(declaration)) {
        const reference = typeName ?? exprName ?? expression ?? superClass;
        if (reference) reach(file, reference.left?.name ?? reference.name);
      }
    }
  }

  for (const entry of entries) reach(entry, '*');
  return [...found.values()].sort(([a], [b]) => a.localeCompare(b, 'en')).map(([, text]) => text);
}
