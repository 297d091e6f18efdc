/** Where `@ComponentInit` and its family may stand. They are imported from a kit, and stay in the output. */

import type TS from 'ohos-typescript';
import { importedNameOf, kitOf } from './imports.ts';
import { type Binding, declarationOf } from './scopes.ts';
import type { Source } from './source.ts';
import { shapeOf } from './struct-shape.ts';
import { decoratorsOf, hasModifier } from './syntax.ts';
import { ts } from './typescript.ts';

export function checkLifecycleDecorators(source: Source, node: TS.Node): void {
  for (const { node: decorator } of decoratorsOf(node)) {
    const name = lifecycleNameOf(decorator);
    if (!name) continue;
    const { parent } = node;
    const isMethod = ts.isMethodDeclaration(node) && !hasModifier(node, ts.SyntaxKind.StaticKeyword);
    if (!isMethod || !ts.isStructDeclaration(parent)) {
      throw source.error(decorator, `@${name} belongs on a method of a struct.`);
    }
    const getsParams = name === 'ComponentReuse' && !shapeOf(parent).isV2;
    const extra = node.parameters[getsParams ? 1 : 0];
    if (extra)
      throw source.error(extra, `This @${name} method is given ${getsParams ? 'one argument' : 'no arguments'}.`);
  }
}

function lifecycleNameOf({ expression }: TS.Decorator): string | undefined {
  const declaration = ts.isIdentifier(expression) ? declarationOf(expression) : undefined;
  const name = declaration && kitOf(declaration) && importedNameOf(declaration as Binding);
  return name?.startsWith('Component') ? name : undefined;
}
