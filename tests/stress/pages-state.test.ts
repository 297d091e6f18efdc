import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { button } from '../pages/support/button.ts';
import { pageV1, pageV2 } from '../pages/support/sources.ts';
import { arkstage, CHECKOUT, devServer, INDEX, projectWith } from '../support/projects.ts';
import { siteWith } from './support/pages.ts';

const SLEEPER = `@Component({ freezeWhenInactive: true }) struct Sleeper {
  @Link @Watch('hear') n: number
  @State heard: number = 0
  hear() { this.heard++ }
  build() { Text('n ' + this.n + ' heard ' + this.heard).id('sleeper') } }`;
const ADD = "Button('Add to ' + this.n).onClick(() => { this.n++ })";

/** A page that loops over 1,000 numbers inside `container`. Its rows count how many of them have been created. */
const lazily = (container: string, root: string, attributes: string) => `let created = 0
  class Source {
    totalCount() { return 1000 }
    getData(index: number) { return index }
    registerDataChangeListener() {} }
  @Reusable @Component({ freezeWhenInactive: true }) struct Cell { @State n: number = 0
    aboutToAppear() { created++ }
    aboutToReuse(params: Record<string, number>) { this.n = params.n }
    build() { ${root}() { Text('row ' + this.n).height(50) } } }
  ${pageV1(
    "@State count: string = ''; source: Source = new Source(); swiper: SwiperController = new SwiperController()",
    `${button('Count', "this.count = 'created ' + created")} ${button('Next', 'this.swiper.showNext()')} Text(this.count).id('count')
     ${container} { LazyForEach(this.source, (n) => { Cell({ n }) }, (n) => '' + n) }.height(300)${attributes}`,
  )}`;

const open = siteWith({
  LongList: lazily('List()', 'ListItem', ".id('list')"),
  LongSwiper: lazily('Swiper(this.swiper)', 'Column', '.indicator(false).duration(0)'),
  Reuse: `@Reusable @Component struct Cell { @State n: number = 0
      aboutToReuse(params: Record<string, number>) { this.n = params.n }
      build() { Button('cell ' + this.n).id('cell').onClick(() => { this.n += 100 }) } }
    ${pageV1(
      '@State rows: number[] = [0, 1]',
      `${button('Next', 'this.rows = this.rows.map((n) => n + 2)')} ${button('Empty', 'this.rows = []')} ${button('Fill', 'this.rows = [8, 9]')}
       List() { ForEach(this.rows, (n) => { ListItem() { Cell({ n }) } }, (n) => '' + n) }.height(300)`,
    )}`,
  Notes: `@Observed class Note { text: string = ''; id: number; constructor(id: number) { this.id = id } }
    class Source { notes: Note[] = Array.from({ length: 200 }, (_, id) => new Note(id)); listener
      totalCount() { return this.notes.length }
      getData(index: number) { return this.notes[index] }
      registerDataChangeListener(listener) { this.listener = listener } }
    @Reusable @Component({ freezeWhenInactive: true }) struct Cell { @ObjectLink note: Note
      build() { ListItem() {
        TextInput({ text: this.note.text, placeholder: 'note ' + this.note.id }).height(50).onChange((text) => { this.note.text = text })
      } } }
    ${pageV1(
      "@State all: string = ''; source: Source = new Source()",
      `${button('Show', "this.all = 'all ' + this.source.notes.filter((it) => it.text).map((it) => it.id + it.text)")} Text(this.all)
       List() { LazyForEach(this.source, (note) => { Cell({ note }) }, (note) => '' + note.id) }.height(300).id('list')`,
    )}`,
  Wrapped: `@Component struct Tile { @Prop last: number; name: string = ''
      build() { GridItem() { Text(this.name) }.columnStart(0).columnEnd(this.last) } }
    ${pageV1(
      "@State last: number = 1; @State names: string[] = ['a', 'b']; @State columns: string = '1fr 1fr'",
      `${button('Narrow', 'this.last = 0')} ${button('Turn', 'this.names.reverse()')} ${button('Join', "this.columns = '1fr'")}
       Grid() { ForEach(this.names, (name) => { Tile({ name, last: name === 'a' ? this.last : 0 }).id(name) }, (name) => name) }
         .columnsTemplate(this.columns).rowsTemplate('1fr 1fr').width(200).height(100)`,
    )}`,
  InTabs: `${SLEEPER} ${pageV1(
    '@State n: number = 0',
    `Tabs() { TabContent() { Sleeper({ n: this.n }) }.tabBar('First')
              TabContent() { ${ADD} }.tabBar('Second') }`,
  )}`,
  InNavigation: `${SLEEPER} ${pageV1(
    `@State n: number = 0; stack: NavPathStack = new NavPathStack()
     @Builder route(name: string) { NavDestination() {
       if (name === 'a') { Sleeper({ n: this.n }); ${button('Second', "this.stack.pushPath({ name: 'b' })")} }
       else { ${ADD}; ${button('First', 'this.stack.pop()')} } } }
     aboutToAppear() { this.stack.pushPath({ name: 'a' }) }`,
    'Navigation(this.stack) {}.navDestination(this.route)',
  )}`,
  AtHome: `${SLEEPER} ${pageV1(
    `@State n: number = 0; stack: NavPathStack = new NavPathStack()
     @Builder route() { NavDestination() { ${ADD}; ${button('First', 'this.stack.pop()')} } }`,
    `Navigation(this.stack) { Sleeper({ n: this.n }); ${button('Second', "this.stack.pushPath({ name: 'b' })")} }.navDestination(this.route)`,
  )}`,
  Sized: pageV2(
    `@Env(SystemProperties.WINDOW_SIZE) size: window.SizeInVP
     @Env(SystemProperties.BREAK_POINT) points: uiObserver.WindowSizeLayoutBreakpointInfo
     first: number = this.size.width`,
    `Text('first ' + this.first); Text(this.size.width + ' by ' + this.size.height)
     Text(this.points.widthBreakpoint === WidthBreakpoint.WIDTH_LG ? 'wide' : 'narrow')`,
  ),
});

