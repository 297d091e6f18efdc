import { describe, expect, test } from 'vitest';
import { catchWarnings } from '../support/warnings.ts';
import { open, pageV1, pageV2 } from './support/open.ts';

test('calls, blocks and attributes need no semicolons, and may have comments between them', async () => {
  const window = await open(
    pageV1(
      '',
      `Row({ space: 4 }) { Text('a'); Text('b').width(1) } // a note. With a dot
         /* and another */ .width('50%')
         .height(2,);
       Text(\`c\${1 + 1}\`)`,
    ),
  );
  expect(window.texts()).toEqual(['a', 'b', 'c2']);
  expect(window.find('Row').attributes).toEqual({ args: [{ space: 4 }], width: ['50%'], height: [2] });
});

test('a struct has fields, getters, methods and static members', async () => {
  const window = await open(
    pageV1(
      `static greeting = 'hello'
       private readonly names: Array<string> = ['x', 'y']; count = this.names.length
       later?: string
       get summary(): string { return \`\${this.count} \${this.shout(Index.greeting)} \${this.later}\` }
       shout(text: string) { return text.toUpperCase() }`,
      'Text(this.summary)',
    ),
  );
  expect(window.texts()).toEqual(['2 HELLO undefined']);
});

test("a file's own names shadow the globals and the built-in components", async () => {
  const window = await open(`
    enum Progress { Half = 'half' }
    class Color { static Red = 'mine' }
    @Component struct Search { build() { Text('own search') } }
    function shadow(AppStorage: string) { return AppStorage }
    ${pageV1('', "Search().width(5) \n Text(Progress.Half) \n Text(Color.Red) \n Text(shadow('parameter'))")}`);
  expect(window.texts()).toEqual(['own search', 'half', 'mine', 'parameter']);
});

test('imports need no extension, and those used only as types are dropped', async () => {
  const files = {
    'model/shapes.ets':
      'export interface Shape { sides: number }\nexport type Id = string\nexport const SQUARE: Shape = { sides: 4 }',
    'model/Index.ets': "export { Shape, SQUARE } from './shapes'\nexport { default as Badge } from './Badge'",
    'model/Badge.ets':
      "@Component export default struct Badge { @Prop text: string = ''\n build() { Text(this.text) } }",
  };
  const window = await open(
    `import { Shape, SQUARE, Badge } from '../model'
     import lazy { Id } from '../model/shapes'
     import * as model from '../model'
     import { camera } from '@kit.CameraKit'
     import { common, Want } from '@kit.AbilityKit'
     import { Gone } from './nowhere'
     ${pageV1('shape: Shape = SQUARE; device?: camera.CameraDevice', "Badge({ text: `${this.shape.sides}` }) \n model.Badge({ text: 'b' })")}`,
    { files },
  );
  expect(window.texts()).toEqual(['4', 'b']);
});

test('the older @ohos names give what the kits give', async () => {
  const window = await open(`
    import oldLog from '@ohos.hilog'
    import OldAbility from '@ohos.app.ability.UIAbility'
    import { AppStorageV2 as OldStorage } from '@ohos.arkui.StateManagement'
    import { hilog } from '@kit.PerformanceAnalysisKit'
    import { UIAbility } from '@kit.AbilityKit'
    import { AppStorageV2 } from '@kit.ArkUI'
    ${pageV1('', 'Text(`${oldLog === hilog} ${OldAbility === UIAbility} ${OldStorage === AppStorageV2}`)')}`);
  expect(window.texts()).toEqual(['true true true']);
});

test("a subclass's field with no initialiser leaves the inherited value", async () => {
  const window = await open(`
    class Base { size: number | undefined = 3 }
    class Derived extends Base { size: number | undefined }
    ${pageV1('', 'Text(`${new Derived().size}`)')}`);
  expect(window.texts()).toEqual(['3']);
});

test('attributes on a custom component style a wrapper, which follows state', async () => {
  const window = await open(`
    @Component struct Card { build() { Text('inside').width(1) } }
    ${pageV1('@State size: number = 10', 'new Card().width(this.size).onClick(() => this.size++)')}`);
  await window.click('Wrapper');
  expect(window.find('Wrapper').attributes.width).toEqual([11]);
  expect(window.texts(window.find('Wrapper'))).toEqual(['inside']);
  expect(window.find('inside').attributes.width).toEqual([1]);
});

