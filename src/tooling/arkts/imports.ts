/** Gives a file the imports that it needs as JavaScript, and no others. */

import type TS from 'ohos-typescript';
import { isKit, refusalOfImport, runtimeNameOf } from './kits.ts';
import { type Binding, bindingsOf, declarationOf, declaredIn, valueReferences } from './scopes.ts';
import { CONTINUATIONS, RUNTIME, type Source } from './source.ts';
import { hasModifier, nameOf } from './syntax.ts';
import { ts } from './typescript.ts';

/** The name that an imported binding has in its own module, or `*`. */
export function importedNameOf(binding: Binding): string {
  if (ts.isImportSpecifier(binding)) return (binding.propertyName ?? binding.name).text;
  return ts.isImportClause(binding) ? 'default' : '*';
}

export function specifierOf({
  moduleSpecifier,
}: TS.ImportDeclaration | TS.ExportDeclaration): TS.StringLiteral | undefined {
  return moduleSpecifier as TS.StringLiteral | undefined;
}

/** The kit that a declaration is imported from, if it is. */
export function kitOf(declaration: TS.Node): string | undefined {
  const statement = ts.findAncestor(declaration, ts.isImportDeclaration);
  const specifier = statement && specifierOf(statement)?.text;
  return specifier && isKit(specifier) ? specifier : undefined;
}

/** Call it last. Returns the specifiers of the modules, other than kits, that the output imports. */
export function lowerImports(source: Source): TS.StringLiteral[] {
  const references = valueReferences(source.tree, (node) => source.consumed.has(node));
  const used = new Set(references.map(declarationOf));
  const globals = new Set(
    references.filter((name) => !declarationOf(name) && isGlobal(source, name)).map(({ text }) => text),
  );
  const specifiers = source.tree.statements.flatMap((statement) => {
    if (ts.isImportDeclaration(statement)) return lowerImport(source, statement, used) ?? [];
    return ts.isExportDeclaration(statement) && !statement.isTypeOnly ? (checkReexport(source, statement) ?? []) : [];
  });
  for (const name of references) checkMember(source, name);
  standInForTypes(source);
  const code = source.edits.toString();
  for (const [name, module] of Object.entries({ [RUNTIME]: 'runtime', [CONTINUATIONS]: 'continuations' })) {
    if (code.includes(`${name}.`)) source.edits.prepend(`import * as ${name} from 'arkstage/internal/${module}'; `);
  }
  if (globals.size) source.edits.prepend(`import { ${[...globals].join(', ')} } from 'arkstage/internal/globals'; `);
  return specifiers.filter(({ text }) => !isKit(text));
}

/** For a name that the file does not declare. Objects to one that will not exist. */
function isGlobal(source: Source, name: TS.Identifier): boolean {
  const { text, parent } = name;
  if (source.vocabulary.globals.includes(text)) return true;
  const use = ts.isCallExpression(parent) && parent.expression === name ? parent : name;
  if (ts.isDecorator(use.parent)) {
    const isInKit = !refusalOfImport(source.vocabulary, '@kit.ArkUI', text);
    const remedy = isInKit ? "Import it from '@kit.ArkUI'." : 'docs/arkts.md lists those that are supported.';
    throw source.error(name, `Unknown decorator @${text}. ${remedy}`);
  }
  if (text.startsWith('$$') && text.length > 2) {
    throw source.error(name, '$$ binds only an argument of a built-in component. Leave it out here.');
  }
  if (text in globalThis) return false;
  if (source.isBuiltIn(text) || text === 'ForEach') {
    throw source.error(name, `${text} is a component, so it belongs in build() or a @Builder, and not in other code.`);
  }
  if (/^[A-Z]/.test(text)) {
    source.warn(name, `${text} is not declared, and is no ArkTS global that is supported.`, `global ${text}`);
  }
  return false;
}

function lowerImport(
  source: Source,
  statement: TS.ImportDeclaration,
  used: Set<unknown>,
): TS.StringLiteral | undefined {
  const specifier = specifierOf(statement) as TS.StringLiteral;
  const bindings = bindingsOf(statement).filter((binding) => used.has(binding));
  if (!statement.importClause) {
    checkKitImport(source, specifier, specifier, '*');
    return specifier;
  }
  const imports = bindings.map((binding) => {
    const name = importedNameOf(binding);
    checkKitImport(source, binding, specifier, name);
    const clause = name === '*' ? `* as ${nameOf(binding)}` : `{ ${name} as ${nameOf(binding)} }`;
    return `import ${clause} from ${specifier.getText()};`;
  });
  source.replaceNode(statement, imports.join(' '));
  return bindings.length ? specifier : undefined;
}

function checkReexport(source: Source, statement: TS.ExportDeclaration): TS.StringLiteral | undefined {
  const specifier = specifierOf(statement);
  if (!specifier) return undefined;
  const { exportClause: clause } = statement;
  if (clause && ts.isNamedExports(clause)) {
    for (const each of clause.elements) checkKitImport(source, each, specifier, (each.propertyName ?? each.name).text);
  } else {
    checkKitImport(source, specifier, specifier, '*');
  }
  return specifier;
}

function checkKitImport(source: Source, where: TS.Node, { text }: TS.StringLiteral, name: string): void {
  const refusal = isKit(text) && refusalOfImport(source.vocabulary, text, name);
  if (refusal) throw source.error(where, refusal);
}

/** It only warns, since the app may never get there. */
function checkMember(source: Source, name: TS.Identifier): void {
  const { parent: access, text } = name;
  if (!ts.isPropertyAccessExpression(access)) return;
  const known = source.vocabulary.members;
  const owner = runtimeNameBehind(source, name) ?? '';
  if (!Object.hasOwn(known, owner) || known[owner].includes(access.name.text)) return;
  const added = Object.values(source.vocabulary.extensions).flatMap(({ members = [] }) => members);
  if (added.includes(`${owner}.${access.name.text}`)) return;
  const member = `${text}.${access.name.text}`;
  source.warn(access, `${member} is not supported in the browser, or is misspelt.`, `member ${member}`);
}

/** Undefined unless the name is an ArkTS global, or is imported from a kit. */
function runtimeNameBehind(source: Source, name: TS.Identifier): string | undefined {
  const declaration = declarationOf(name);
  if (!declaration) return source.vocabulary.globals.find((each) => each === name.text);
  const kit = kitOf(declaration);
  return kit && runtimeNameOf(source.vocabulary, kit, importedNameOf(declaration as Binding));
}

/** A file that exports a type again cannot know that it is one, so there has to be a value of that name. */
function standInForTypes(source: Source): void {
  const { ExportKeyword, DefaultKeyword } = ts.SyntaxKind;
  const types = source.tree.statements.filter(
    (each) => ts.isInterfaceDeclaration(each) || ts.isTypeAliasDeclaration(each),
  );
  const declared = new Set(declaredIn(source.tree).keys());
  for (const type of types) {
    const name = nameOf(type);
    const exported = hasModifier(type, ExportKeyword) ? 'export ' : '';
    const standIn = hasModifier(type, DefaultKeyword) ? 'export default undefined;' : `${exported}let ${name};`;
    const hidesGlobal = name in globalThis || source.vocabulary.globals.includes(name);
    source.replaceNode(type, declared.has(name) || hidesGlobal ? ';' : standIn);
    declared.add(name);
  }
}
