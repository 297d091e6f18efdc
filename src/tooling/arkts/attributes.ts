/** Lowers `.width(1)` to a call on the runtime's record of the component call. */

import type TS from 'ohos-typescript';
import type { Part } from '../../ui/parts.ts';
import { type BuilderTest, lowerBuiltInArguments } from './arguments.ts';
import { declaredIn } from './scopes.ts';
import { RUNTIME, type Source } from './source.ts';
import { shapeAround } from './struct-shape.ts';
import { bare, decoratorNamed, extendDecoratorOf, isCall, isVirtual, nameOf, tokenAfter } from './syntax.ts';
import { ts } from './typescript.ts';

/** The name of that record in compiled code. */
export const CALL = '__call';

export type Attribute = TS.CallExpression & { expression: TS.PropertyAccessExpression };

/** Splits `head.a().b()`. The attributes are in the order of the source. */
export function splitChain(expression: TS.Expression): { head: TS.Expression; attributes: Attribute[] } {
  const attributes: Attribute[] = [];
  let head = expression;
  while (isAttribute(head)) {
    attributes.unshift(head);
    head = head.expression.expression;
  }
  return { head, attributes };
}

export function extensionName(component: string, name: string): string {
  return `__${component}_${name}`;
}

/** `component` is undefined where only the attributes of all components apply. */
export function lowerAttributes(
  source: Source,
  attributes: Attribute[],
  component: string | undefined,
  ui: BuilderTest,
): void {
  for (const attribute of attributes) {
    const name = attribute.expression.name.text;
    const style = styleNamed(source, attribute, component);
    const part = style ? undefined : usePartWith(source, name, component);
    if (style) renameAttribute(source, attribute, `style(${style}, `);
    else if (name === 'stateStyles') lowerStates(source, attribute, component, ui);
    else if (name === 'attributeModifier') {
      renameAttribute(source, attribute, `style(${RUNTIME}.applyModifier, '${component ?? ''}', `);
    } else if (part) {
      const [places, hasFunction] = [builderPlaces(part, name), source.vocabulary.workerAttributes.includes(name)];
      if (hasFunction) renameAttribute(source, attribute, `${places}style(${RUNTIME}.${name}, `);
      else keepAttribute(source, attribute, places);
      lowerBuiltInArguments(source, attribute.arguments, ui);
    } else skipAttribute(source, attribute, component);
  }
  if (attributes.some(({ expression }) => expression.name.text === 'attributeModifier')) {
    source.edits.appendLeft(attributes[attributes.length - 1].end, `.style(${RUNTIME}.finishModifiers)`);
  }
}

/** The body of a `@Styles` or an `@Extend`. */
export function lowerStyles(source: Source, body: TS.Block, component: string | undefined, ui: BuilderTest): void {
  for (const statement of body.statements.filter((each) => !ts.isEmptyStatement(each))) {
    if (!ts.isExpressionStatement(statement)) throw notAttributes(source, statement);
    lowerDottedChain(source, statement.expression, component, ui);
  }
}

export function keepAttribute(source: Source, attribute: Attribute, before = ''): void {
  renameAttribute(source, attribute, `${before}set(${JSON.stringify(attribute.expression.name.text)}, `);
}

/** The link of a chain that tells where an attribute, or `args`, takes builders. It is empty for one that takes none. */
export function builderPlaces({ builders }: Part, attribute: string): string {
  const places = builders.filter((place) => place.startsWith(`${attribute}.`));
  return places.length ? `builders(${places.map((place) => JSON.stringify(place)).join(', ')}).` : '';
}

export function skipAttribute(source: Source, attribute: Attribute, component: string | undefined): void {
  const { name } = attribute.expression;
  const cause = `The attribute ${name.text}${component ? ` of ${component}` : ''} is not supported, so it is skipped.`;
  source.warn(name, cause, `attribute ${name.text}`);
  // A replacement alone would keep what has been inserted within the arguments, such as the mark of an `await`.
  source.edits.remove(dotOf(attribute), attribute.end);
  source.replace(dotOf(attribute), attribute.end, '');
  for (const argument of attribute.arguments) source.consumed.add(argument);
}

/** Finds whose attribute this is, the component's or a group's, and notes that the file needs that group. */
function usePartWith({ vocabulary, parts }: Source, attribute: string, component = ''): Part | undefined {
  const own = vocabulary.components[component];
  if (own?.attributes.includes(attribute)) return own;
  const hasIt = ({ attributes, only }: Part): boolean =>
    attributes.includes(attribute) && (only?.includes(component) ?? true);
  const [name, group] = Object.entries(vocabulary.groups).find(([, each]) => hasIt(each)) ?? [];
  if (name && group?.isDrawn) parts.add(name);
  return group;
}

function isAttribute(node: TS.Expression): node is Attribute {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
  const { expression: receiver, name } = node.expression;
  return isVirtual(receiver) || (isCall(receiver) && name.text !== 'builder');
}

function dotOf({ expression }: Attribute): number {
  return tokenAfter(expression.getSourceFile(), expression.expression.end);
}

function renameAttribute(source: Source, attribute: Attribute, opening: string): void {
  source.replace(attribute.expression.name.getStart(), attribute.arguments.pos, opening);
}

function styleNamed(source: Source, attribute: Attribute, component: string | undefined): string | undefined {
  const name = attribute.expression.name.text;
  const isStyles = (node: TS.Node | undefined): boolean =>
    node !== undefined && decoratorNamed(node, 'Styles') !== undefined;
  const extendsComponent = (node: TS.Statement): boolean =>
    ts.isFunctionDeclaration(node) &&
    nameOf(node) === name &&
    extendDecoratorOf(node)?.args[0]?.getText() === component;
  if (isStyles(shapeAround(attribute)?.methods.get(name))) return `this.${name}`;
  if (component && source.tree.statements.some(extendsComponent)) return extensionName(component, name);
  return isStyles(declaredIn(source.tree).get(name)) ? name : undefined;
}

function lowerDottedChain(
  source: Source,
  expression: TS.Expression,
  component: string | undefined,
  ui: BuilderTest,
): void {
  const { head, attributes } = splitChain(expression);
  if (!isVirtual(head)) throw notAttributes(source, expression);
  lowerAttributes(source, attributes, component, ui);
  source.edits.appendLeft(dotOf(attributes[0]), CALL);
}

/**
 * A state is the name of a `@Styles`, which compiles to the right kind of function already, or attributes in braces.
 */
function lowerStates(source: Source, attribute: Attribute, component: string | undefined, ui: BuilderTest): void {
  const states = attribute.arguments[0] && bare(attribute.arguments[0]);
  if (!states || !ts.isObjectLiteralExpression(states)) {
    throw source.error(
      attribute.expression.name,
      'stateStyles takes an object literal, such as { pressed: { .opacity(0.5) } }.',
    );
  }
  renameAttribute(source, attribute, 'states(');
  for (const { initializer: state } of states.properties.filter(ts.isPropertyAssignment)) {
    if (!ts.isObjectLiteralExpression(state)) continue;
    for (const chain of state.properties) {
      if (!ts.isPropertyAssignment(chain)) throw notAttributes(source, chain);
      lowerDottedChain(source, chain.initializer, component, ui);
    }
    source.wrap(state, `(${CALL}) => `);
  }
}

function notAttributes(source: Source, node: TS.Node): Error {
  return source.error(node, 'A style holds only attributes, and starts with a dot, as in { .width(100) }.');
}
