/**
 * Marks the writes that may redraw nothing on a device, for `ui/diagnostics/silent-writes.ts`. Each mark is a
 * conditional on a constant, which a build folds away.
 */

import type TS from 'ohos-typescript';
import { V1_VARIABLES } from './decorators.ts';
import { RUNTIME, type Source } from './source.ts';
import { assignedBy } from './struct-rules.ts';
import { isBuilder, type StructShape } from './struct-shape.ts';
import { bare, memberOfThis, walk } from './syntax.ts';
import { ts } from './typescript.ts';

/** `DEV` alone also holds in a build that is run with another NODE_ENV, as under a test runner. */
const IN_DEV = "import.meta.env.DEV && import.meta.env.MODE !== 'production'";
/** These write to no argument. A marked call of the console would also be shown with the wrong line. */
const READERS = ['console', 'JSON'];

/** Call it before the struct's UI code is lowered, since that may remove the code which is marked. */
export function markSilentWrites(source: Source, struct: StructShape): void {
  for (const [name, method] of struct.methods) {
    const isUiCode = name === 'build' || isBuilder(method);
    if (!method.body || name === 'pageTransition') continue;
    walk(method.body, (node) => {
      const isMarked = isUiCode && ts.isCallExpression(node) && markCall(source, struct, node, method);
      if (!isMarked) markObjectLinkWrite(source, struct, node);
      return !ts.isClassLike(node);
    });
  }
}

/** The code of the field's kind. */
export function kindOfObjectLink(field: TS.PropertyDeclaration): string {
  return `${IN_DEV} ? ${RUNTIME}.checkedObjectLink(${placeOf(field.name)}) : ${RUNTIME}.ObjectLinkField`;
}

/** `this.link.a = 1` or `this.link.method()` */
function markObjectLinkWrite(source: Source, struct: StructShape, node: TS.Node): void {
  const target = ts.isCallExpression(node) ? node.expression : assignedBy(node);
  if (!target || !(ts.isPropertyAccessExpression(target) || ts.isElementAccessExpression(target))) return;
  // `this.link.builder()` is UI code, which is lowered as a whole.
  if (ts.isPropertyAccessExpression(target) && target.name.text === 'builder') return;
  const name = memberOfThis(target.expression);
  if (!name || struct.fields.get(name)?.kind !== 'ObjectLink') return;
  const self = (bare(target.expression) as TS.PropertyAccessExpression).expression;
  replaceInDev(source, self, `writingAt(this, ${JSON.stringify(name)}, ${placeOf(node)})`);
}

/** `a.b(this.object)` in a callback within UI code. A device's compiler passes such a call the object without its proxy. */
function markCall(source: Source, struct: StructShape, call: TS.CallExpression, method: TS.Node): boolean {
  const { expression: callee } = call;
  const names = variablesPassedBy(struct, call);
  if (!names.length || !ts.isPropertyAccessExpression(callee) || ts.isOptionalChain(call)) return false;
  const [receiver, { text: member }] = [pathOf(callee.expression), callee.name];
  const isInCallback = ts.findAncestor(call, ts.isFunctionLike) !== method;
  if (!receiver || !isInCallback || READERS.includes(receiver) || member === 'builder') return false;
  const args = ['this', JSON.stringify(names), receiver, JSON.stringify(member), placeOf(call)];
  replaceInDev(source, callee.expression, `checkingCall(${args.join(', ')})`);
  return true;
}

function variablesPassedBy({ fields }: StructShape, call: TS.CallExpression): string[] {
  const names = call.arguments.filter(ts.isPropertyAccessExpression).flatMap((each) => memberOfThis(each) ?? []);
  return names.filter((name) => V1_VARIABLES.includes(fields.get(name)?.kind ?? ''));
}

/** The code of `a.b.c`, on one line. Undefined for any other kind of expression. */
function pathOf(node: TS.Expression): string | undefined {
  if (ts.isNonNullExpression(node)) return pathOf(node.expression);
  if (node.kind === ts.SyntaxKind.ThisKeyword) return 'this';
  if (ts.isIdentifier(node)) return node.pos < node.end ? node.text : undefined;
  const holder = ts.isPropertyAccessExpression(node) && pathOf(node.expression);
  return holder ? `${holder}.${node.name.text}` : undefined;
}

/** The mark goes inside any that `node` starts or ends already, such as that of an `await`. */
function replaceInDev(source: Source, node: TS.Node, runtimeCall: string): void {
  const statement = ts.findAncestor(node, ts.isExpressionStatement);
  // After a line with no semicolon, a parenthesis would be taken for a call.
  const isNewLine = statement?.getStart() === node.getStart() && 'statements' in statement.parent;
  source.edits.appendRight(node.getStart(), `${isNewLine ? ';' : ''}(${IN_DEV} ? ${RUNTIME}.${runtimeCall} : `);
  source.edits.prependLeft(node.end, ')');
}

/** A string literal such as "pages/Index.ets:12". */
function placeOf(node: TS.Node): string {
  const tree = node.getSourceFile();
  const { line } = tree.getLineAndCharacterOfPosition(node.getStart());
  return JSON.stringify(`${tree.fileName.split(/[\\/]/).slice(-2).join('/')}:${line + 1}`);
}
