/** Marks where code goes on after a wait, so that serial handlers cover that too. See `ui/continuations.ts`. */

import type TS from 'ohos-typescript';
import { CONTINUATIONS, type Source } from './source.ts';
import { walk } from './syntax.ts';
import { ts } from './typescript.ts';

const PROMISE_METHODS = ['then', 'catch', 'finally'];

export function markContinuations(source: Source): void {
  const marks: [TS.Expression, string][] = [];
  walk(source.tree, (node) => {
    // Most decorators are removed, or their arguments copied as text.
    if (ts.isDecorator(node)) return false;
    if (ts.isAwaitExpression(node)) marks.push([node.expression, 'awaited']);
    if (ts.isForOfStatement(node) && node.awaitModifier) marks.push([node.expression, 'awaitedEach']);
    if (!isChaining(node)) return true;
    for (const argument of node.arguments) if (!ts.isSpreadElement(argument)) marks.push([argument, 'continuation']);
  });
  for (const [node, name] of marks.reverse()) source.wrap(node, ` ${CONTINUATIONS}.${name}(`, ')');
}

function isChaining(node: TS.Node): node is TS.CallExpression {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return false;
  return PROMISE_METHODS.includes(node.expression.name.text);
}
