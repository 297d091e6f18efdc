/** Follows a file's imports to their declarations, so that a call of an imported struct is checked like any other. */

import type TS from 'ohos-typescript';
import { importedNameOf, specifierOf } from './imports.ts';
import { bindingsOf, declaredIn, isImport } from './scopes.ts';
import type { Source } from './source.ts';
import { hasModifier, nameOf } from './syntax.ts';
import { ts } from './typescript.ts';
import type { Imported } from './ui-code.ts';

/** The tree of the file that a specifier means, if that is ArkTS and has no syntax error. */
export type OpenImport = (specifier: string, importer: string) => Promise<TS.SourceFile | undefined>;

/** Stands for the names that a statement exports without spelling them out. */
const UNKNOWN = '?';

export async function importedBy(tree: TS.SourceFile, open: OpenImport): Promise<Imported> {
  const imported = new Map<string, TS.Node>();
  for (const binding of tree.statements.filter(ts.isImportDeclaration).flatMap(bindingsOf)) {
    const declaration = await new Trail(open).follow(binding);
    if (declaration) imported.set(nameOf(binding), declaration);
  }
  return imported;
}

/** The bundler would find this too, but would point into the compiled code. */
export async function checkImportedNames(source: Source, open: OpenImport): Promise<void> {
  for (const statement of source.tree.statements.filter(ts.isImportDeclaration)) {
    const specifier = specifierOf(statement)?.text ?? '';
    const tree = await open(specifier, source.tree.fileName);
    const names = tree?.statements.flatMap(exportsOf);
    if (!names || names.includes(UNKNOWN)) continue;
    const missing = bindingsOf(statement).find((each) => ![...names, '*'].includes(importedNameOf(each)));
    if (!missing) continue;
    const offered = names.length ? `It exports: ${names.join(', ')}.` : 'Put "export" before its declaration.';
    throw source.error(missing, `'${specifier}' does not export ${importedNameOf(missing)}. ${offered}`);
  }
}

function exportsOf(statement: TS.Statement): string[] {
  if (ts.isExportAssignment(statement) || hasModifier(statement, ts.SyntaxKind.DefaultKeyword)) return ['default'];
  if (ts.isExportDeclaration(statement)) {
    const clause = statement.exportClause;
    return clause && ts.isNamedExports(clause) ? clause.elements.map(({ name }) => name.text) : [UNKNOWN];
  }
  if (!hasModifier(statement, ts.SyntaxKind.ExportKeyword)) return [];
  if (!ts.isVariableStatement(statement)) return [nameOf(statement as TS.DeclarationStatement)];
  return statement.declarationList.declarations.map(({ name }) => (ts.isIdentifier(name) ? name.text : UNKNOWN));
}

/** The search for one name's declaration, through the files that export it again. */
class Trail {
  readonly #open: OpenImport;
  /** Files may export each other's names in a circle. */
  readonly #visited = new Set<string>();

  constructor(open: OpenImport) {
    this.#open = open;
  }

  async follow(declaration: TS.Node | undefined): Promise<TS.Node | undefined> {
    if (!isImport(declaration)) return declaration;
    return this.#enter(
      ts.findAncestor(declaration, ts.isImportDeclaration) as TS.ImportDeclaration,
      importedNameOf(declaration),
    );
  }

  async #enter(statement: TS.ImportDeclaration | TS.ExportDeclaration, name: string): Promise<TS.Node | undefined> {
    const specifier = specifierOf(statement)?.text ?? '';
    const tree = await this.#open(specifier, statement.getSourceFile().fileName);
    if (!tree || this.#visited.has(`${name} ${tree.fileName}`)) return undefined;
    this.#visited.add(`${name} ${tree.fileName}`);
    for (const each of tree.statements) {
      const found = await this.#exportedBy(each, name, declaredIn(tree));
      if (found) return found;
    }
    return undefined;
  }

  async #exportedBy(
    statement: TS.Statement,
    name: string,
    declared: Map<string, TS.Node>,
  ): Promise<TS.Node | undefined> {
    if (ts.isExportAssignment(statement)) {
      return name === 'default' ? this.follow(declared.get(statement.expression.getText())) : undefined;
    }
    if (!ts.isExportDeclaration(statement)) {
      const own = nameOf(statement as TS.DeclarationStatement);
      const exportedAs = hasModifier(statement, ts.SyntaxKind.DefaultKeyword) ? 'default' : own;
      return exportedAs === name && hasModifier(statement, ts.SyntaxKind.ExportKeyword) ? declared.get(own) : undefined;
    }
    const { exportClause: clause, moduleSpecifier } = statement;
    if (!clause) return this.#enter(statement, name);
    const element = ts.isNamedExports(clause) ? clause.elements.find((each) => each.name.text === name) : undefined;
    const original = (element?.propertyName ?? element?.name)?.text;
    if (!original) return undefined;
    return moduleSpecifier ? this.#enter(statement, original) : this.follow(declared.get(original));
  }
}
