import { AppStorage, LocalStorage } from 'arkstage';
import { describe, expect, test } from 'vitest';
import { open, pageV1 } from './support/open.ts';

const button = (label: string, code: string) => `Button('${label}').onClick(() => { ${code} })\n`;
const struct = (name: string, members: string, content: string) =>
  `@Component struct ${name} { ${members}\n build() { Column() { ${content} } } }\n`;

describe('@State', () => {
  test('it sees assignments and the first level, but nothing deeper', async () => {
    const window = await open(
      pageV1(
        '@State box: Box = { top: 0, inner: { deep: 0 } }',
        `Text(\`\${this.box.top} \${this.box.inner.deep}\`) \n ${button('deep', 'this.box.inner.deep++')} ${button('top', 'this.box.top++')}`,
      ),
    );
    await window.click('deep');
    expect(window.texts()).toEqual(['0 0']);
    await window.click('top');
    expect(window.texts()).toEqual(['1 1']);
  });

  test.each([
    ['[1]', 'push(2)', 'length', '2'],
    ['new Map()', "set('a', 1)", 'size', '1'],
    ['new Set()', 'add(1)', 'size', '1'],
    ['new Date(0)', 'setTime(5)', 'getTime()', '5'],
  ])('%s notifies on %s', async (first, change, read, expected) => {
    const window = await open(
      pageV1(`@State it: Object = ${first}`, `Text(\`\${this.it.${read}}\`) \n ${button('go', `this.it.${change}`)}`),
    );
    await window.click('go');
    expect(window.texts()).toEqual([expected]);
  });

  test("the parent's value comes once, after all initialisers, and an object is shared", async () => {
    const window = await open(
      struct(
        'Child',
        '@State n: number = 1; early = this.n; @State kept: number = 9; @State box: Box = { n: 0 }',
        'Text(`${this.n} ${this.early} ${this.kept} ${this.box.n}`)',
      ) +
        pageV1(
          '@State n: number = 5; @State box: Box = { n: 0 }',
          `Child({ n: this.n, kept: undefined, box: this.box }) \n ${button('add', 'this.n++; this.box.n++')}`,
        ),
    );
    await window.click('add');
    expect(window.texts()).toEqual(['5 1 9 1']);
  });

  test('with @Track, a unit follows only the fields that it reads', async () => {
    const window = await open(`
      class Pair { @Track a: number = 0; @Track b: number = 0 }
      function seen(name: string, n: number) { log(name); return \`\${n}\` }
      ${pageV1(
        "@State @Watch('changed') pair: Pair = new Pair(); changed() { log('watch') }",
        `Text(seen('a', this.pair.a)) \n Text(seen('b', this.pair.b)) \n ${button('field', 'this.pair.a++')} ${button('whole', 'this.pair = new Pair()')}`,
      )}`);
    window.takeLog();
    await window.click('field');
    expect([window.takeLog(), window.texts()]).toEqual([
      ['watch', 'a'],
      ['1', '0'],
    ]);
    await window.click('whole');
    expect(window.takeLog().sort()).toEqual(['a', 'b', 'watch']);
  });

  test.each(['() => 1', 'new Model()', 'UIUtils.makeObserved({})'])('it refuses %s', async (value) => {
    const window = await open(`import { UIUtils } from '@kit.ArkUI'
      @ObservedV2 class Model { @Trace n: number = 0 }
      ${pageV1("@State it: Object = 'kept'", `Text(this.it) \n ${button('set', `this.it = ${value}`)}`)}`);
    await window.click('set');
    expect(window.takeFailures()).toEqual([expect.stringContaining('@State it of Index cannot hold')]);
    expect(window.texts()).toEqual(['kept']);
  });

  test('a field with no decorator follows an @ObservedV2 object', async () => {
    const window = await open(`@ObservedV2 class Model { @Trace n: number = 0 }
      ${pageV1('model = new Model()', 'Text(`${this.model.n}`).onClick(() => this.model.n++)')}`);
    await window.click('0');
    expect(window.texts()).toEqual(['1']);
  });
});

