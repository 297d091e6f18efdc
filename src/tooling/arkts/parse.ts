import type TS from 'ohos-typescript';
import type { Vocabulary } from '../../ui/vocabulary.ts';
import { parseShallow } from './nesting.ts';
import { declarationOf, declaredIn } from './scopes.ts';
import { Source } from './source.ts';
import { extendDecoratorOf, tokenAfter, walk } from './syntax.ts';
import { ts } from './typescript.ts';

/** Throws a SourceError at the first syntax error. */
export function parse(file: string, text: string, vocabulary: Vocabulary): Source {
  const components = Object.keys(vocabulary.components);
  let tree = parseWith(file, text, components);
  // In UI code the parser wants a call after each name that it has been given, even if the file means its own.
  if (diagnosticsOf(tree).length) {
    const own = declaredIn(tree);
    const unshadowed = components.filter((name) => !own.has(name));
    tree = parseWith(file, text, unshadowed);
  }
  const source = new Source(tree, vocabulary);
  const [first] = diagnosticsOf(tree);
  if (!first) return source;
  explainUnlistedName(source, first.start);
  throw source.error(first.start, ts.flattenDiagnosticMessageText(first.messageText, ' '));
}

/** For plain TypeScript and JavaScript, which may have syntax that is newer than the parser. */
export function checkNesting(file: string, text: string): void {
  parseWith(file, text, []);
}

function parseWith(file: string, text: string, components: string[]): TS.SourceFile {
  const ets: Partial<TS.EtsOptions> = {
    components,
    render: { method: ['build', 'pageTransition'], decorator: ['Builder', 'LocalBuilder'] },
    extend: {
      decorator: ['Extend', 'AnimatableExtend'],
      components: components.map((name) => ({ name, type: `${name}Attribute`, instance: `${name}Instance` })),
    },
    styles: {
      decorator: 'Styles',
      property: 'stateStyles',
      component: { name: 'Common', type: 'T', instance: 'CommonInstance' },
    },
    syntaxComponents: {
      paramsUICallback: ['ForEach', 'LazyForEach'],
      attrUICallback: [{ name: 'Repeat', attributes: ['each', 'template'] }],
    },
  };
  const kind = file.endsWith('.ets') ? ts.ScriptKind.ETS : ts.ScriptKind.TS;
  return parseShallow(file, text, kind, { ets: ets as TS.EtsOptions });
}

function diagnosticsOf(tree: TS.SourceFile): TS.DiagnosticWithLocation[] {
  return Reflect.get(tree, 'parseDiagnostics');
}

/** The parser stumbles over the attributes of a component that it does not know, and blames their dot. */
function explainUnlistedName(source: Source, position: number): void {
  if (source.tree.text[position] !== '.') return;
  walk(source.tree, (node) => {
    const [extended] = extendDecoratorOf(node)?.args ?? [];
    if (extended && node.pos < position) source.checkBuiltIn(extended);
    if (!ts.isEtsComponentExpression(node) || !ts.isIdentifier(node.expression)) return;
    if (tokenAfter(source.tree, node.end) !== position) return;
    if (!declarationOf(node.expression)) source.checkBuiltIn(node.expression);
    const cause = `No attribute can follow the block of the custom component ${node.expression.text}. Put it in a Column, and style that.`;
    throw source.error(position, cause);
  });
}
