/** The rules that a struct's declaration, and each call of it, must keep. */

import type TS from 'ohos-typescript';
import { STORE_DECORATORS, V1_VARIABLES, V2_VARIABLES } from './decorators.ts';
import type { Source } from './source.ts';
import { type FieldShape, type StructShape, shapeAround } from './struct-shape.ts';
import {
  argumentsOf,
  bare,
  blockOf,
  type CallNode,
  decoratorNamed,
  isVirtual,
  memberOfThis,
  nameOf,
  walk,
} from './syntax.ts';
import { ts } from './typescript.ts';

const NEEDS_DEFAULT = ['State', 'Provide', ...STORE_DECORATORS, 'Local', 'Param', 'Once', 'Provider', 'Consumer'];
const FROM_PARENT_ONLY = ['Link', 'ObjectLink'];
const NEVER_PASSED = ['Consume', ...STORE_DECORATORS, 'Local', 'Provider', 'Consumer', 'Env'];
const ENV_KEYS = ['SystemProperties', 'ReadonlyEnvKey', 'WritableEnvKey'];
/** The kinds of field that a struct cannot assign, with what to do instead. */
const READ_ONLY: Record<string, string> = {
  Param: 'Add @Once, or ask the parent through an @Event.',
  Env: 'It follows the window. Copy its value to another variable.',
};

export function checkStruct(source: Source, struct: StructShape): void {
  const { node, name, isV2 } = struct;
  const where = node.name ?? node;
  if (isV2 ? decoratorNamed(node, 'Component') : !decoratorNamed(node, 'Component', 'Entry', 'CustomDialog')) {
    throw source.error(where, `The struct ${name} needs one of @Component and @ComponentV2.`);
  }
  if (node.heritageClauses?.length) {
    throw source.error(node.heritageClauses[0], 'A struct cannot inherit. Use a class for the shared code.');
  }
  if (!struct.methods.has('build')) throw source.error(where, `The struct ${name} needs a build() method.`);
  for (const member of node.members.filter((each) => !isVirtual(each))) {
    if (ts.isConstructorDeclaration(member)) {
      throw source.error(member, 'A struct has no constructor. Use aboutToAppear.');
    }
    const foreign = isV2
      ? decoratorNamed(member, ...V1_VARIABLES, 'Watch')
      : decoratorNamed(member, ...V2_VARIABLES, 'Once', 'Monitor', 'SyncMonitor', 'Computed');
    const [needed, actual] = isV2 ? ['@Component', '@ComponentV2'] : ['@ComponentV2', '@Component'];
    if (foreign) {
      throw source.error(foreign.node, `@${foreign.name} belongs in a ${needed}, but ${name} is a ${actual}.`);
    }
  }
  for (const field of struct.fields.values()) checkField(source, struct, field);
  checkAssignments(source, struct);
}

function checkField(source: Source, struct: StructShape, field: FieldShape): void {
  const { node, name, kind, mainDecorators, isRequired } = field;
  const [main, second] = mainDecorators;
  const label = main ? `@${main.name} ${name}` : name;
  const [once, watch, required] = ['Once', 'Watch', 'Require'].map((each) => decoratorNamed(node, each));
  const refuse = (where: TS.Node, cause: string): never => {
    throw source.error(where, cause);
  };
  if (second) refuse(second.node, `${name} cannot have both @${main.name} and @${second.name}. Keep one.`);
  if (once && kind !== 'Once') refuse(once.node, `@Once needs @Param beside it, on ${name}.`);
  if (required && NEVER_PASSED.includes(kind)) {
    refuse(required.node, `${label} is never passed in, so it cannot have @Require.`);
  }
  if (STORE_DECORATORS.includes(kind) && !main.args.length) {
    refuse(main.node, `@${kind} needs a key, as in @${kind}('${name}').`);
  }
  if (node.initializer && FROM_PARENT_ONLY.includes(kind)) {
    refuse(node.initializer, `${label} gets its value from the parent, so it cannot have a default. Remove it.`);
  }
  if (!node.initializer && !node.questionToken && !isRequired && NEEDS_DEFAULT.includes(kind)) {
    refuse(node.name, `${label} needs a default value${NEVER_PASSED.includes(kind) ? '' : ', or @Require'}.`);
  }
  if (!node.type && V1_VARIABLES.includes(kind)) source.warn(node.name, `${label} has no type, which a device needs.`);
  if (kind === 'Env') checkEnv(source, field);
  if (!watch) return;
  const [method] = watch.args;
  if (!V1_VARIABLES.includes(kind) && kind !== 'Env') {
    refuse(watch.node, `@Watch needs a state decorator beside it, such as @State, on ${name}.`);
  }
  if (
    !method ||
    (ts.isStringLiteralLike(method) && !struct.methods.has(method.text) && !struct.fields.has(method.text))
  ) {
    refuse(
      watch.node,
      `@Watch needs the name of a method of ${struct.name}${method ? `, which has no ${method.getText()}` : ''}.`,
    );
  }
}

