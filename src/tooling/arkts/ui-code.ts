import type TS from 'ohos-typescript';
import { type BuilderTest, lowerBuilderArguments, lowerBuiltInArguments, passByReference } from './arguments.ts';
import {
  type Attribute,
  builderPlaces,
  CALL,
  keepAttribute,
  lowerAttributes,
  skipAttribute,
  splitChain,
} from './attributes.ts';
import { kitOf } from './imports.ts';
import { declarationOf, isImport } from './scopes.ts';
import { RUNTIME, type Source } from './source.ts';
import { checkCall } from './struct-rules.ts';
import { isBuilder, shapeAround, shapeOf } from './struct-shape.ts';
import { argumentsOf, bare, blockOf, type CallNode, isCall, memberOfThis } from './syntax.ts';
import { ts } from './typescript.ts';

/** The declarations that a file's imports lead to, by their names in that file. */
export type Imported = ReadonlyMap<string, TS.Node>;

const LOOPS: Record<string, string> = { ForEach: 'forEach', LazyForEach: 'lazyForEach' };
const REPEAT_ATTRIBUTES = ['each', 'key', 'virtualScroll', 'templateId', 'template'];

/** Lowers the body of `build()` or a builder. Each unit becomes a closure that the runtime can run again. */
export class UiCode implements BuilderTest {
  readonly #source: Source;
  readonly #imported: Imported;

  constructor(source: Source, imported: Imported) {
    this.#source = source;
    this.#imported = imported;
  }

  lowerRoot(body: TS.Block | undefined): void {
    const [root, second] = body?.statements.filter((each) => !ts.isEmptyStatement(each)) ?? [];
    this.lowerStatements(body?.statements ?? []);
    if (second) throw this.#source.error(second, 'build() has one root. Put its components in a Column.');
    const head = root && ts.isExpressionStatement(root) ? splitChain(root.expression).head : undefined;
    if (head && isCall(head) && head.expression.getText() === 'ForEach') {
      throw this.#source.error(head, 'A ForEach cannot be the root of build(). Put it in a Column.');
    }
  }

  lowerStatements(statements: readonly TS.Statement[]): void {
    for (const statement of statements) {
      if (ts.isIfStatement(statement)) this.#lowerIf(statement);
      else if (ts.isExpressionStatement(statement)) {
        this.#lowerExpression(statement.expression);
        if (statement.end === statement.expression.end) this.#source.edits.appendLeft(statement.end, ';');
      } else if (!ts.isEmptyStatement(statement)) throw this.#notUiCode(statement);
    }
  }

  isBuilderCall(node: TS.Expression): node is TS.CallExpression {
    if (!ts.isCallExpression(node)) return false;
    const callee = bare(node.expression);
    if (ts.isIdentifier(callee)) return isBuilder(this.#resolve(callee));
    const struct = shapeAround(node);
    const member = memberOfThis(callee) ?? '';
    return isBuilder(struct?.methods.get(member)) || struct?.fields.get(member)?.kind === 'BuilderParam';
  }

  #lowerIf(first: TS.IfStatement): void {
    const branches: TS.Statement[] = [];
    let rest: TS.Statement | undefined = first;
    for (; rest && ts.isIfStatement(rest); rest = rest.elseStatement) branches.push(rest.thenStatement);
    if (rest) branches.push(rest);
    for (const [index, branch] of branches.entries()) {
      this.lowerStatements(ts.isBlock(branch) ? branch.statements : [branch]);
      this.#source.wrap(branch, `__take(${index}, () => {`, '});');
    }
    this.#source.wrap(first, `${RUNTIME}.branch((__take) => { `, ' });');
  }

