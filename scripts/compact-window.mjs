// A build plugin for the code that draws windows. It does what an app's minifier cannot: that does not know which
// strings are CSS or which properties only the compiler reads, and keeps an enum's whole object for one member.
import { readFileSync } from 'node:fs';
import MagicString from 'magic-string';
import { parseSync } from 'rolldown/utils';
import { nodesOf } from './syntax.mjs';

const ENUMS = 'src/ui/enums.ts';
const FOR_COMPILER = ['uses', 'accepts', 'builders', 'only', 'optionNames'];
const DECLARATION = /[\w-]: [^;]+;/;

/** The source of each value, by a name such as `Axis.Vertical`. */
function enumMembers() {
  const { program } = parseSync(ENUMS, readFileSync(ENUMS, 'utf8'));
  const enums = [...nodesOf(program)].filter(({ type }) => type === 'VariableDeclarator');
  return new Map(
    enums.flatMap(({ id, init }) =>
      init.expression.properties.map(({ key, value }) => [`${id.name}.${key.name}`, value.raw]),
    ),
  );
}

function compactCss(css) {
  return css
    .replace(/\/\*.*?\*\//gs, '')
    .replace(/\s+/g, ' ')
    .replace(/ ?([{};,>]) ?|(:) /g, '$1$2')
    .replaceAll(';}', '}');
}

export function compactWindow() {
  const members = enumMembers();
  return {
    name: 'compact-window',
    transform(code, id) {
      if (id.includes('@floating-ui')) return undefined;
      const edited = new MagicString(code);
      const { program } = parseSync(id, code);
      for (const node of nodesOf(program)) {
        const source = code.slice(node.start, node.end);
        if (node.type === 'MemberExpression' && members.get(source))
          edited.update(node.start, node.end, members.get(source));
        if (node.type === 'Literal' && DECLARATION.test(node.value) && !node.regex) {
          edited.update(node.start, node.end, JSON.stringify(compactCss(node.value)));
        }
        if (node.type !== 'TemplateLiteral' || !DECLARATION.test(source)) continue;
        for (const { start, value } of node.quasis.filter(({ value }) => value.raw)) {
          const from = code.indexOf(value.raw, start);
          edited.update(from, from + value.raw.length, compactCss(value.raw));
        }
      }
      for (const { properties = [] } of [...nodesOf(program)].filter(({ type }) => type === 'ObjectExpression')) {
        for (const { start, end } of properties.filter(({ key }) => FOR_COMPILER.includes(key?.name))) {
          edited.remove(start, end + Number(code[end] === ','));
        }
      }
      return { code: edited.toString(), map: edited.generateMap({ hires: 'boundary' }) };
    },
  };
}
