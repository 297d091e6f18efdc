/** Where each of ArkTS's own decorators may stand. These are compiled away; the others are ordinary functions. */

import type TS from 'ohos-typescript';
import type { Source } from './source.ts';
import { decoratorsOf, hasModifier, walk } from './syntax.ts';
import { ts } from './typescript.ts';

export const STORE_DECORATORS: string[] = ['StorageLink', 'StorageProp', 'LocalStorageLink', 'LocalStorageProp'];
export const V1_VARIABLES: string[] = [
  'State',
  'Prop',
  'Link',
  'ObjectLink',
  'Provide',
  'Consume',
  ...STORE_DECORATORS,
];
export const V2_VARIABLES: string[] = ['Local', 'Param', 'Event', 'Provider', 'Consumer'];

type Target =
  | 'a struct'
  | 'a field of a struct'
  | 'a method of a struct'
  | 'a method of a class'
  | 'a top-level function'
  | 'a class';

const PLACES: [decorators: string[], ...targets: Target[]][] = [
  [['Entry', 'Component', 'ComponentV2', 'CustomDialog', 'Reusable', 'ReusableV2', 'Preview'], 'a struct'],
  [[...V1_VARIABLES, ...V2_VARIABLES, 'Env', 'Watch', 'Once', 'Require', 'BuilderParam'], 'a field of a struct'],
  [['Builder'], 'a top-level function', 'a method of a struct', 'a method of a class'],
  [['LocalBuilder'], 'a method of a struct'],
  [['Styles'], 'a top-level function', 'a method of a struct'],
  [['Extend', 'AnimatableExtend', 'Concurrent'], 'a top-level function'],
  [['Sendable'], 'a class', 'a top-level function'],
];

/** Refuses each decorator that is out of place, or that stands where ordinary ones cannot. */
export function checkDecorators(source: Source): void {
  walk(source.tree, (node) => {
    const target = targetOf(node);
    const takesOnlyOwn = target === 'a struct' || target === 'a field of a struct' || ts.isFunctionDeclaration(node);
    for (const { name, node: decorator } of decoratorsOf(node)) {
      const allowed = placesOf(name);
      if (allowed.length && !allowed.includes(target as Target)) {
        throw source.error(decorator, `@${name} belongs on ${allowed.join(' or ')}.`);
      }
      if (!allowed.length && takesOnlyOwn) {
        const cause = `@${name} is not supported on ${target ?? 'a function'}. docs/arkts.md lists the decorators that are.`;
        throw source.error(decorator, cause);
      }
    }
  });
}

/** For what is not a field: a field's decorators go with the rest of its head. */
export function removeOwnDecorators(source: Source, node: TS.Node): void {
  for (const { name, node: decorator } of decoratorsOf(node)) {
    if (placesOf(name).length) source.replaceNode(decorator, '');
  }
}

function placesOf(decorator: string): Target[] {
  const [, ...targets] = PLACES.find(([names]) => names.includes(decorator)) ?? [[]];
  return targets;
}

function targetOf(node: TS.Node): Target | undefined {
  const inStruct = node.parent && ts.isStructDeclaration(node.parent);
  if (ts.isStructDeclaration(node)) return 'a struct';
  if (ts.isClassDeclaration(node)) return 'a class';
  if (ts.isMethodDeclaration(node)) return inStruct ? 'a method of a struct' : 'a method of a class';
  if (ts.isFunctionDeclaration(node) && ts.isSourceFile(node.parent)) return 'a top-level function';
  const isField = inStruct && ts.isPropertyDeclaration(node) && !hasModifier(node, ts.SyntaxKind.StaticKeyword);
  return isField ? 'a field of a struct' : undefined;
}
