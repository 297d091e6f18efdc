/** Small questions about syntax trees. */

import type TS from 'ohos-typescript';
import { ts } from './typescript.ts';

export type CallNode = TS.CallExpression | TS.EtsComponentExpression | TS.NewExpression;

export interface Decorator {
  node: TS.Decorator;
  name: string;
  args: readonly TS.Expression[];
}

/** The parser makes up some nodes, such as a struct's constructor and the receiver of a leading dot. */
export function isVirtual(node: TS.Node): boolean {
  return Reflect.get(node, 'virtual') === true;
}

/** Visits the nodes under `root`, parents first. The children of one for which `visit` returns false are skipped. */
export function walk(root: TS.Node, visit: (node: TS.Node) => unknown): void {
  ts.forEachChild(root, (node) => {
    if (!isVirtual(node) && visit(node) !== false) walk(node, visit);
  });
}

export function decoratorsOf(node: TS.Node): Decorator[] {
  return ts.getAllDecorators(node).map((decorator) => {
    const { expression } = decorator;
    const [callee, args] = isCall(expression) ? [expression.expression, argumentsOf(expression)] : [expression, []];
    return { node: decorator, name: callee.getText(), args };
  });
}

export function decoratorNamed(node: TS.Node, ...names: string[]): Decorator | undefined {
  return decoratorsOf(node).find(({ name }) => names.includes(name));
}

/** Its first argument is the component that the function extends. */
export function extendDecoratorOf(node: TS.Node): Decorator | undefined {
  return decoratorNamed(node, 'Extend', 'AnimatableExtend');
}

export function hasModifier(node: TS.Node, kind: TS.SyntaxKind): boolean {
  return (Reflect.get(node, 'modifiers') as TS.Node[] | undefined)?.some((each) => each.kind === kind) ?? false;
}

export function nameOf({ name }: TS.NamedDeclaration): string {
  return name && 'text' in name ? name.text : '';
}

export function isCall(node: TS.Node): node is CallNode {
  return ts.isCallExpression(node) || ts.isEtsComponentExpression(node) || ts.isNewExpression(node);
}

export function argumentsOf(call: CallNode): readonly TS.Expression[] {
  return call.arguments ?? [];
}

export function blockOf(call: CallNode): TS.Block | undefined {
  return ts.isEtsComponentExpression(call) ? call.body : undefined;
}

/** An expression without the parentheses and type assertions around it. */
export function bare(node: TS.Expression): TS.Expression {
  const isWrapper = ts.isParenthesizedExpression(node) || ts.isAsExpression(node) || ts.isNonNullExpression(node);
  return isWrapper ? bare(node.expression) : node;
}

/** `x` for `this.x`. */
export function memberOfThis(node: TS.Expression): string | undefined {
  const inner = bare(node);
  return ts.isPropertyAccessExpression(inner) && inner.expression.kind === ts.SyntaxKind.ThisKeyword
    ? inner.name.text
    : undefined;
}

/** Where the next token starts, past any spaces and comments. */
export function tokenAfter(tree: TS.SourceFile, position: number): number {
  const scanner = ts.createScanner(ts.ScriptTarget.Latest, true, undefined, tree.text);
  scanner.setTextPos(position);
  scanner.scan();
  return scanner.getTokenPos();
}
