/** Which declaration a name refers to. */

import type TS from 'ohos-typescript';
import { extendDecoratorOf, nameOf, walk } from './syntax.ts';
import { ts } from './typescript.ts';

/** The clause itself stands for the default import. */
export type Binding = TS.ImportSpecifier | TS.ImportClause | TS.NamespaceImport;

const declaredByScope = new WeakMap<TS.Node, Map<string, TS.Node>>();

/** Undefined for a global, or a name that is declared nowhere. */
export function declarationOf(identifier: TS.Identifier): TS.Node | undefined {
  for (let scope = identifier.parent; scope; scope = scope.parent) {
    const declaration = declaredIn(scope).get(identifier.text);
    if (declaration) return declaration;
  }
  return undefined;
}

/** The values that a scope declares, by name. */
export function declaredIn(scope: TS.Node): Map<string, TS.Node> {
  let declared = declaredByScope.get(scope);
  if (!declared) {
    declared = new Map(declarationsOf(scope).flatMap(entriesOf));
    declaredByScope.set(scope, declared);
  }
  return declared;
}

/** Each use of a name as a value. Those under a node that `skips` are left out. */
export function valueReferences(root: TS.Node, skips: (node: TS.Node) => boolean): TS.Identifier[] {
  const references: TS.Identifier[] = [];
  walk(root, (node) => {
    if (skips(node) || isOnlyType(node)) return false;
    if (ts.isIdentifier(node) && isReference(node)) references.push(node);
    return true;
  });
  return references;
}

export function isImport(node: TS.Node | undefined): node is Binding {
  return node !== undefined && (ts.isImportSpecifier(node) || ts.isImportClause(node) || ts.isNamespaceImport(node));
}

/** What an import declares. */
export function bindingsOf({ importClause: clause }: TS.ImportDeclaration): Binding[] {
  const bindings: Binding[] = clause?.name ? [clause] : [];
  const named = clause?.namedBindings;
  if (!named) return bindings;
  return bindings.concat(ts.isNamedImports(named) ? named.elements : named);
}

function declarationsOf(scope: TS.Node): readonly TS.Node[] {
  if (ts.isFunctionExpression(scope)) return [scope, ...scope.parameters];
  if (ts.isFunctionLike(scope)) return scope.parameters;
  if (ts.isClassExpression(scope)) return [scope];
  if (ts.isEnumDeclaration(scope)) return scope.members;
  if (ts.isCatchClause(scope)) return scope.variableDeclaration ? [scope.variableDeclaration] : [];
  if (ts.isCaseBlock(scope)) return scope.clauses.flatMap(({ statements }) => statements.flatMap(declaredBy));
  if (ts.isSourceFile(scope) || ts.isBlock(scope) || ts.isModuleBlock(scope)) {
    return scope.statements.flatMap(declaredBy);
  }
  const isLoop = ts.isForStatement(scope) || ts.isForOfStatement(scope) || ts.isForInStatement(scope);
  return isLoop && scope.initializer && ts.isVariableDeclarationList(scope.initializer)
    ? scope.initializer.declarations
    : [];
}

function declaredBy(statement: TS.Statement): readonly TS.Node[] {
  if (ts.isVariableStatement(statement)) return statement.declarationList.declarations;
  if (ts.isImportDeclaration(statement)) return bindingsOf(statement);
  // An @Extend is known only as an attribute, and several may share a name.
  return isOnlyType(statement) || extendDecoratorOf(statement) ? [] : [statement];
}

function entriesOf(node: TS.Node): [string, TS.Node][] {
  const isBinding = ts.isVariableDeclaration(node) || ts.isParameter(node);
  return (isBinding ? namesBoundBy(node.name) : [nameOf(node as TS.NamedDeclaration)]).map((name) => [name, node]);
}

function namesBoundBy(binding: TS.BindingName): string[] {
  if (ts.isIdentifier(binding)) return [binding.text];
  return [...binding.elements].flatMap((element) => (ts.isBindingElement(element) ? namesBoundBy(element.name) : []));
}

function isOnlyType(node: TS.Node): boolean {
  if (ts.isHeritageClause(node)) return node.token === ts.SyntaxKind.ImplementsKeyword;
  if (ts.isExportDeclaration(node)) return node.isTypeOnly || node.moduleSpecifier !== undefined;
  if (ts.isExpressionWithTypeArguments(node)) return false;
  return (
    ts.isTypeNode(node) ||
    ts.isInterfaceDeclaration(node) ||
    ts.isTypeAliasDeclaration(node) ||
    ts.isImportDeclaration(node)
  );
}

function isReference(identifier: TS.Identifier): boolean {
  const { parent } = identifier;
  if (ts.isShorthandPropertyAssignment(parent)) return true;
  if (ts.isExportSpecifier(parent)) return !parent.isTypeOnly && identifier === (parent.propertyName ?? parent.name);
  return ['name', 'propertyName', 'label'].every((role) => Reflect.get(parent, role) !== identifier);
}