test('if keeps its content while the same branch holds, and otherwise starts afresh', async () => {
  const window = await open(`
    @Component struct Tally { @State n: number = 0; name = ''
      build() { Text(\`\${this.name} \${this.n}\`).onClick(() => this.n++) } }
    ${pageV1(
      '@State step: number = 0',
      `Button('next').onClick(() => this.step++)
       if (this.step < 2) { Tally({ name: 'early' }) } else if (this.step === 2) Tally({ name: 'middle' })
       else { if (this.step === 4) { Tally({ name: 'early' }) } }
       Text('end')`,
    )}`);
  await window.click('early 0', 'next');
  const seen = [window.texts()];
  for (const _ of [2, 3, 4]) seen.push(await window.click('next').then(() => window.texts()));
  expect(seen).toEqual([['early 1', 'end'], ['middle 0', 'end'], ['end'], ['early 0', 'end']]);
});

describe('builders', () => {
  test('arguments are by value, unless the only one is an object literal', async () => {
    const window = await open(`
      class Box { n: number = 0 }
      @Builder function byValue(n: number) { Text(\`value \${n}\`) }
      @Builder function byReference($$: Box) { Text(\`reference \${$$.n}\`) }
      @Builder function passedOn(box: Box) { byReference({ n: box.n * 10 }) }
      @Builder function twoArguments(box: Box, _: number) { Text(\`two \${box.n}\`) }
      ${pageV1(
        '@State n: number = 1 \n @Builder own(box: Box) { Text(`own ${box.n} ${this.n}`) }',
        `byValue(this.n) \n byReference({ n: this.n }) \n passedOn({ n: this.n } as Box) \n twoArguments({ n: this.n }, 0)
         this.own({ n: this.n + 1 }) \n Button('add').onClick(() => this.n++)`,
      )}`);
    await window.click('add');
    expect(window.texts()).toEqual(['value 1', 'reference 2', 'reference 20', 'two 1', 'own 3 2']);
  });

  test('writing to an argument that came by reference throws', async () => {
    const window = await open(`
      @Builder function row(box: Box) { Button('write').onClick(() => { try { box.n = 2 } catch (error) { log(error.code) } }) }
      ${pageV1('@State n: number = 1', 'row({ n: this.n })')}`);
    await window.click('write');
    expect(window.takeLog()).toEqual(['140109']);
  });

  test('a binding reads and writes through a by-value argument', async () => {
    const window = await open(`
      import { MutableBinding, UIUtils } from '@kit.ArkUI'
      @Builder function row(n: MutableBinding<number>) { Text(\`\${n.value}\`).onClick(() => n.value++) }
      ${pageV2('@Local n: number = 1', 'row(UIUtils.makeBinding(() => this.n, (n) => { this.n = n })) \n Text(`own ${this.n}`)')}`);
    await window.click('1');
    expect(window.texts()).toEqual(['2', 'own 2']);
  });

  test('a wrapped builder is a value, and only a mutable one is followed', async () => {
    const window = await open(
      `import { first } from '../parts'
       @Builder function second(text: string) { Text(\`second \${text}\`) }
       ${pageV2(
         '@Local fixed: WrappedBuilder<[string]> = wrapBuilder(first); @Local free: MutableBuilder<[string]> = mutableBuilder(first)',
         `first('imported') \n wrapBuilder(second).builder('inline') \n this.fixed.builder('fixed') \n this.free.builder('free')
          Button('swap').onClick(() => { this.fixed = wrapBuilder(second); this.free = mutableBuilder(second) })`,
       )}`,
      { files: { 'parts.ets': '@Builder export function first(text: string) { Text(`first ${text}`) }' } },
    );
    await window.click('swap');
    expect(window.texts()).toEqual(['first imported', 'second inline', 'first fixed', 'second free']);
  });

  test("a @BuilderParam runs with the child's this, unless it is wrapped, local or a trailing block", async () => {
    const window = await open(`
      @Component struct Card { who = 'child'
        @Builder fallback() { Text('default') }
        @BuilderParam content: () => void = this.fallback
        build() { this.content() } }
      ${pageV1(
        "who = 'parent' \n @Builder plain() { Text(this.who) } \n @LocalBuilder local() { Text(this.who) }",
        `Card() \n Card({ content: this.plain }) \n Card({ content: (): void => { this.plain() } })
         Card({ content: this.local }) \n Card() { Text(this.who) \n Text('more') }`,
      )}`);
    expect(window.texts()).toEqual(['default', 'child', 'parent', 'parent', 'parent', 'more']);
  });

  test('a builder given to a built-in, by name or as a call, fills a slot once', async () => {
    const window = await open(
      pageV1(
        '@State n: number = 0 \n @Builder head(word: string = "head") { Text(`${word} ${this.n}`) }',
        `Navigation() {}.title(this.head).width(this.n) \n ListItemGroup({ header: this.head('group') }) {}
         Button('add').onClick(() => this.n++)`,
      ),
    );
    await window.click('add');
    const slots = [
      window.find('Navigation').attributes.title[0],
      window.find('ListItemGroup').attributes.args[0].header,
    ];
    expect(slots.flatMap(({ $slot }) => window.texts(window.nodes.get($slot)))).toEqual(['head 1', 'group 1']);
    expect(window.takePatches().map(([op]) => op)).toEqual(['update', 'update', 'update']);
  });

  test('a builder that a handler calls draws nothing, and says so', async () => {
    const warn = catchWarnings();
    const window = await open(
      pageV1("@Builder stray() { Text('stray') }", "Button('call').onClick(() => this.stray())"),
    );
    await window.click('call');
    expect(window.texts()).toEqual([]);
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('outside UI code'));
  });
});