describe('@Prop', () => {
  test('local writes stay until the source changes, and a rerun with the same value leaves them', async () => {
    const window = await open(
      struct(
        'Child',
        '@Prop n: number; @Prop other: number = 0; early = this.n',
        `Text(\`\${this.n} \${this.early}\`) \n ${button('local', 'this.n = 50')}`,
      ) +
        pageV1(
          '@State n: number = 1; @State other: number = 0',
          `Child({ n: this.n, other: this.other }) \n Text(\`\${this.n}\`) \n ${button('other', 'this.other++')} ${button('source', 'this.n++')}`,
        ),
    );
    await window.click('local', 'other');
    expect(window.texts()).toEqual(['50 1', '1']);
    await window.click('source');
    expect(window.texts()).toEqual(['2 1', '2']);
  });

  test.each(['', '@Track'])(
    "it is a deep copy with its class, made again when the source's first level changes %s",
    async (track) => {
      const window = await open(`
      class Pet { ${track} age: number = 1; ${track} toys: string[] = []; describe() { return \`\${this.age} \${this.toys.length}\` } }
      ${struct('Child', '@Prop pet: Pet', `Text(this.pet.describe()) \n ${button('local', "this.pet.toys.push('ball'); this.pet.age = 9")}`)}
      ${pageV1('@State pet: Pet = new Pet()', `Child({ pet: this.pet }) \n Text(this.pet.describe()) \n ${button('source', 'this.pet.age++')}`)}`);
      await window.click('local');
      expect(window.texts()).toEqual(['9 1', '1 0']);
      await window.click('source');
      expect(window.texts()).toEqual(['2 0', '2 0']);
    },
  );

  test('it keeps its default if nothing, or undefined, is passed', async () => {
    const window = await open(
      struct('Child', "@Prop text: string = 'default'", 'Text(this.text)') +
        pageV1('', 'Child() \n Child({ text: undefined })'),
    );
    expect(window.texts()).toEqual(['default', 'default']);
  });
});

test.each(['this.n', '$n'])(
  "a @Link given %s is the parent's variable, and its watcher fires in the write, a prop's at the rerun",
  async (source) => {
    const watching = (kind) =>
      `@${kind} @Watch('heard') n: number; heard(name: string) { log('${kind}', name, this.n) }`;
    const window = await open(
      struct('Linked', watching('Link'), button('child', "this.n += 10; log('written')")) +
        struct('Copied', watching('Prop'), '') +
        pageV1(
          "@State @Watch('heard') n: number = 0; heard() { log('State') }",
          `Linked({ n: ${source} }) \n Copied({ n: this.n }) \n Text(\`\${this.n}\`) \n ${button('parent', "this.n++; log('written')")}`,
        ),
    );
    expect(window.takeLog()).toEqual([]);
    await window.click('parent');
    expect(window.takeLog()).toEqual(['State', 'Link n 1', 'written', 'Prop n 1']);
    await window.click('child');
    expect(window.texts()).toEqual(['11']);
  },
);

test("a @Link can be passed through a builder's argument", async () => {
  const window = await open(`${struct('Linked', '@Link n: number', button('child', 'this.n++'))}
    @Builder function part($$: Box) { Linked({ n: $$.n }) }
    ${pageV1('@State n: number = 0', 'part({ n: this.n }) \n Text(`${this.n}`)')}`);
  await window.click('child');
  expect(window.texts()).toEqual(['1']);
});

test('an @ObjectLink shares a nested object, can be replaced by the parent, and cannot be assigned', async () => {
  const window = await open(`@Observed class Pet { age: number; constructor(age: number) { this.age = age } }
    ${struct('Child', '@ObjectLink pet: Pet', `Text(\`\${this.pet.age}\`) \n ${button('assign', 'this.pet = new Pet(0)')}`)}
    ${pageV1(
      '@State pets: Pet[] = [new Pet(1)]',
      `Child({ pet: this.pets[0] }) \n Text(\`\${this.pets[0].age}\`) \n ${button('nested', 'this.pets[0].age++')} ${button('replace', 'this.pets[0] = new Pet(7)')}`,
    )}`);
  await window.click('nested');
  expect(window.texts()).toEqual(['2', '1']);
  await window.click('replace', 'assign');
  expect(window.texts()).toEqual(['7', '7']);
  expect(window.takeFailures()).toEqual([expect.stringContaining('@ObjectLink pet of Child cannot be assigned')]);
});

describe('@Provide and @Consume', () => {
  test('a variable is provided under its name and its alias, at any depth, both ways', async () => {
    const window = await open(
      struct(
        'Leaf',
        "@Consume count: number; @Consume('total') sum: number; @Consume absent: string = 'default'",
        `Text(\`\${this.count} \${this.sum} \${this.absent}\`) \n ${button('add', 'this.sum++')}`,
      ) +
        struct('Middle', '', 'Leaf()') +
        pageV1("@Provide('total') count: number = 1", 'Middle() \n Text(`${this.count}`)'),
    );
    await window.click('add');
    expect(window.texts()).toEqual(['2 2 default', '2']);
  });

  test('a key can be provided again only with allowOverride, and must be provided at all', async () => {
    const window = await open(
      struct('Leaf', '@Consume theme: string', 'Text(this.theme)') +
        struct('Allowed', "@Provide({ allowOverride: 'theme' }) theme: string = 'inner'", 'Leaf()') +
        struct('Clashing', "@Provide theme: string = 'inner'", 'Leaf()') +
        struct('Orphan', '@Consume size: number', '') +
        pageV1("@Provide theme: string = 'outer'", 'Allowed() \n Leaf() \n Clashing() \n Orphan()'),
    );
    expect(window.texts()).toEqual(['inner', 'outer']);
    expect(window.takeFailures()).toEqual([
      expect.stringContaining('allowOverride'),
      expect.stringContaining('no @Provide of "size"'),
    ]);
    expect(console.error.mock.calls.map(([error]) => error.cause.code)).toEqual([140114, 140112]);
  });

  test('what a trailing block creates is a child of the component that wrote it', async () => {
    const window = await open(
      struct('Leaf', '@Consume theme: string', 'Text(this.theme)') +
        struct(
          'Card',
          "@Provide({ allowOverride: 'theme' }) theme: string = 'card'; @BuilderParam content: () => void",
          'this.content()',
        ) +
        pageV1("@Provide theme: string = 'page'", 'Card() { Leaf() }'),
    );
    expect(window.texts()).toEqual(['page']);
  });
});

