/** What a struct declares, as its own code and the code that uses it need to know. */

import type TS from 'ohos-typescript';
import { V1_VARIABLES, V2_VARIABLES } from './decorators.ts';
import { type Decorator, decoratorNamed, decoratorsOf, hasModifier, nameOf } from './syntax.ts';
import { ts } from './typescript.ts';

export interface FieldShape {
  node: TS.PropertyDeclaration;
  name: string;
  /** The name of its main decorator, `Once` for a `@Param` with that, or `Plain`. */
  kind: string;
  /** A correct field has at most one. */
  mainDecorators: Decorator[];
  isRequired: boolean;
}

export interface StructShape {
  node: TS.StructDeclaration;
  name: string;
  isV2: boolean;
  fields: Map<string, FieldShape>;
  methods: Map<string, TS.MethodDeclaration>;
}

const MAIN_DECORATORS = [...V1_VARIABLES, ...V2_VARIABLES, 'Env', 'BuilderParam'];
const shapes = new WeakMap<TS.StructDeclaration, StructShape>();

export function shapeOf(node: TS.StructDeclaration): StructShape {
  let shape = shapes.get(node);
  if (!shape) {
    const fields = node.members
      .filter(ts.isPropertyDeclaration)
      .filter((each) => !hasModifier(each, ts.SyntaxKind.StaticKeyword));
    shape = {
      node,
      name: nameOf(node),
      isV2: decoratorNamed(node, 'ComponentV2') !== undefined,
      fields: new Map(fields.map((field) => [nameOf(field), fieldShapeOf(field)])),
      methods: new Map(node.members.filter(ts.isMethodDeclaration).map((method) => [nameOf(method), method])),
    };
    shapes.set(node, shape);
  }
  return shape;
}

/** That of the struct whose code `node` is part of. */
export function shapeAround(node: TS.Node): StructShape | undefined {
  const struct = ts.findAncestor(node, ts.isStructDeclaration);
  return struct && shapeOf(struct);
}

export function isBuilder(node: TS.Node | undefined): boolean {
  return node !== undefined && decoratorNamed(node, 'Builder', 'LocalBuilder') !== undefined;
}

function fieldShapeOf(node: TS.PropertyDeclaration): FieldShape {
  const mainDecorators = decoratorsOf(node).filter(({ name }) => MAIN_DECORATORS.includes(name));
  const main = mainDecorators[0]?.name ?? 'Plain';
  return {
    node,
    name: nameOf(node),
    kind: main === 'Param' && decoratorNamed(node, 'Once') ? 'Once' : main,
    mainDecorators,
    isRequired: main === 'Link' || main === 'ObjectLink' || decoratorNamed(node, 'Require') !== undefined,
  };
}