  #lowerExpression(expression: TS.Expression): void {
    const { head, attributes } = splitChain(expression);
    if (!isCall(head)) throw this.#notUiCode(expression);
    const callee = bare(head.expression);
    const name = callee.getText();
    const declaration = ts.isIdentifier(callee) ? this.#resolve(callee) : undefined;
    const isOwn = declaration && !this.#yieldsToBuiltIn(declaration, name);
    if (!ts.isIdentifier(callee)) this.#lowerMemberCall(head, callee, attributes);
    else if (isOwn) this.#lowerOwnCall(head, declaration, attributes);
    else if (Object.hasOwn(LOOPS, name)) this.#lowerLoop(head, attributes);
    else if (name === 'Repeat') this.#lowerRepeat(head, attributes);
    else this.#lowerBuiltIn(head, callee, attributes);
  }

  #lowerBuiltIn(call: CallNode, callee: TS.Identifier, attributes: Attribute[]): void {
    const source = this.#source;
    const { text: name } = callee;
    source.checkBuiltIn(callee);
    source.consumed.add(callee);
    source.parts.add(name);
    lowerBuiltInArguments(source, argumentsOf(call), this);
    lowerAttributes(source, attributes, name, this);
    this.#lowerUnit(call, attributes, `builtIn(this, '${name}', `, {
      beforeArgs: builderPlaces(source.vocabulary.components[name], 'args'),
      lastArgument: source.vocabulary.units.includes(name) ? `, ${RUNTIME}.${name}` : '',
    });
  }

  /** A class or an enum cannot be called, so a call of its name can only mean the component. */
  #yieldsToBuiltIn(declaration: TS.Node, name: string): boolean {
    return this.#source.isBuiltIn(name) && (ts.isClassDeclaration(declaration) || ts.isEnumDeclaration(declaration));
  }

  #lowerOwnCall(call: CallNode, declaration: TS.Node | undefined, attributes: Attribute[]): void {
    const name = call.expression.getText();
    const [first] = argumentsOf(call);
    if (declaration && ts.isStructDeclaration(declaration)) checkCall(this.#source, call, shapeOf(declaration));
    else if (isBuilder(declaration)) this.#refuseExtras(call, attributes);
    else if (declaration && (ts.isFunctionDeclaration(declaration) || ts.isClassDeclaration(declaration))) {
      throw this.#source.error(
        call,
        `${name} is neither a struct nor a @Builder, so UI code cannot call it. Add @Builder, or call it from a handler.`,
      );
    }
    if (first) passByReference(this.#source, first);
    lowerAttributes(this.#source, attributes, undefined, this);
    this.#lowerUnit(call, attributes, `use(this, ${JSON.stringify(name)}, ${name}, `);
  }

  /** `this.builder()`, `wrapped.builder()`, `Struct.staticBuilder()`, `parameter.content()` or `module.Struct()`. */
  #lowerMemberCall(call: CallNode, callee: TS.Expression, attributes: Attribute[]): void {
    if (!ts.isPropertyAccessExpression(callee)) throw this.#notUiCode(call);
    const holder = ts.isIdentifier(callee.expression) ? declarationOf(callee.expression) : undefined;
    const hasOwnHolder = holder !== undefined && !kitOf(holder);
    const member = memberOfThis(callee);
    const isWrapped = !member && callee.name.text === 'builder';
    if (hasOwnHolder && ts.isNamespaceImport(holder) && !isWrapped) {
      this.#lowerOwnCall(call, undefined, attributes);
      return;
    }
    const method = member && shapeAround(call)?.methods.get(member);
    const mayBeBuilder = method ? isBuilder(method) : Boolean(member) || isWrapped || hasOwnHolder;
    if (!mayBeBuilder) throw this.#notUiCode(call);
    this.#refuseExtras(call, attributes);
    lowerBuilderArguments(this.#source, argumentsOf(call));
    if (!isWrapped || !call.arguments || ts.isOptionalChain(call) || callee !== call.expression) return;
    this.#source.replace(callee.expression.end, call.arguments.pos, ', () => [');
    this.#source.replace(call.arguments.end, call.end, '])');
    this.#source.wrap(call, `${RUNTIME}.wrapped(this, () => `);
  }

  #lowerLoop(call: CallNode, attributes: Attribute[]): void {
    const name = call.expression.getText();
    const { arguments: args } = call;
    if (!args?.[1]) throw this.#source.error(call, `${name} needs its data and a function that builds each item.`);
    this.#lowerItemCallback(args[1]);
    if (name === 'LazyForEach') this.#useLazyNodes();
    for (const attribute of attributes) skipAttribute(this.#source, attribute, name);
    this.#source.consumed.add(call.expression);
    this.#source.replace(call.getStart(), args.pos, `${RUNTIME}.${LOOPS[name]}(this, () => [`);
    this.#source.replace(args.end, call.end, '])');
  }

  #lowerRepeat(call: CallNode, attributes: Attribute[]): void {
    for (const attribute of attributes) {
      const name = attribute.expression.name.text;
      if (name === 'each' || name === 'template') this.#lowerItemCallback(attribute.arguments[name === 'each' ? 0 : 1]);
      if (name === 'virtualScroll') this.#useLazyNodes();
      if (REPEAT_ATTRIBUTES.includes(name)) keepAttribute(this.#source, attribute);
      else skipAttribute(this.#source, attribute, 'Repeat');
    }
    this.#source.consumed.add(call.expression);
    this.#lowerUnit(call, attributes, 'repeat(this, ');
  }

  #useLazyNodes(): void {
    this.#source.parts.add('More').add('Spacer');
  }

  /** Anything but a function literal is the name of a builder. */
  #lowerItemCallback(callback: TS.Expression | undefined): void {
    if (!callback || !(ts.isArrowFunction(callback) || ts.isFunctionExpression(callback))) return;
    if (ts.isBlock(callback.body)) this.lowerStatements(callback.body.statements);
    else this.#lowerExpression(callback.body);
  }

  /** `Name(a) { b }.c()` becomes `opening (call) => call.args(a).children(() => { b }).c())`. */
  #lowerUnit(
    call: CallNode,
    attributes: Attribute[],
    opening: string,
    { beforeArgs = '', lastArgument = '' } = {},
  ): void {
    const block = blockOf(call);
    if (!call.arguments) throw this.#notUiCode(call);
    this.#source.replace(
      call.getStart(),
      call.arguments.pos,
      `${RUNTIME}.${opening}(${CALL}) => ${CALL}.${beforeArgs}args(`,
    );
    if (block) {
      this.lowerStatements(block.statements);
      this.#source.wrap(block, '.children(() => ', ')');
    }
    this.#source.edits.appendLeft((attributes.at(-1) ?? call).end, `${lastArgument})`);
  }

  #resolve(name: TS.Identifier): TS.Node | undefined {
    const declaration = declarationOf(name);
    return (isImport(declaration) && this.#imported.get(name.text)) || declaration;
  }

  #refuseExtras(call: CallNode, attributes: Attribute[]): void {
    const extra = blockOf(call) ?? attributes[0]?.expression.name;
    if (extra) throw this.#source.error(extra, 'A builder takes neither attributes nor a block. Put it in a Column.');
  }

  #notUiCode(node: TS.Node): Error {
    const cause = 'UI code holds only components, builders, if and the loops. Move this into a method or a handler.';
    return this.#source.error(node, cause);
  }
}