test('a reused component keeps its elements, which go on taking clicks', async ({ browser }) => {
  const { page, press, see } = await open(browser, 'Reuse');
  const cells = page.locator('[data-id=cell]');
  await see('cell 1');
  await cells.evaluateAll((all) => all.map((each) => each.setAttribute('data-old', '')));
  await press('Next');
  await see('cell 3');
  await press('Empty');
  await expect.poll(() => cells.count()).toBe(0);
  await press('Fill');
  await press('cell 8');
  await see('cell 108');
  expect(await page.locator('[data-old]').allTextContents()).toEqual(['cell 108', 'cell 9']);
});

test.for(['keys', 'a composition'])(
  'a field that is reused takes no focus and no %s along',
  async (kind, { browser }) => {
    const { page, press, see } = await open(browser, 'Notes');
    const scrollTo = async (row: number) => {
      await page.locator('[data-id=list]').evaluate((list, top) => list.scrollTo(0, top), row * 50);
      await page.getByPlaceholder(`note ${row + 1}`, { exact: true }).waitFor();
    };
    await page.getByPlaceholder('note 1', { exact: true }).pressSequentially('milk');
    await press('Show');
    await see('all 1milk');
    await page.getByPlaceholder('note 2', { exact: true }).focus();
    if (kind !== 'keys') {
      const devtools = await browser.context.newCDPSession(page);
      await devtools.send('Input.imeSetComposition', { text: 'ni', selectionStart: 2, selectionEnd: 2 });
    }
    for (const row of [50, 100]) await scrollTo(row);
    await page.keyboard.type('lost');
    const texts = () => page.locator('input').evaluateAll((all) => all.map(({ value }) => value).join(''));
    await expect.poll(texts).toBe('');
    await page.getByPlaceholder('note 102').pressSequentially('egg');
    await scrollTo(0);
    await press('Show');
    await see('all 1milk,102egg');
    expect(await texts()).toBe('milk');
  },
);

test('a GridItem in a component with attributes follows its numbers, its neighbours and the template', async ({
  browser,
}) => {
  const { page, press } = await open(browser, 'Wrapped');
  const areas = () =>
    page.locator('.ark-Grid > *').evaluateAll((all) => all.map((it) => `${it.dataset.id} ${it.style.gridArea}`));
  await expect.poll(areas).toEqual(['a 1 / 1 / span 1 / span 2', 'b 2 / 1 / span 1 / span 1']);
  await press('Narrow');
  await expect.poll(areas).toEqual(['a 1 / 1 / span 1 / span 1', 'b 1 / 2 / span 1 / span 1']);
  await press('Turn');
  await expect.poll(areas).toEqual(['b 1 / 1 / span 1 / span 1', 'a 1 / 2 / span 1 / span 1']);
  await press('Join');
  await expect.poll(areas).toEqual(['b 1 / 1 / span 1 / span 1', 'a 2 / 1 / span 1 / span 1']);
});