function checkEnv(source: Source, { node, name, mainDecorators: [env] }: FieldShape): void {
  if (node.initializer) {
    throw source.error(node.initializer, `@Env ${name} follows the window, so it cannot have a default. Remove it.`);
  }
  const keys = ENV_KEYS.flatMap((owner) => source.vocabulary.members[owner].map((key) => `${owner}.${key}`));
  const [key] = env.args;
  if (keys.includes(key?.getText())) return;
  throw source.error(key ?? env.node, `@Env needs one of these keys: ${keys.join(', ')}.`);
}

function checkAssignments(source: Source, struct: StructShape): void {
  walk(struct.node, (node) => {
    const assigned = assignedBy(node);
    const name = assigned && memberOfThis(assigned);
    const kind = name && struct.fields.get(name)?.kind;
    if (kind && READ_ONLY[kind]) throw source.error(node, `@${kind} ${name} cannot be assigned. ${READ_ONLY[kind]}`);
    return !ts.isClassLike(node);
  });
}

export function assignedBy(node: TS.Node): TS.Expression | undefined {
  const { FirstAssignment, LastAssignment, PlusPlusToken, MinusMinusToken } = ts.SyntaxKind;
  if (ts.isBinaryExpression(node)) {
    return node.operatorToken.kind >= FirstAssignment && node.operatorToken.kind <= LastAssignment
      ? node.left
      : undefined;
  }
  const isUnary = ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node);
  return isUnary && [PlusPlusToken, MinusMinusToken].includes(node.operator) ? node.operand : undefined;
}

export function checkCall(source: Source, call: CallNode, struct: StructShape): void {
  const [first] = argumentsOf(call).map(bare);
  const fields = [...struct.fields.values()];
  const slot = fields.findLast(({ kind }) => kind === 'BuilderParam');
  if (blockOf(call) && !slot) {
    throw source.error(call, `${struct.name} is given a block, but has no @BuilderParam to hold it.`);
  }
  // Only the runtime can tell what is in anything but a plain literal.
  if (first && (!ts.isObjectLiteralExpression(first) || first.properties.some(ts.isSpreadAssignment))) return;
  const properties = first?.properties ?? [];
  for (const property of properties) checkPassed(source, struct, property);
  const passed = [...properties.map(nameOf), blockOf(call) && slot?.name];
  const missing = fields.find(({ name, isRequired }) => isRequired && !passed.includes(name));
  if (missing) {
    throw source.error(call, `${struct.name} needs ${missing.name}, as in ${struct.name}({ ${missing.name}: ... }).`);
  }
}

function checkPassed(source: Source, struct: StructShape, property: TS.ObjectLiteralElementLike): void {
  const name = nameOf(property);
  const kind = struct.fields.get(name)?.kind;
  if (!kind) source.warn(property, `${struct.name} has no field ${name}, so it is ignored.`);
  else if (NEVER_PASSED.includes(kind)) {
    const remedy = `Leave it out, or make it a ${struct.isV2 ? '@Param' : '@Prop or a @Link'}.`;
    throw source.error(property, `@${kind} ${name} of ${struct.name} cannot be passed in. ${remedy}`);
  } else if (kind === 'Plain' && struct.isV2) {
    source.warn(property, `${name} of ${struct.name} has no @Param, so a device may refuse to have it passed in.`);
  } else if (kind === 'Link' && !(ts.isPropertyAssignment(property) && mayBeV1Variable(property.initializer))) {
    throw source.error(
      property,
      `@Link ${name} of ${struct.name} needs a V1 state variable, as in { ${name}: this.${name} }.`,
    );
  }
}

function mayBeV1Variable(expression: TS.Expression): boolean {
  const value = bare(expression);
  const member = ts.isIdentifier(value) && value.text.startsWith('$') ? value.text.slice(1) : memberOfThis(value);
  // A builder's argument may stand for one.
  if (!member) return ts.isPropertyAccessExpression(value) && ts.isIdentifier(value.expression);
  const around = shapeAround(expression);
  return !around || V1_VARIABLES.includes(around.fields.get(member)?.kind ?? '');
}
