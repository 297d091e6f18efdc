import { join } from 'node:path';
import { expect, test } from 'vitest';
import { parse } from '../../src/tooling/arkts/parse.ts';
import { vocabulary } from '../../src/ui/vocabulary.ts';
import { folderWith } from '../support/folder.ts';
import { arkstage, INDEX, MAIN, page, projectWith } from '../support/projects.ts';
import { nested } from './nested.ts';
import { viteServerIn } from './vite-server.ts';

/** Compiles files as the dev server of a Vite app does. */
async function compilerOf(files) {
  const server = await viteServerIn(folderWith(files));
  return (name: string) => server.environments.client.transformRequest(`/${name}`);
}

const faultOf = async (text) => (await compilerOf({ 'Page.ets': text }))('Page.ets').catch((error) => error);

test.each([
  [
    'tabs and CRLF',
    'let a\r\n\t\tf(1 2)\r\nlet b\r\n',
    '2:7',
    ['1 | let a', '2 |     f(1 2)', '  |         ^', '3 | let b'],
  ],
  ['wide and combining characters', "f('你😀e\u0301' 2)", '1:11', ["1 | f('你😀e\u0301' 2)", '  |           ^']],
  ['UTF-16', Buffer.from('\ufefff(1 2)', 'utf16le'), '1:5', ['1 | f(1 2)', '  |     ^']],
  ['a control character', 'f(1 2) // \x1b[2J', '1:5', ['1 | f(1 2) // \ufffd[2J', '  |     ^']],
  ['the end of the file', `${'\n'.repeat(8)}{\n`, '10:1', ['9  | {', '10 |', '   | ^']],
  [
    'a long line',
    `f(${'1,'.repeat(500)}1 2${',3'.repeat(500)})`,
    '1:1005',
    [`1 | …${'1,'.repeat(24)}1 2${',3'.repeat(24)},…`, `  | ${' '.repeat(51)}^`],
  ],
  [
    'code that the compiler has rewritten',
    '@Builder function f() { Text().onClick(() => { const b; }) }',
    '1:54',
    ['1 | @Builder function f() { Text().onClick(() => { const b; }) }', `  | ${' '.repeat(53)}^`],
  ],
  ['lone CRs', "f('你')\rconst b;", '2:7', ["1 | f('你')", '2 | const b;', '  |       ^']],
  ["a kit's dynamic import", "import('@kit.CameraKit')", '1:8', ["1 | import('@kit.CameraKit')", '  |        ^']],
])('the caret is in its place with %s', async (_, text, place, rows) => {
  const { message, frame, stack } = await faultOf(text);
  expect(message).toMatch(new RegExp(`^\\S+Page\\.ets:${place}: [^\\n[]+$`));
  expect(frame.split('\n')).toEqual([...rows, '']);
  expect(stack).not.toMatch(/^\s+at /m);
});

test.each([
  ['parentheses', page(`Text(${nested('(', '1', ')', 3000)})`)],
  ['attributes', page(`Text()${'.width(1)'.repeat(3000)}`)],
  ['else if', page(`${'if (this.a) {} else '.repeat(2800)}{}`)],
  ['operators', page(`Text(1${' + 1'.repeat(30_000)})`)],
])('thousands of %s are refused, with the line', async (_, text) => {
  expect((await faultOf(text)).message).toMatch(/Page\.ets:4:\d+: The code is nested too deeply/);
});

const DEEP = `@Component export struct Deep { build() {\n${nested('Column() {', '', '}', 3000)} } }`;

test('a file that is too deep is blamed, and not the file that imports it', async () => {
  const compile = await compilerOf({ 'Deep.ets': DEEP, 'Page.ets': page('Deep()', "import { Deep } from './Deep'") });
  expect((await compile('Page.ets')).code).toContain('Deep.ets');
  await expect(compile('Deep.ets')).rejects.toThrow(/Deep\.ets:2:\d+: The code is nested too deeply/);
});

test('an overflow in UI code does not leave the parser reading the next file as UI code', () => {
  expect(() => parse('Deep.ets', DEEP, vocabulary)).toThrow('too deeply');
  expect(parse('Plain.ets', 'String()\n{ let a = 1 }', vocabulary).tree.statements).toHaveLength(2);
});

test('a build tells each fault in files that are not ArkTS once, with an excerpt and nothing else', () => {
  const files = {
    'deep.js': `export default 1${' + Date()'.repeat(5000)}`,
    'deep.json': nested('[', '', ']', 200),
    'loose.json': '{ "a": 1, }',
    'twice.js': 'let a\nlet a',
    'bare.js': "export { default } from 'lodash'",
  };
  const imports = Object.keys(files).map((name) => `import './${name}'`);
  const { project, out } = projectWith({
    [INDEX]: page('Text()', imports.join('\n')),
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`${MAIN}/ets/pages/${name}`, text])),
  });
  const { status, stderr } = arkstage(['build', project, '--out', out]);
  const lines = stderr.replaceAll(join(project, MAIN, 'ets/pages/'), '').split('\n');
  expect([status, lines.filter((line) => line.endsWith('^')).length]).toEqual([1, 5]);
  expect(lines.filter((line) => line && !/^[\d ] \|/.test(line)).sort()).toEqual(
    [
      /^bare\.js:1:25: The module 'lodash' was not found/,
      /^deep\.js:1:\d+: The code is nested too deeply/,
      /^deep\.json:1:1: The value is nested too deeply/,
      /^loose\.json:1:11: .*plain JSON/,
      /^twice\.js:2:5: .*already been declared/,
    ].map((line) => expect.stringMatching(line)),
  );
});
