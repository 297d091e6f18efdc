import { existsSync, readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { dirname, join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { compile } from '../../src/tooling/arkts/compile.ts';
import * as kits from '../../src/ui/kits/index.ts';
import { modules } from '../../src/ui/kits/modules.ts';
import { vocabulary } from '../../src/ui/vocabulary.ts';
import { folderWith } from '../support/folder.ts';
import { pageV1, pageV2 } from './support/sources.ts';

const PARTS = {
  'parts.ets': "export * from './more'",
  'more.ets':
    '@ComponentV2 struct Far { @Local own: number = 0; @Require @Param needed: number; build() {} } \n export { Far }',
};

function compiled(text: string) {
  const resolve = async (specifier, importer) => [join(dirname(importer), `${specifier}.ets`)].find(existsSync);
  return compile(join(folderWith(PARTS), 'Page.ets'), text, { vocabulary, resolve });
}

const child = (members: string, version = '') => `@Component${version} struct Child { ${members}\n build() {} }\n`;

// In each case » marks where the error must point.
test.each([
  ['a syntax error', pageV1('', "Text('a' +\n »)"), /Expression expected/],
  ['an unknown component', pageV1('', '\n»Gadget()'), /Unknown component Gadget/],
  [
    'an unknown component with a block and attributes',
    pageV1('', "\n»Gadget() { Text('a') }\n.width(1)"),
    /Unknown component Gadget/,
  ],
  ['an @Extend of an unknown component', '@Extend(»Gadget) function wide() { .width(1) }', /Unknown component Gadget/],
  [
    'an unsupported kit',
    "\nimport { »camera } from '@kit.CameraKit'\ncamera.open()",
    /@kit.CameraKit is not supported/,
  ],
  [
    'an unsupported name of a kit',
    "import { util,\n »taskpool } from '@kit.ArkTS'\ntaskpool.execute()",
    /taskpool of @kit.ArkTS.*has: util/,
  ],
  ['a missing file', "import { a } from »'./gone'\na()", /'.\/gone' was not found/],
  ['a missing export', "import { Far,\n »Near } from './more'\nNear()", /does not export Near. It exports: Far/],
  ['a package', "import axios from »'@ohos/axios'\naxios()", /ohpm/],
  [
    'a V2 decorator in V1',
    pageV1('\n»@Local n: number = 0', ''),
    /@Local belongs in a @ComponentV2, but Index is a @Component\./,
  ],
  [
    'a V1 decorator in V2',
    pageV2('\n»@State n: number = 0', ''),
    /@State belongs in a @Component, but Index is a @ComponentV2/,
  ],
  ['@Monitor in V1', pageV1("»@Monitor('n') changed() {}", ''), /@Monitor belongs in a @ComponentV2/],
  ['@State in a class', 'class Box {\n »@State n: number = 0 }', /@State belongs on a field of a struct/],
  ['@State on a method', pageV1('»@State add() {}', ''), /@State belongs on a field of a struct/],
  ['@Component on a class', '»@Component class Box {}', /@Component belongs on a struct/],
  ['@Trace in a struct', pageV2('»@Trace n: number = 0', ''), /@Trace is not supported on a field of a struct/],
  ['a decorator that ArkTS lacks', '»@Modal struct Ask { build() {} }', /@Modal is not supported/],
  ['an unknown decorator', '@»Obzerved class Box {}', /Unknown decorator @Obzerved/],
  ['@Type without its import', '@ObservedV2 class Box { @»Type(Date) when?: Date }', /Import it from '@kit.ArkUI'/],
  ['two state decorators', pageV1('@State »@Prop n: number = 0', ''), /both @State and @Prop/],
  ['@State with no default', pageV1('@State »n: number', ''), /@State n needs a default/],
  ['@Param with no default', child('@Param »n: number', 'V2'), /@Param n needs a default value, or @Require/],
  ['@Link with a default', child('@Link n: number = »0'), /cannot have a default/],
  ['@StorageLink with no key', pageV1('»@StorageLink n: number = 0', ''), /needs a key/],
  ['@Watch of no method', pageV1("@State »@Watch('gone') n: number = 0", ''), /has no 'gone'/],
  ['@Watch alone', pageV1("»@Watch('build') n: number = 0", ''), /needs a state decorator/],
  ['@Once alone', pageV2('»@Once n: number = 0', ''), /@Once needs @Param/],
  ['assigning a @Param', child('@Param n: number = 0; add() { »this.n++ }', 'V2'), /@Param n cannot be assigned/],
  [
    'passing a @Local',
    child('@Local n: number = 0', 'V2') + pageV2('', 'Child({ »n: 1 })'),
    /@Local n of Child cannot be passed in/,
  ],
  ['passing a @Consume', child('@Consume n: number') + pageV1('', 'Child({ »n: 1 })'), /cannot be passed in/],
  [
    'passing a @Local of another file',
    `import { Far } from './parts'\n${pageV2('', 'Far({ needed: 1, »own: 1 })')}`,
    /@Local own of Far/,
  ],
  ['leaving out a @Require', `import { Far as Near } from './parts'\n${pageV2('', '»Near()')}`, /Far needs needed/],
  ['leaving out a @Link', child('@Link n: number') + pageV1('', '»Child({})'), /Child needs n/],
  [
    'a plain field for a @Link',
    child('@Link n: number') + pageV1('n = 0', 'Child({ »n: this.n })'),
    /needs a V1 state variable/,
  ],
  ['a block with no @BuilderParam', child('') + pageV1('', '»Child() { Text() }'), /no @BuilderParam/],
  [
    'an attribute after a trailing block',
    child('@BuilderParam slot: () => void') + pageV1('', 'Child() {}\n».width(1)'),
    /No attribute can follow/,
  ],
  ['a struct with no @Component', 'struct »Bare { build() {} }', /needs one of @Component and @ComponentV2/],
  ['a struct with no build', '@Component struct »Bare {}', /needs a build\(\)/],
  ['a struct that inherits', '@Component struct Heir »extends Object { build() {} }', /cannot inherit/],
  ['two entries', `${pageV1('', '')}\n»${pageV1('', '').replace('Index', 'Second')}`, /one @Entry/],
  ['two roots', '@Component struct Two { build() { Text()\n »Text() } }', /one root/],
  ['ForEach as the root', '@Component struct Loop { build() { »ForEach([], () => {}) } }', /cannot be the root/],
  ['a declaration in UI code', pageV1('', '»let n = 1'), /UI code holds only/],
  ['a switch in UI code', pageV1('', '»switch (1) {}'), /UI code holds only/],
  ['logging in UI code', pageV1('', "»console.info('here')"), /UI code holds only/],
  [
    'hilog in an item callback',
    `import { hilog } from '@kit.PerformanceAnalysisKit'\n${pageV1('', "ForEach([], () => { »hilog.info(0, '', '') })")}`,
    /UI code holds only/,
  ],
  ['a method that is no builder', pageV1('work() {}', '»this.work()'), /UI code holds only/],
  ['a function that is no builder', `function work() {}\n${pageV1('', '»work()')}`, /neither a struct nor a @Builder/],
  ['a component outside UI code', pageV1('work() { »Column() }', ''), /Column is a component/],
  [
    'an attribute on a builder',
    pageV1('@Builder part() {}', 'this.part().»width(1)'),
    /neither attributes nor a block/,
  ],
  ['@Styles with a parameter', '@Styles function wide(»n: number) { .width(n) }', /takes no parameters/],
  [
    '$$ on a custom component',
    child('@Prop n: number = 0') + pageV1('@State n: number = 0', 'Child({ n: »$$this.n })'),
    /\$\$ binds only/,
  ],
])('%s is refused with its file, line and cause', async (_, marked, cause) => {
  const before = marked.slice(0, marked.indexOf('»')).split('\n');
  const error = await compiled(marked.replace('»', '')).catch((error) => error);
  expect(error.message).toMatch(cause);
  expect(error.message).toContain(`Page.ets:${before.length}:${before.at(-1).length + 1}: `);
});

test('a fault that only shows in the plain TypeScript still has its line', async () => {
  const text = `${pageV1('@State\n\n n: number = 0', "Text('a')\n.gone(1,\n2)")}\nlet twice = 1\nlet twice = 2`;
  await expect(compiled(text)).rejects.toThrow(/Page\.ets:[78]\b.*twice/);
});

test('an unknown attribute is skipped with its arguments, and named in a warning', async () => {
  const { code, warnings } = await compiled(
    `import { GlitterModifier } from '@kit.ArkUI'\n${pageV1('', "Text('a').sparkle(Glitter.Lots, new GlitterModifier())\n.width(12345)")}`,
  );
  expect(warnings.map(({ message }) => message)).toEqual([
    expect.stringMatching(/Page\.ets:3:\d+: The attribute sparkle of Text/),
  ]);
  expect(code).toContain('12345');
  expect(code).not.toMatch(/Glitter/);
});

test.each([
  ['a V1 variable with no type', pageV1('@State n = 0', ''), /has no type/],
  ['a field that the child lacks', child('') + pageV1('', 'Child({ n: 1 })'), /Child has no field n/],
  ['a page transition', pageV1('pageTransition() { PageTransitionEnter({}).opacity(0) }', ''), /pages change at once/],
  ['a global that does not exist', 'const pen = new DrawingPen()', /DrawingPen is not declared/],
  [
    'a member that a kit lacks',
    "import tools from '@ohos.util'\ntools.getHash({})\nnew tools.LRUCache()",
    /:3:5: tools.LRUCache is not supported/,
  ],
  ['a member that an enum lacks', 'const ink = [Color.Red, Color.Rde]', /:1:25: Color.Rde is not supported/],
])('%s compiles, with a warning', async (_, text, cause) => {
  expect((await compiled(text)).warnings.map(({ message }) => message)).toEqual([expect.stringMatching(cause)]);
});

test('the source map leads from each expression back to its place in the ArkTS', async () => {
  const text = pageV1(
    '@State\r\n n: number = firstMark()',
    "\r\n  Text('文字').fontSize(\r\n    secondMark())\r\n.onClick(() => { thirdMark() })",
  );
  const { code, map } = await compiled(text);
  const placeIn = (whole, mark) => {
    const lines = whole.slice(0, whole.indexOf(mark)).split('\n');
    return [lines.length - 1, lines.at(-1).length];
  };
  expect(JSON.parse(map).sourcesContent).toEqual([text]);
  for (const mark of ['firstMark', 'secondMark', 'thirdMark']) {
    const { originalLine, originalColumn } = new SourceMap(JSON.parse(map)).findEntry(...placeIn(code, mark));
    expect([originalLine, originalColumn]).toEqual(placeIn(text, mark));
  }
});

test('an import is looked up as often for many names as for one', async () => {
  const folder = folderWith({ 'names.ets': 'export const a = 1, b = 2, c = 3' });
  const lookUpsFor = async (names: string) => {
    const resolve = vi.fn(async () => join(folder, 'names.ets'));
    await compile(join(folder, 'Page.ets'), `import { ${names} } from './names'\nlog(${names})`, {
      vocabulary,
      resolve,
    });
    return resolve.mock.calls.length;
  };
  expect(await lookUpsFor('a, b, c')).toBe(await lookUpsFor('a'));
});

test('the kits offer exactly what the runtime has', () => {
  expect(new Set(Object.values(modules).flat())).toEqual(new Set(Object.keys(kits)));
});

test("the package's vocabulary is that of the source, although the build shortens names", () => {
  const sorted = (_, value) => (Array.isArray(value) ? value.toSorted() : value);
  const packaged = readFileSync('dist/internal/vocabulary.json', 'utf8');
  expect(JSON.parse(packaged, sorted)).toEqual(JSON.parse(JSON.stringify(vocabulary), sorted));
});