describe('the stores', () => {
  test('a link creates its key and goes both ways; a prop follows within the write and keeps its own writes', async () => {
    const window = await open(
      pageV1(
        "@StorageLink(KEY) link: number = 1; @StorageProp('k') @Watch('heard') prop: number = 2; heard() { log(this.prop) }",
        `Text(\`\${this.link} \${this.prop}\`) \n ${button('prop', 'this.prop = 50')} ${button('link', 'this.link++')}`,
      ) + "\nconst KEY = 'k'",
    );
    await window.click('prop');
    expect([window.texts(), AppStorage.get('k')]).toEqual([['1 50'], 1]);
    await window.click('link');
    expect([window.texts(), AppStorage.get('k')]).toEqual([['2 2'], 2]);
    AppStorage.set('k', 3);
    expect(window.takeLog()).toEqual(['50', '2', '3']);
  });

  test.each([
    ['@Entry', 'default'],
    ['@Entry(own)', 'own'],
    ['@Entry({ storage: own })', 'own'],
    ['@Entry({ storage: own, useSharedStorage: true })', 'shared'],
    ['@Entry(LocalStorage.getShared())', 'shared'],
  ])('%s takes the %s storage', async (entry, expected) => {
    const page = pageV1("@LocalStorageProp('k') k: string = 'default'", 'Text(this.k)').replace('@Entry', entry);
    const window = await open(`${page}\nconst own = new LocalStorage({ k: 'own' })`, {
      storage: new LocalStorage({ k: 'shared' }),
    });
    expect(window.texts()).toEqual([expected]);
  });

  test("a component's own storage replaces its parent's for the whole subtree, through V2 components too", async () => {
    const window =
      await open(`const outer = new LocalStorage({ a: 'outer a', b: 'outer b' }), inner = new LocalStorage({ a: 'inner a' })
      ${struct('Leaf', "@LocalStorageLink('a') a: string = ''; @LocalStorageLink('b') b: string = 'no b'", 'Text(`${this.a}, ${this.b}`)')}
      @ComponentV2 struct Between { build() { Leaf() } }
      ${struct('Branch', '', 'Between()')}
      ${pageV1('', 'Branch() \n Branch({}, inner) \n Branch(inner)').replace('@Entry', '@Entry(outer)')}`);
    expect(window.texts()).toEqual(['outer a, outer b', 'inner a, no b', 'inner a, no b']);
  });

  test('importing a page does not show it, and the UIContext is there in initialisers', async () => {
    const storage = new LocalStorage({ k: 'shared' });
    const window = await open(
      `import './Other'
       ${pageV1(
         'context = this.getUIContext().getHostContext(); storage = this.getUIContext().getSharedLocalStorage()',
         "Text(`${this.context.abilityInfo.name} ${this.context === getContext(this)} ${this.storage.get('k')}`)",
       )}`,
      { storage, files: { 'pages/Other.ets': pageV1('', "Text('other')") } },
    );
    expect(window.texts()).toEqual(['Main true shared']);
  });
});
