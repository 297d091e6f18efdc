/** Lowers the arguments that mean more in UI code than their values. */

import type TS from 'ohos-typescript';
import { declarationOf } from './scopes.ts';
import { RUNTIME, type Source } from './source.ts';
import { shapeAround } from './struct-shape.ts';
import { bare, nameOf } from './syntax.ts';
import { ts } from './typescript.ts';

export interface BuilderTest {
  isBuilderCall(node: TS.Expression): node is TS.CallExpression;
}

/**
 * Two-way bindings, and builder calls, which must wait for the component to make a place for them. Within a condition,
 * parentheses or a cast, nothing `binds`.
 */
export function lowerBuiltInArguments(
  source: Source,
  args: readonly TS.Expression[],
  ui: BuilderTest,
  binds = true,
): void {
  for (const argument of args) {
    const target = binds && unbind(source, argument);
    if (target) source.wrap(argument, `new ${RUNTIME}.TwoWay(`, `, ${setterOf(target)})`);
    else if (ui.isBuilderCall(argument)) {
      lowerBuilderArguments(source, argument.arguments);
      source.wrap(argument, '() => ');
    } else if (ts.isObjectLiteralExpression(argument)) {
      const options = argument.properties.filter(ts.isPropertyAssignment).map(({ initializer }) => initializer);
      lowerBuiltInArguments(source, options, ui, binds);
    } else if (ts.isConditionalExpression(argument)) {
      lowerBuiltInArguments(source, [argument.whenTrue, argument.whenFalse], ui, false);
    } else if (bare(argument) !== argument) lowerBuiltInArguments(source, [bare(argument)], ui, false);
  }
}

export function lowerBuilderArguments(source: Source, args: readonly TS.Expression[]): void {
  if (args.length === 1) passByReference(source, args[0]);
}

/** If `argument` is a plain object literal, has its properties evaluated where and when they are read. */
export function passByReference(source: Source, argument: TS.Expression): void {
  const literal = bare(argument);
  const isPlain = (each: TS.Node): boolean => ts.isPropertyAssignment(each) || ts.isShorthandPropertyAssignment(each);
  if (!ts.isObjectLiteralExpression(literal) || !literal.properties.every(isPlain)) return;
  for (const property of literal.properties) {
    if (ts.isPropertyAssignment(property)) deferProperty(source, property);
    else source.wrap(property, `${nameOf(property)}: () => `);
  }
  source.wrap(literal, `${RUNTIME}.byReference(`, ')');
}

function deferProperty(source: Source, property: TS.PropertyAssignment): void {
  const { initializer } = property;
  const value = bare(initializer);
  const linked = fieldLinkedBy(value);
  if (linked) {
    source.replaceNode(initializer, `[this, ${JSON.stringify(linked)}]`);
  } else if (isMemberOfHolder(value)) {
    const pair = `[${value.expression.getText()}, ${JSON.stringify(value.name.text)}]`;
    source.replace(initializer.getStart(), initializer.end, pair);
  } else {
    source.wrap(initializer, '() => (', ')');
  }
  const target = doubleMarked(initializer);
  if (!target) return;
  const event = JSON.stringify(`$${nameOf(property)}`);
  source.edits.appendLeft(property.end, `, ${event}: () => ${setterOf(target.getText())}`);
}

/** `x` for `$x`, the older way to pass `this.x` to a `@Link`. */
function fieldLinkedBy(node: TS.Expression): string | undefined {
  if (!ts.isIdentifier(node) || !node.text.startsWith('$') || declarationOf(node)) return undefined;
  return shapeAround(node)?.fields.get(node.text.slice(1))?.name;
}

/** `this.x`, or `x` of a builder's parameter, either of which may be a state variable. */
function isMemberOfHolder(node: TS.Expression): node is TS.PropertyAccessExpression {
  if (!ts.isPropertyAccessExpression(node) || node.questionDotToken || !ts.isIdentifier(node.name)) return false;
  const holder = node.expression;
  const declaration = ts.isIdentifier(holder) && declarationOf(holder);
  return declaration ? ts.isParameter(declaration) : holder.kind === ts.SyntaxKind.ThisKeyword;
}

/** If `argument` is bound with `$$` or `!!`, makes it an ordinary expression and returns the code of what it names. */
function unbind(source: Source, argument: TS.Expression): string | undefined {
  let first = argument;
  while (ts.isPropertyAccessExpression(first) || ts.isElementAccessExpression(first) || ts.isNonNullExpression(first)) {
    first = first.expression;
  }
  const isPrefixed =
    ts.isIdentifier(first) && first.text.length > 2 && first.text.startsWith('$$') && !declarationOf(first);
  if (!isPrefixed) return doubleMarked(argument)?.getText();
  source.replaceNode(first, first.getText().slice(2));
  return argument.getText().slice(2);
}

/** `x` for `x!!`, with exactly two marks. */
function doubleMarked(node: TS.Expression): TS.Expression | undefined {
  if (!ts.isNonNullExpression(node) || !ts.isNonNullExpression(node.expression)) return undefined;
  const target = node.expression.expression;
  return (ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target)) && !ts.isOptionalChain(target)
    ? target
    : undefined;
}

function setterOf(target: string): string {
  return `(__value) => { ${target} = __value; }`;
}
