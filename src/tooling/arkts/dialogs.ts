/** Lowers `@CustomDialog`, and the one place outside UI code where a struct is called: the builder of a dialog. */

import type TS from 'ohos-typescript';
import { SourceError } from '../source-error.ts';
import { passByReference } from './arguments.ts';
import { declarationOf, isImport } from './scopes.ts';
import { RUNTIME, type Source } from './source.ts';
import { checkCall } from './struct-rules.ts';
import { type StructShape, shapeAround, shapeOf } from './struct-shape.ts';
import { argumentsOf, bare, type CallNode, decoratorNamed, isCall, nameOf, walk } from './syntax.ts';
import { ts } from './typescript.ts';
import type { Imported } from './ui-code.ts';

const CONTROLLER = 'CustomDialogController';

/** The statement, if any, that tells the runtime where a dialog keeps its controller: in the last field of that type. */
export function declareDialog({ node, fields }: StructShape): string[] {
  if (!decoratorNamed(node, 'CustomDialog')) return [];
  const all = [...fields.values()];
  // One that may be null, and that starts with a controller, is for a further dialog.
  const own =
    all.findLast(({ node }) => node.type?.getText() === CONTROLLER) ??
    all.findLast(({ node }) => node.type?.getText().includes(CONTROLLER) && !makesController(node.initializer));
  return own ? [`${RUNTIME}.declareDialog(this, ${JSON.stringify(own.name)});`] : [];
}

/** Call it once the declarations have been lowered, since it wraps the code that they edit. */
export function lowerDialogBuilders(source: Source, imported: Imported): void {
  const nodes: TS.Node[] = [];
  walk(source.tree, (node) => {
    if (source.consumed.has(node)) return false;
    if (makesController(node) || (ts.isPropertyAssignment(node) && nameOf(node) === 'builder')) nodes.push(node);
    return true;
  });
  for (const node of nodes.toReversed()) {
    if (ts.isPropertyAssignment(node)) lowerBuilder(source, node, imported);
    else if (makesController(node) && node.arguments?.length === 1 && shapeAround(node)) {
      source.edits.appendLeft(node.arguments[0].end, ', this');
    }
  }
}

function makesController(node: TS.Node | undefined): node is TS.NewExpression {
  if (!node || !ts.isNewExpression(node) || !ts.isIdentifier(node.expression)) return false;
  return node.expression.text === CONTROLLER && !declarationOf(node.expression);
}

function lowerBuilder(source: Source, { initializer, parent }: TS.PropertyAssignment, imported: Imported): void {
  const call = bare(initializer);
  if (!isCall(call) || ts.isNewExpression(call) || !call.arguments) return;
  const struct = structCalledBy(call, imported);
  const isArgument = makesController(ts.findAncestor(parent.parent, (each) => bare(each as TS.Expression) === each));
  if (!isArgument && !(struct && decoratorNamed(struct, 'CustomDialog'))) return;
  if (struct) warnOfBadCall(source, call, shapeOf(struct));
  const args = argumentsOf(call);
  if (args[0] && (struct || args.length === 1)) passByReference(source, args[0]);
  source.replace(call.expression.end, call.arguments.pos, ', ');
  source.replace(call.end - 1, call.end, '])');
  source.wrap(call, `${RUNTIME}.dialogCall(this, () => [`);
}

function structCalledBy({ expression }: CallNode, imported: Imported): TS.StructDeclaration | undefined {
  if (!ts.isIdentifier(expression)) return undefined;
  const declared = declarationOf(expression);
  const declaration = isImport(declared) ? imported.get(expression.text) : declared;
  return declaration && ts.isStructDeclaration(declaration) ? declaration : undefined;
}

/** Apps make controllers that they never open, such as the first value of a dialog's own, so this stops no build. */
function warnOfBadCall(source: Source, call: CallNode, struct: StructShape): void {
  if (shapeAround(call) === struct) return;
  try {
    checkCall(source, call, struct);
  } catch (error) {
    if (!(error instanceof SourceError)) throw error;
    source.warnings.push({ subject: error.message, message: error.message });
  }
}
