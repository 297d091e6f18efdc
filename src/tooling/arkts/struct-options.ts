/** Finds the features that a struct asks for. Each is declared by a call, so that other pages do not ship it. */

import type TS from 'ohos-typescript';
import { declareDialog } from './dialogs.ts';
import { RUNTIME, type Source } from './source.ts';
import type { StructShape } from './struct-shape.ts';
import { bare, decoratorNamed, nameOf } from './syntax.ts';
import { ts } from './typescript.ts';

/** Statements for the struct's static block. Call it once the struct's decorators have been removed. */
export function optionsOf(source: Source, struct: StructShape): string[] {
  const freezes = freezeOptionOf(source, struct);
  const readsEnvironment = [...struct.fields.values()].some(({ kind }) => kind === 'Env');
  return [
    ...(freezes ? [`if (${freezes.getText()}) ${RUNTIME}.declareFreezing(this);`] : []),
    ...(isReusable(source, struct) ? [`${RUNTIME}.declareReusable(this);`] : []),
    ...(readsEnvironment ? [`${RUNTIME}.declareEnv();`] : []),
    ...declareDialog(struct),
  ];
}

function freezeOptionOf(source: Source, { node }: StructShape): TS.Expression | undefined {
  const decorator = decoratorNamed(node, 'Component', 'ComponentV2');
  if (!decorator?.args.length) return undefined;
  const options = bare(decorator.args[0]);
  let found: TS.Expression | undefined;
  const skipped: TS.Node[] = [];
  for (const option of ts.isObjectLiteralExpression(options) ? options.properties : [options]) {
    if (ts.isPropertyAssignment(option) && nameOf(option) === 'freezeWhenInactive') found = option.initializer;
    else skipped.push(option);
  }
  for (const option of skipped) {
    source.warn(
      option,
      `@${decorator.name} takes only { freezeWhenInactive: true } in the browser, so this is skipped.`,
    );
  }
  // The option's value is in the output after all, and may need an import.
  source.consumed.delete(decorator.node);
  for (const each of [(decorator.node.expression as TS.CallExpression).expression, ...skipped])
    source.consumed.add(each);
  return found;
}

function isReusable(source: Source, { node, name, isV2 }: StructShape): boolean {
  const [fitting, other] = isV2 ? ['ReusableV2', 'Reusable'] : ['Reusable', 'ReusableV2'];
  const misfit = decoratorNamed(node, other);
  if (misfit)
    source.warn(misfit.node, `@${other} does not apply to ${name}, and a device refuses it. Use @${fitting}.`);
  return decoratorNamed(node, fitting) !== undefined;
}
