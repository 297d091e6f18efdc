import fc from 'fast-check';
import { expect, test } from 'vitest';
import { button } from './support/button.ts';
import { open, pageV1, pageV2 } from './support/open.ts';

const TOGGLE = button('toggle', 'this.isOn = !this.isOn');
const logging = (name: string, detail = "''") =>
  ['aboutToAppear', 'aboutToRecycle', 'aboutToDisappear']
    .map((method) => `${method}() { log(('${name} ${method} ' + ${detail}).trim()) }`)
    .join('\n');
const created = (window) => window.takePatches().filter(([op]) => op === 'create');

test('V1: a reused component keeps its nodes and @State, follows @Prop, and gets its arguments', async () => {
  const window = await open(`@Component struct Inner { @Prop n: number; ${logging('Inner')}
      aboutToReuse(params) { log('Inner aboutToReuse', JSON.stringify(params), this.n) }
      build() { Text('inner ' + this.n) } }
    @Reusable @Component struct Cell { @State own: number = 0; @Prop given: number; ${logging('Cell')}
      aboutToReuse(params) { log('Cell aboutToReuse', JSON.stringify(params), this.own, this.given) }
      build() { Column() { Text(this.own + ' ' + this.given).onAppear(() => log('onAppear')); Inner({ n: this.given }) } } }
    ${pageV1(
      '@State isOn: boolean = true; @State n: number = 1',
      `${TOGGLE} ${button('add', 'this.n++')} if (this.isOn) { Cell({ own: this.n, given: this.n }) }`,
    )}`);
  window.takeLog();
  await window.click('toggle', 'add');
  expect([window.texts(), window.takeLog()]).toEqual([[], ['Cell aboutToRecycle', 'Inner aboutToRecycle']]);
  await window.click('toggle');
  expect(window.takeLog()).toEqual([
    'Cell aboutToReuse {"own":2,"given":2} 1 2',
    'Inner aboutToReuse {"n":2} 2',
    'onAppear',
  ]);
  expect([window.texts(), created(window)]).toEqual([['1 2', 'inner 2'], []]);
  await window.click('add');
  expect(window.texts()).toEqual(['1 3', 'inner 3']);
});

test('V2: variables are reset with no call of a monitor, also in the components inside', async () => {
  const window = await open(`@ComponentV2 struct Inner { @Local n: number = 0; @Consumer() theme: string = 'none'
      build() { Text('inner ' + this.n + this.theme).onClick(() => { this.n++ }) } }
    @ReusableV2 @ComponentV2 struct Cell {
      @Param given: number = 0; @Param @Once first: number = 0; @Param left: number = -1; @Local own: number = this.given * 10
      @Provider() theme: string = 'a'; @Consumer() lone: number = 0; @Consumer() outer: number = 0; @Event tell: () => void
      plain: number = 0
      @Computed get sum() { return this.given + this.own }
      @Monitor('own') changed(monitor: IMonitor) { log(monitor.value().before, monitor.value().now) }
      aboutToRecycle() { this.own = 99 }
      aboutToReuse(...args) { log('reuse', args.length); this.own++ }
      build() { Column() {
        Text([this.given, this.first, this.left, this.own, this.lone, this.outer, this.plain, this.sum].join())
        ${button('spoil', "this.first = this.lone = this.outer = this.plain = 7; this.theme = 'b'; this.tell()")}
        Inner()
      } } }
    ${pageV2(
      '@Local isOn: boolean = true; @Provider() outer: number = 0',
      `${TOGGLE} if (this.isOn) { Cell({ given: 1, first: 1, left: 1, tell: () => log('one') }) }
       else { Cell({ given: 2, first: 2, tell: () => log('two') }) }`,
    )}`);
  await window.click('inner 0a', 'spoil', 'toggle');
  expect(window.texts()).toEqual(['2,2,-1,21,0,7,7,23', 'inner 0a']);
  await window.click('spoil');
  expect([window.takeLog(), created(window)]).toEqual([['one', 'reuse 0', '20 21', 'two'], []]);
});

test.each([
  ['V1 goes on in its pool', '@Reusable @Component', ['heard', 'drawn', 'heard', 'drawn'], []],
  ['V1 that freezes waits', '@Reusable @Component({ freezeWhenInactive: true })', [], ['heard', 'drawn']],
])('%s', async (_, decorators, whilePooled, atReuse) => {
  const window = await open(`${decorators} struct Cell { @Link @Watch('hear') n: number
      hear() { log('heard') }
      build() { Text((log('drawn'), 'n ' + this.n)) } }
    ${pageV1('@State isOn: boolean = true; @State n: number = 0', `${TOGGLE} ${button('add', 'this.n++')} if (this.isOn) { Cell({ n: this.n }) }`)}`);
  window.takeLog();
  await window.click('toggle', 'add', 'add');
  expect(window.takeLog()).toEqual(whilePooled);
  await window.click('toggle');
  expect([window.takeLog(), window.texts()]).toEqual([atReuse, ['n 2']]);
});