async function createdIn({ page, press }) {
  await press('Count');
  return Number((await page.getByText(/^created/).textContent()).split(' ')[1]);
}

test('a lazy list scrolls through 200 rows with a few components', async ({ browser }) => {
  const tab = await open(browser, 'LongList');
  for (let row = 0; row <= 200; row += 10) {
    await tab.page.locator('[data-id=list]').evaluate((list, top) => list.scrollTo(0, top), row * 50);
    await tab.see(`row ${row + 2}`);
  }
  const texts = await tab.page.getByText(/^row/).allTextContents();
  const first = Number(texts[0].slice(4));
  expect(texts).toEqual(texts.map((_, index) => `row ${first + index}`));
  expect(await createdIn(tab)).toBeLessThan(40);
});

test('a lazy Swiper turns through its pages with a few components', async ({ browser }) => {
  const tab = await open(browser, 'LongSwiper');
  for (let row = 0; row < 12; row++) {
    await tab.see(`row ${row}`);
    expect(await tab.page.getByText(/^row/).filter({ visible: true }).count()).toBe(1);
    await tab.press('Next');
  }
  expect(await createdIn(tab)).toBeLessThan(8);
});

for (const name of ['InTabs', 'InNavigation', 'AtHome']) {
  test(`${name}: a frozen component is left alone, and catches up once`, async ({ browser }) => {
    const { page, press, see } = await open(browser, name);
    for (const text of ['Second', 'Add to 0', 'Add to 1']) await press(text);
    await see('Add to 2');
    expect(await page.locator('[data-id=sleeper]').textContent()).toBe('n 0 heard 0');
    await press('First');
    await see('n 2 heard 1');
  });
}

test("@Env has the size of the window's content from the start, and follows it", async ({ browser }) => {
  const { page, see } = await open(browser, 'Sized');
  const seeSize = async () => {
    const { width, height } = await page.locator('.ark-window-content').boundingBox();
    await see(`${width} by ${height}`);
  };
  await see('first 400');
  await see('narrow');
  await seeSize();
  await page.setViewportSize({ width: 900, height: 500 });
  await see('wide');
  await seeSize();
});

const SILENT = `class Box { n: number = 0 }
@Component struct Part { @ObjectLink box: Box
  build() { Button('part ' + this.box.n)
    .onClick(() => { this.box.n++ }) } }
@Entry @Component struct Index { @State box: Box = new Box(); @State boxes: Box[] = [new Box()]
  @Env(SystemProperties.WINDOW_SIZE) size: window.SizeInVP; first: number = this.size.width
  grow(box: Box) { box.n++ }
  build() { Column() { Part({ box: this.boxes[0] }); Text('first ' + this.first)
    Button('own ' + this.box.n).onClick(() => this.grow(this.box)) } } }`;

test('the dev server warns once, with the line, of each write that redraws nothing on a device', async ({
  browser,
}) => {
  const { project } = projectWith({ [INDEX]: SILENT });
  browser.url = await devServer([join(CHECKOUT, 'dist/cli.js'), 'dev', project]);
  const warnings: string[] = [];
  const { page } = await browser.open((page) => {
    page.on('console', (message) => message.text().includes('on a device') && warnings.push(message.text()));
    return page.setViewportSize({ width: 500, height: 500 });
  });
  for (const text of ['first 500', 'part 0', 'part 1', 'own 0', 'own 1', 'own 2']) await page.getByText(text).click();
  await page.getByText('own 3').waitFor();
  expect(warnings).toEqual([
    expect.stringContaining('pages/Index.ets:4: @ObjectLink box of Part'),
    expect.stringContaining('pages/Index.ets:9: grow(this.box)'),
  ]);
});

test('a build has none of those checks, nor the features that it does not use', () => {
  const { project, out } = projectWith({ [INDEX]: SILENT });
  expect(arkstage(['build', project, '--out', out]).status).toBe(0);
  const scripts = readdirSync(out, { recursive: true }).filter((name) => name.endsWith('.js'));
  const code = scripts.map((name) => readFileSync(join(out, name), 'utf8')).join();
  const words = ['WindowGauge', 'redraws nothing', 'Index.ets:', 'aboutToRecycle', 'getCurrentState', '140110'];
  expect(words.filter((word) => code.includes(word))).toEqual(['WindowGauge']);
});
