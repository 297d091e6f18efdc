import { expect, test, vi } from 'vitest';
import { compile } from '../../src/tooling/arkts/compile.ts';
import { vocabulary } from '../../src/ui/vocabulary.ts';
import { button } from './support/button.ts';
import { open, pageV1, pageV2 } from './support/open.ts';

const compiled = (text: string) => compile('/Page.ets', text, { vocabulary, resolve: async (name) => name });
const logged = (level: 'error' | 'warn') => vi.mocked(console[level]).mock.calls.map(([message]) => message);
const SIZE = '@Env(SystemProperties.WINDOW_SIZE) size: window.SizeInVP';
const KIT = "import { ComponentInit, ComponentReuse } from '@kit.ArkUI'\n";

test.each([
  [pageV1(`${SIZE} = 1`, ''), /cannot have a default/],
  [pageV1(`@State ${SIZE}`, ''), /cannot have both @State and @Env/],
  [pageV2(`@Require ${SIZE}`, ''), /cannot have @Require/],
  [pageV2(SIZE, button('a', 'this.size = 1')), /@Env size cannot be assigned/],
  [pageV1("@Env('size') size: number", ''), /one of these keys: SystemProperties.BREAK_POINT/],
  [pageV1('@Env(ReadonlyEnvKey.WINDOW_IS_FOCUSED) has: boolean', ''), /one of these keys/],
  [`class A { ${SIZE} }`, /@Env belongs on a field of a struct/],
  [`@Component struct A { ${SIZE}; build() {} } ${pageV1('', 'A({ size: 1 })')}`, /cannot be passed in/],
  [pageV1('@ComponentInit start() {}', ''), /Unknown decorator @ComponentInit. Import it from '@kit.ArkUI'/],
  [`${KIT} class A { @ComponentInit start() {} }`, /belongs on a method of a struct/],
  [KIT + pageV1('@ComponentInit start(a: number) {}', ''), /is given no arguments/],
  [KIT + pageV2('@ComponentReuse again(params: Object) {}', ''), /is given no arguments/],
])('the compiler refuses %s', (text, message) => expect(compiled(text)).rejects.toThrow(message));

test.each([
  ['@Reusable @ComponentV2 struct A { build() {} }', [/Use @ReusableV2/]],
  ["@Component({ reusePool: 'shared', poolAccepts: [B] }) struct A { build() {} }", [/skipped/, /skipped/]],
  [`import { UIUtils } from '@kit.ArkUI'\n UIUtils.getLifecycle(1)`, []],
])('the compiler warns of what it skips in %s', async (text, expected) => {
  const { warnings } = await compiled(text);
  expect(warnings.map(({ message }) => message)).toEqual(expected.map((each) => expect.stringMatching(each)));
});

test('marked code is dropped whole with an attribute that is skipped', async () => {
  const handler = 'async () => { log(1)\n this.f(this.item); this.item.n++; await this.f() }';
  const { code } = await compiled(pageV1('@ObjectLink item: Item; f() {}', `Text('a').onNothing(${handler}).width(1)`));
  expect(code).not.toMatch(/checkingCall|writingAt|awaited/);
});

test('a field without @Track is drawn, and logged once; using it elsewhere is no mistake', async () => {
  const window =
    await open(`class Item { @Track name: string = 'a'; note: string = 'b'; secret: number = 0; both() { return this.name } }
    ${pageV1(
      '@State item: Item | undefined = undefined; plain: Item = new Item()',
      `${button('new', 'this.item = new Item(); this.item.secret++')}
       if (this.item) { Text(this.item.both() + this.item.note + this.plain.secret) }`,
    )}`);
  await window.click('new', 'new');
  expect(window.texts()).toEqual(['ab0']);
  expect(logged('error')).toEqual([expect.stringMatching(/Item\.note .*140110/)]);
});

test('a write in build() is logged once, unlike those of lifecycle methods and parents', async () => {
  const window =
    await open(`@Component struct Part { @Prop n: number; @State own: number = 0; aboutToAppear() { this.own++ } build() {} }
    ${pageV1(
      '@State runs: number = 0; @State n: number = 0',
      `${button('add', 'this.n++')} Part({ n: this.n }); Text(this.n + ' ' + this.runs++)`,
    )}`);
  await window.click('add', 'add');
  expect(logged('error')).toEqual([expect.stringContaining('@State runs of Index has changed during build()')]);
});

test('a write through a.b(this.object) redraws, with one warning', async () => {
  vi.spyOn(console, 'warn').mockImplementation(() => {});
  const window = await open(`class Box { n: number = 0; static grow(box: Box) { return ++box.n } }
    function grow(box: Box) { box.n++ }
    @Entry @Component struct Index { @State box: Box = new Box()
      read(box: Box) { return box.n }
      direct(box: Box) { this.box.n++ }
      outside() { Box.grow(this.box) }
      build() { Column() { Text('' + this.read(this.box))
        ${button('fine', 'this.read(this.box); this.direct(this.box); grow(this.box); this.outside(); const box = this.box; Box.grow(box)')}
        Button('silent').onClick(async () => { log('before')
          Box.grow(this.box)
          if (this.box) log(await this.read(this.box))
        })
      } } }`);
  await window.click('fine');
  expect(logged('warn')).toEqual([]);
  await window.click('silent', 'silent');
  expect([window.texts(), window.takeLog()]).toEqual([['6'], ['before', '5', 'before', '6']]);
  expect(logged('warn')).toEqual([expect.stringContaining('pages/Index.ets:10: grow(this.box) changes its argument')]);
});

test('a write to an @ObjectLink with no @Observed redraws, with one warning', async () => {
  vi.spyOn(console, 'warn').mockImplementation(() => {});
  const window = await open(`class Bare { n: number = 0 } @Observed class Seen { n: number = 0 }
    @Component struct Part { @ObjectLink item: Bare; name: string = ''
      build() { Button(this.name + this.item.n).onClick(() => { log('click')
        this.item.n++ }) } }
    ${pageV1(
      '@State whole: Bare = new Bare(); @State items: Bare[] = [new Seen(), new Bare(), new Bare()]',
      `Part({ name: 'whole', item: this.whole }); ForEach(this.items, (item, index) => { Part({ name: 'abc'[index], item }) })`,
    )}`);
  await window.click('whole0', 'a0');
  expect(logged('warn')).toEqual([]);
  await window.click('b0', 'b1', 'c0');
  expect(logged('warn')).toEqual([
    expect.stringMatching(/pages\/Index.ets:4: @ObjectLink item of Part.*@Observed on Bare/),
  ]);
});