test('one that freezes, and is reused out of sight, is redrawn once for its new arguments', async () => {
  const window =
    await open(`@Reusable @Component({ freezeWhenInactive: true }) struct Cell { @Prop key: number; @Link n: number
      build() { Text(this.key + ' ' + this.n) } }
    ${pageV1(
      '@State key: number = 0; @State n: number = 0',
      `${button('next', 'this.key++')} ${button('add', 'this.n++')}
       Tabs() { TabContent() { ForEach([this.key], (key) => { Cell({ key, n: this.n }) }) } }`,
    )}`);
  window.send('TabContent', 'concealed', true);
  await window.click('next', 'add');
  expect([window.texts(), created(window)]).toEqual([['1 0'], []]);
});

test('V2 is frozen in its pool, and its monitors never hear of that time', async () => {
  const window = await open(`@ObservedV2 class Model { @Trace n: number = 0 }
    const model = new Model()
    @ReusableV2 @ComponentV2 struct Cell { @Local model: Model = model
      @Monitor('model.n') hear() { log('heard') }
      build() { Text((log('drawn'), 'n ' + this.model.n)) } }
    ${pageV2('@Local isOn: boolean = true', `${TOGGLE} ${button('add', 'model.n++')} if (this.isOn) { Cell() }`)}`);
  window.takeLog();
  await window.click('toggle', 'add', 'add', 'toggle');
  expect([window.takeLog(), window.texts()]).toEqual([['drawn'], ['n 2']]);
});

test.each([
  ['reuseId', '@Reusable @Component', '@Prop', pageV1, '@State', ".reuseId(this.n % 2 ? 'odd' : 'even')"],
  [
    'reuse',
    '@ReusableV2 @ComponentV2',
    '@Param',
    pageV2,
    '@Local',
    ".reuse({ reuseId: () => this.n % 2 ? 'odd' : '' })",
  ],
])('%s keeps pools apart', async (_, decorators, param, page, state, attribute) => {
  const window = await open(`${decorators} struct Cell { ${param} n: number = 0; born: number = this.n
      build() { Text(this.n + ' from ' + this.born) } }
    ${page(`${state} n: number = 0`, `${button('add', 'this.n++')} ForEach([this.n], (n) => { Cell({ n })${attribute} })`)}`);
  await window.click('add', 'add');
  expect(window.texts()).toEqual(['2 from 0']);
  await window.click('add');
  expect(window.texts()).toEqual(['3 from 1']);
});

const SOURCE = `class Source { items: number[] = [0, 1]; listener
  totalCount() { return this.items.length }
  getData(index) { return this.items[index] }
  registerDataChangeListener(listener) { this.listener = listener } }`;

test.each([
  ['ForEach', 'ForEach(this.items, (n) => { ListItem() { Cell({ n }).width(n) } }, (n) => `${n}`)'],
  ['LazyForEach', 'LazyForEach(this.source, (n) => { ListItem() { Cell({ n }).width(n) } }, (n) => `${n}`)'],
  [
    'Repeat',
    'Repeat(this.items).key((n) => `${n}`).each((row) => { ListItem() { Cell({ n: row.item }).width(row.item) } })',
  ],
])('%s gives the components of its lost rows to its new ones', async (_, loop) => {
  const window = await open(`${SOURCE}
    @ReusableV2 @ComponentV2 struct Cell { @Param n: number = 0; aboutToAppear() { log('new') } build() { Text('' + this.n) } }
    ${pageV2(
      '@Local items: number[] = [0, 1]; source: Source = new Source()',
      `${button('next', 'this.items = this.source.items = this.items.map((n) => n + 2); this.source.listener?.onDataReloaded()')}
       List() { ${loop} }`,
    )}`);
  await window.click('next', 'next');
  expect([window.texts(), window.takeLog()]).toEqual([
    ['4', '5'],
    ['new', 'new'],
  ]);
  expect(window.find('Wrapper').attributes.width).toEqual([4]);
});

test('each parent has its own pool, which holds 100 of a struct and ends with the parent', async () => {
  const window =
    await open(`@Reusable @Component struct Cell { @Prop n: number; ${logging('Cell', 'this.n')} build() { Text('') } }
    @Component struct Owner { @State count: number = 102; ${logging('Owner')}
      build() { Column() { ${button('empty', 'this.count = 0')} ForEach([...Array(this.count).keys()], (n) => { Cell({ n }) }) } } }
    ${pageV1('@State step: number = 0', `${button('step', 'this.step++')} if (this.step < 2) { Owner() } if (this.step) { Cell({ n: -1 }) }`)}`);
  const take = (word: string) => window.takeLog().filter((line) => line.includes(word));
  await window.click('empty');
  expect(take('Disappear')).toEqual(['Cell aboutToDisappear 0', 'Cell aboutToDisappear 1']);
  await window.click('step');
  expect(window.takeLog()).toEqual(['Cell aboutToAppear -1']);
  await window.click('step');
  const ended = take('Disappear');
  expect([ended[0], ended.length]).toEqual(['Owner aboutToDisappear', 101]);
  expect([...window.nodes.values()].filter(({ type }) => type === 'Text')).toHaveLength(1);
});