describe('styles', () => {
  test("a member's @Styles beats the file's, and an @Extend is for its own component", async () => {
    const window = await open(`
      @Styles function boxed() { .width(1) }
      @Styles function spaced() { .margin(2).padding(3); }
      @Extend(Text) function loud(size: number) { .fontSize(size).spaced() }
      @Extend(Text) function louder() { .loud(40) }
      @Extend(Button) function loud(height: number) { .height(height) }
      ${pageV1(
        '@State size: number = 5 \n @Styles boxed() { .width(this.size).onClick(() => this.size++) }',
        "Text('a').boxed().loud(this.size).margin(9) \n Text('b').louder() \n Button('c').loud(7)",
      )}`);
    await window.click('a');
    expect(window.find('a').attributes).toEqual({
      args: ['a'],
      width: [6],
      onClick: [],
      fontSize: [6],
      margin: [9],
      padding: [3],
    });
    expect(window.find('b').attributes.fontSize).toEqual([40]);
    expect(window.find('c').attributes).toEqual({ args: ['c'], height: [7] });
  });

  test('stateStyles takes attributes in braces, or the name of a @Styles', async () => {
    const window = await open(
      pageV1(
        '@State level: number = 0.5 \n @Styles calm() { .opacity(1) }',
        "Button('b').stateStyles({ pressed: { .opacity(this.level).width(3) }, normal: this.calm }).onClick(() => this.level = 0.2)",
      ),
    );
    await window.click('b');
    expect(window.find('b').attributes.stateStyles).toEqual([
      { pressed: { opacity: [0.2], width: [3] }, normal: { opacity: [1] } },
    ]);
  });
});

describe('two-way binding', () => {
  test.each(['$$this.form.name', 'this.form.name!!'])('%s binds an option of a built-in', async (bound) => {
    const window = await open(
      pageV1("@State form: Form = { name: 'a' }", `TextInput({ text: ${bound} }) \n Text(this.form.name)`),
    );
    expect(window.find('TextInput').attributes.args).toEqual([{ text: 'a' }]);
    window.send('TextInput', '$text', 'ab');
    await window.frame();
    expect(window.texts()).toEqual(['ab']);
  });

  test('$$ binds an attribute too', async () => {
    const window = await open(
      pageV1('@State on: boolean = false', 'Checkbox().select($$this.on) \n Text(`${this.on}`)'),
    );
    window.send('Checkbox', '$select', true);
    await window.frame();
    expect(window.texts()).toEqual(['true']);
  });

  test('a value that the page takes back within one frame is sent to the field again', async () => {
    const window = await open(
      pageV1("@State text: string = ''", "TextInput({ text: $$this.text }).onChange(() => { this.text = '' })"),
    );
    window.send('TextInput', '$text', 'x');
    window.send('TextInput', 'onChange', 'x');
    await window.frame();
    expect(window.takePatches()).toEqual([['update', window.find('TextInput').id, { args: [{ text: '' }] }]]);
  });

  test('!! on a V2 child passes the value and its $ event, and one ! or three do not', async () => {
    const window = await open(`
      @ComponentV2 struct Dial { @Param v: number = 0; @Event $v: (v: number) => void; @Param name: string = ''
        build() { Text(this.name).onClick(() => this.$v(this.v + 1)) } }
      ${pageV2(
        '@Local n: number = 0',
        "Dial({ v: this.n!, name: 'one' }) \n Dial({ v: this.n!!, name: 'two' }) \n Dial({ name: 'three', v: this.n!!! }) \n Text(`${this.n}`)",
      )}`);
    await window.click('one', 'two', 'two', 'three');
    expect(window.texts().at(-1)).toBe('2');
  });
});
