/** Lowers structs, builders and styles to classes and functions. */

import type TS from 'ohos-typescript';
import { CALL, extensionName, lowerStyles } from './attributes.ts';
import { removeOwnDecorators } from './decorators.ts';
import { checkLifecycleDecorators } from './lifecycle-rules.ts';
import { kindOfObjectLink, markSilentWrites } from './silent-writes.ts';
import { RUNTIME, type Source } from './source.ts';
import { optionsOf } from './struct-options.ts';
import { checkStruct } from './struct-rules.ts';
import { type FieldShape, isBuilder, type StructShape, shapeOf } from './struct-shape.ts';
import {
  type Decorator,
  decoratorNamed,
  decoratorsOf,
  extendDecoratorOf,
  hasModifier,
  nameOf,
  walk,
} from './syntax.ts';
import { ts } from './typescript.ts';
import type { UiCode } from './ui-code.ts';

export function lowerDeclarations(source: Source, ui: UiCode): void {
  const entries: StructShape[] = [];
  walk(source.tree, (node) => {
    checkLifecycleDecorators(source, node);
    if (ts.isStructDeclaration(node)) {
      lowerStruct(source, shapeOf(node), ui);
      if (decoratorNamed(node, 'Entry')) entries.push(shapeOf(node));
    } else if (ts.isFunctionDeclaration(node) || ts.isMethodDeclaration(node)) lowerFunction(source, node, ui);
    else if (ts.isClassDeclaration(node)) removeOwnDecorators(source, node);
  });
  if (entries[1]) {
    throw source.error(
      entries[1].node,
      `A file has one @Entry, and ${entries[0].name} is this one's. Remove the other.`,
    );
  }
  if (entries[0]) exportEntry(source, entries[0]);
  exportPrivateBuilders(source);
}

function lowerStruct(source: Source, struct: StructShape, ui: UiCode): void {
  const { node, methods } = struct;
  const name = node.name as TS.Identifier;
  const keyword = source.tree.text.lastIndexOf('struct', name.getStart() - 'struct'.length);
  checkStruct(source, struct);
  markSilentWrites(source, struct);
  removeOwnDecorators(source, node);
  source.replace(keyword, keyword + 'struct'.length, 'class');
  source.edits.appendLeft(node.typeParameters ? node.typeParameters.end + 1 : name.end, ` extends ${RUNTIME}.Struct`);
  for (const field of struct.fields.values()) lowerField(source, field);
  ui.lowerRoot(methods.get('build')?.body);
  const transition = methods.get('pageTransition');
  if (transition) {
    source.warn(transition.name, 'pageTransition is not supported, so pages change at once.', 'pageTransition');
    source.replaceNode(transition, '');
  }
  const localBuilders = [...methods].filter(([, method]) => decoratorNamed(method, 'LocalBuilder'));
  const declarations = [
    ...(struct.isV2 ? [`${RUNTIME}.declareV2Struct(this);`] : []),
    ...optionsOf(source, struct),
    ...localBuilders.map(([each]) => `${RUNTIME}.declareLocalBuilder(this, ${JSON.stringify(each)});`),
  ];
  if (declarations.length) source.edits.prependRight(node.end - 1, `; static { ${declarations.join(' ')} }`);
}

/** The runtime runs the initialisers, since whether and when each runs depends on what the parent passes. */
function lowerField(source: Source, { node, name, kind, mainDecorators: [main] }: FieldShape): void {
  const thunks = { option: main?.args[0], watch: decoratorNamed(node, 'Watch')?.args[0] };
  const kindCode = kind === 'ObjectLink' ? kindOfObjectLink(node) : `${RUNTIME}.${kind}Field`;
  const head = [
    `; static { ${RUNTIME}.declareField(this, { name: ${JSON.stringify(name)}, kind: ${kindCode},`,
    ...Object.entries(thunks).flatMap(([key, value]) => (value ? `${key}: () => (${value.getText()}),` : [])),
  ].join(' ');
  for (const { node: decorator } of decoratorsOf(node)) source.consumed.add(nameNodeOf(decorator));
  if (!node.initializer) source.replace(node.getStart(), node.end, `${head} }); }`);
  else {
    source.replace(node.getStart(), node.initializer.getStart(), `${head} initial() { return (`);
    source.replace(node.initializer.end, node.end, '); } }); }');
  }
}

function lowerFunction(source: Source, node: TS.FunctionDeclaration | TS.MethodDeclaration, ui: UiCode): void {
  const extend = extendDecoratorOf(node);
  const styles = decoratorNamed(node, 'Styles');
  removeOwnDecorators(source, node);
  if (!node.body) return;
  if (isBuilder(node)) ui.lowerStatements(node.body.statements);
  if (!extend && !styles) return;
  if (styles && node.parameters.length) {
    throw source.error(node.parameters[0], '@Styles takes no parameters. Use @Extend.');
  }
  if (extend && !extend.args.length) {
    throw source.error(extend.node, `@${extend.name} needs a component, as in @${extend.name}(Text).`);
  }
  const component = extend?.args[0];
  if (component) {
    source.checkBuiltIn(component);
    source.replaceNode(node.name as TS.Node, extensionName(component.getText(), nameOf(node)));
  }
  source.addParameter(node, CALL);
  lowerStyles(source, node.body, component?.getText(), ui);
}

/** At the end of the file, where a storage that the decorator names has been made. */
function exportEntry(source: Source, { node, name }: StructShape): void {
  const { node: decorator, args } = decoratorNamed(node, 'Entry') as Decorator;
  // Its argument is in the output after all, and may need an import.
  source.consumed.delete(decorator);
  source.consumed.add(nameNodeOf(decorator));
  source.edits.append(`\nexport const arkstageEntry = ${RUNTIME}.declareEntry(${name}, ${args[0]?.getText() ?? ''});`);
}

/** A route map may name a builder that its file does not export. */
function exportPrivateBuilders(source: Source): void {
  const names = source.tree.statements
    .filter(ts.isFunctionDeclaration)
    .filter((each) => isBuilder(each) && !hasModifier(each, ts.SyntaxKind.ExportKeyword))
    .map(nameOf);
  if (names.length) source.edits.append(`\nexport const arkstageBuilders = { ${names.join(', ')} };`);
}

function nameNodeOf({ expression }: TS.Decorator): TS.Node {
  return ts.isCallExpression(expression) ? expression.expression : expression;
}