test('a child that the new arguments drop is not reused, and one in a builder of a built-in is', async () => {
  const window =
    await open(`@Component struct Name { @Prop text: string; aboutToReuse() { log(this.text) } build() { Text(this.text) } }
    @Reusable @Component struct Cell { @Prop user: Object | null
      @Builder head() { Name({ text: 'head' }) }
      build() { ListItemGroup({ header: this.head }) { if (this.user) { Name({ text: this.user.name }) } } } }
    ${pageV1('@State isOn: boolean = true', `${TOGGLE} if (this.isOn) { Cell({ user: { name: 'Ann' } }) } else { Cell({ user: null }) }`)}`);
  await window.click('toggle');
  expect([window.takeLog(), window.texts()]).toEqual([['head'], []]);
  await window.click('toggle');
  expect([window.takeLog(), window.texts()]).toEqual([['head'], ['Ann']]);
});

test('calls that differ in their storage, or in having attributes, share no component', async () => {
  const window = await open(`const storage = new LocalStorage({ word: 'own' })
    @Reusable @Component struct Cell { @LocalStorageProp('word') word: string = 'none'; build() { Text(this.word) } }
    ${pageV1(
      '@State n: number = 0',
      `${button('add', 'this.n++')} if (this.n === 0) { Cell() } else if (this.n === 1) { Cell({}, storage) } else { Cell().width(9) }`,
    )}`);
  await window.click('add');
  expect(window.texts()).toEqual(['own']);
  await window.click('add');
  expect(window.texts(window.find('Wrapper'))).toEqual(['none']);
});

test('a reusable destination can be opened again', async () => {
  const window = await open(`@Reusable @Component struct Detail { build() { NavDestination() { Text('detail') } } }
    ${pageV1(
      'stack: NavPathStack = new NavPathStack(); @Builder route() { Detail() }',
      `Navigation(this.stack) { ${button('open', "this.stack.pushPath({ name: 'a' })")} }.navDestination(this.route)`,
    )}`);
  await window.click('open');
  await window.back();
  await window.click('open');
  expect(window.texts()).toEqual(['detail']);
});

test('a callback that throws is reported, and the component is still reused', async () => {
  const window = await open(`@Reusable @Component struct Cell {
      aboutToRecycle() { throw new Error('out') }
      aboutToReuse() { throw new Error('in') }
      build() { Text('cell') } }
    ${pageV1('@State isOn: boolean = true', `${TOGGLE} if (this.isOn) { Cell() }`)}`);
  await window.click('toggle', 'toggle');
  expect(window.takeFailures()).toEqual(['aboutToRecycle in Cell threw: out', 'aboutToReuse in Cell threw: in']);
  expect([window.texts(), created(window)]).toEqual([['cell'], []]);
});

test.each([
  ['V1', '@Reusable @Component({ freezeWhenInactive: true })', '@Prop', pageV1, '@State'],
  ['V2', '@ReusableV2 @ComponentV2', '@Param', pageV2, '@Local'],
])('%s: after any run of changes, nested pools show what new components would', async (_, head, param, page, state) => {
  const window = await open(`export const controls = {}
    ${head} struct Leaf { ${param} n: number = 0; build() { Text('leaf ' + this.n) } }
    ${head} struct Cell { ${param} n: number = 0
      build() { Row() { if (this.n % 2) { Leaf({ n: this.n }) } else { Text('even ' + this.n) } if (this.n % 3 === 0) { Leaf({ n: -this.n }) } } } }
    ${page(
      `${state} items: number[] = []; aboutToAppear() { controls.page = this }`,
      `if (this.items.length % 2) { Row() { Cell({ n: this.items[0] }) } }
       ForEach(this.items, (n) => { Cell({ n }) }, (n) => '' + n)`,
    )}`);
  const textsOf = (n: number) => [`${n % 2 ? 'leaf' : 'even'} ${n}`, ...(n % 3 ? [] : [`leaf ${-n}`])];
  for (const items of fc.sample(fc.uniqueArray(fc.integer({ min: 1, max: 12 })), { seed: 3, numRuns: 60 })) {
    window.module.controls.page.items = items;
    await window.frame();
    expect(window.texts()).toEqual([...(items.length % 2 ? [items[0]] : []), ...items].flatMap(textsOf));
  }
});
