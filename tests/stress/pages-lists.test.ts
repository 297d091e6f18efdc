/** Lazy loops in a real browser. */

import fc from 'fast-check';
import { describe, expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { pageV1, pageV2 } from '../pages/support/sources.ts';
import { siteWith } from './support/pages.ts';

const SOURCE = `class Source {
  items: number[]; listener?: DataChangeListener
  constructor(count: number, from: number = 0) { this.items = Array.from({ length: count }, (_, index) => from + index) }
  totalCount(): number { return this.items.length }
  getData(index: number): number { return this.items[index] }
  registerDataChangeListener(listener: DataChangeListener) { this.listener = listener }
  unregisterDataChangeListener() {}
}
const uneven = (n: number) => 20 + ((n * 7919) % 13) ** 2`;

/** A page with a source of `count` numbers. Its worker has the page as the global `index`. */
const lazy = (count: number, content: string, members = '') => `${SOURCE}
  ${pageV1(
    `rows: Source = new Source(${count}); scroller: Scroller = new Scroller(); shown: Set<number> = new Set()
     aboutToAppear() { globalThis.index = this }
     @Builder row(n: number, height: number) {
       Text('row ' + n).height(height).onAppear(() => this.shown.add(n)).onDisAppear(() => this.shown.delete(n))
     }
     ${members}`,
    content,
  )}`;
const loop = (item: string, height = 'uneven(n)') =>
  `LazyForEach(this.rows, (n: number) => { ${item}() { this.row(n, ${height}) } }, (n: number) => '' + n)`;
const VIEW = ".width('100%').height(400).id('view')";

const LAYOUTS = {
  Uneven: `List({ scroller: this.scroller, space: 6 }) { ${loop('ListItem')} }.divider({ strokeWidth: 1 })${VIEW}`,
  Lanes: `List({ scroller: this.scroller }) { ${loop('ListItem')} }.lanes(2)${VIEW}`,
  Cells: `Grid(this.scroller) { GridItem() { Text('add') }; ${loop('GridItem')} }.columnsTemplate('1fr 1fr 1fr').rowsGap(8)${VIEW}`,
  Flow: `WaterFlow({ scroller: this.scroller }) { ${loop('FlowItem')} }.columnsTemplate('1fr 1fr')${VIEW}`,
  Nested: `Scroll(this.scroller) { Column() { Text('above').height(90); List() { ${loop('ListItem')} } } }${VIEW}`,
  Grouped: `List({ scroller: this.scroller }) {
    LazyForEach(this.groups, (group: number) => {
      ListItemGroup() { LazyForEach(new Source(100, group * 100), (n: number) => { ListItem() { this.row(n, uneven(n)) } }) }
    })
  }${VIEW}`,
};

const open = siteWith({
  ...Object.fromEntries(
    Object.entries(LAYOUTS).map(([name, content]) => [
      name,
      lazy(100_000, content, 'groups: Source = new Source(1000)'),
    ]),
  ),
  Even: lazy(
    100_000,
    `List({ initialIndex: 30000, scroller: this.scroller }) { ${loop('ListItem', '50')} }.cachedCount(2)${VIEW}
       .onScrollIndex((first: number, last: number) => { this.range = [first, last] }).onReachEnd(() => { this.ends++ })`,
    'range: number[] = []; ends: number = 0',
  ),
  Tall: lazy(100_000, `List({ scroller: this.scroller }) { ${loop('ListItem', '500')} }${VIEW}`),
  Across: lazy(
    100_000,
    `ForEach([Direction.Ltr, Direction.Rtl], (direction: Direction) => {
       List({ initialIndex: 500 }) { LazyForEach(this.rows, (n: number) => { ListItem() { Text(direction + n).width(100) } }) }
         .listDirection(Axis.Horizontal).direction(direction).width(400).height(50)
     })
     Grid() { LazyForEach(this.rows, (n: number) => { GridItem() { Text('cell' + n).width(100) } }) }.rowsTemplate('1fr 1fr').height(80)`,
  ),
  Endless: lazy(
    30,
    `List() {
       LazyForEach(this.rows, (n: number) => { ListItem() { this.row(n, 80) }.onAppear(() => this.loadAfter(n)) }, (n: number) => '' + n)
     }${VIEW}`,
    `loadAfter(n: number) {
       if (n !== this.rows.items.length - 1) return
       this.rows.items.push(...new Source(30, n + 1).items)
       this.rows.listener.onDatasetChange([{ type: DataOperationType.ADD, index: n + 1, count: 30 }])
     }`,
  ),
  Sparse: lazy(
    5000,
    `List() { LazyForEach(this.rows, (n: number) => { if (n % 100 === 99) { ListItem() { this.row(n, 100) } } }) }${VIEW}`,
  ),
  Repeated: pageV2(
    `@Local items: number[] = Array.from({ length: 100000 }, (_, index) => index); aboutToAppear() { globalThis.index = this }`,
    `List({ initialIndex: 5000 }) {
       Repeat(this.items).each((each) => { ListItem() { Text('row ' + each.item).height(50) } }).key((n) => '' + n).virtualScroll()
     }.maintainVisibleContentPosition(true)${VIEW}`,
  ),
  Keyless: pageV2(
    `@Local items: number[] = Array.from({ length: 100000 }, (_, index) => index); aboutToAppear() { globalThis.index = this }`,
    `List({ initialIndex: 5000 }) {
       Repeat(this.items).each((each) => { ListItem() { Text('row ' + each.item).height(50) } }).virtualScroll()
     }.maintainVisibleContentPosition(true)${VIEW}`,
  ),
  Pages: lazy(
    100_000,
    `Swiper(this.swiper) { ${loop('Column', '100')} }.index(99998).displayCount(3).id('view')`,
    'swiper: SwiperController = new SwiperController()',
  ),
  Chat: lazy(
    24,
    `List({ scroller: this.scroller }) { ${loop('ListItem')} }.maintainVisibleContentPosition(true)${VIEW}
       .onAppear(() => this.scroller.scrollEdge(Edge.Bottom))`,
  ),
  Reused: `@Reusable @Component struct Line {
      @State n: number = 0
      aboutToReuse(given) { this.n = given.n }
      build() { Text('row ' + this.n).height(50).onAppear(() => index.shown.add(this.n)).onDisAppear(() => index.shown.delete(this.n)) }
    }
    ${lazy(12, `List() { LazyForEach(this.rows, (n: number) => { Line({ n: n }) }, (n: number) => '' + n) }${VIEW}`)}`,
  Below: lazy(
    1000,
    `Scroll() { Column() { Text('above').height(this.above); List() { ${loop('ListItem', '50')} } } }${VIEW}`,
    '@State above: number = 2000',
  ),
  Photos: lazy(
    0,
    `List({ scroller: this.scroller }) {
       LazyForEach(this.rows, (n: number) => { ListItem() { Column() { Image('/photos/' + n); this.row(n, 16) } } })
     }${VIEW}`,
  ),
  Few: lazy(3, `Swiper() { ${loop('Column', '100')} }.index(2).id('view')`),
  Drags: pageV1(
    '@State page: number = 0',
    `Text('page ' + this.page)
     Swiper() {
       Column() {
         Slider({ value: 90 }); TextInput({ text: 'some words that can be selected with the mouse' })
         Swiper() { Text('inner 0').height(60); Text('inner 1').height(60) }.loop(false)
       }
       Text('second')
     }.index($$this.page)`,
  ),
});

const inWorker = (page, work, argument?) => page.workers()[0].evaluate(work, argument);
const built = (page) => page.getByText(/^row \d+$/).count();

/** The rows that show, each with its distance from the top of the view, and whether any spacer shows instead. */
const look = (page) =>
  page.locator('[data-id=view]').evaluate((view) => {
    const { top, bottom } = view.getBoundingClientRect();
    const shows = (each) =>
      each.getBoundingClientRect().bottom > top + 1 && each.getBoundingClientRect().top < bottom - 1;
    const texts = [...view.querySelectorAll('.ark-Text')].filter(
      (each) => each.textContent.startsWith('row') && shows(each),
    );
    return {
      rows: texts.map((each) => [Number(each.textContent.slice(4)), each.getBoundingClientRect().top - top]),
      hasHole: [...view.querySelectorAll('.ark-Spacer')].some(shows),
    };
  });

/** Waits until the page and the worker have nothing more to tell each other. */
async function settled(page) {
  let [before, now] = ['', await look(page)];
  while (now.hasHole || JSON.stringify(now) !== before) {
    before = JSON.stringify(now);
    await inWorker(page, () => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    await page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
    now = await look(page);
  }
  return new Map(now.rows);
}

const numbers = (page) => expect.poll(async () => (await look(page)).rows.map(([n]) => n), { timeout: 15_000 });
const scrollBy = (page, distance) =>
  page.locator('[data-id=view]').evaluate((view, by) => view.scrollBy(0, by), distance);
const range = (start, end) => Array.from({ length: end - start }, (_, index) => start + index);

describe.each(Object.keys(LAYOUTS))('100,000 rows of any height, %s', (name) => {
  test('move exactly as far as they are scrolled, also after a jump, and few are built', async ({ browser }) => {
    const { page } = await open(browser, name);
    const steps = fc.oneof({ weight: 6, arbitrary: fc.integer({ min: -190, max: 190 }) }, fc.constantFrom(2e5, -7e4));
    await scrollBy(page, 1e6);
    let before = await settled(page);
    for (const step of fc.sample(steps, { seed: 5, numRuns: 40, unbiased: true })) {
      await scrollBy(page, step);
      const now = await settled(page);
      const [first] = now.keys();
      expect([...now.keys()].every((n) => n - first < 30)).toBe(true);
      const moves = [...now].filter(([n]) => before.has(n)).map(([n, top]) => before.get(n) - top);
      if (Math.abs(step) < 200) expect(new Set(moves)).toEqual(new Set(moves.length ? [step] : []));
      expect(await built(page)).toBeLessThan(100);
      before = now;
    }
  });

  test('are reached to the last by End, and to the first by Home', async ({ browser }) => {
    const { page, text } = await open(browser, name);
    const top = await settled(page);
    await text('row 0').click();
    await page.keyboard.press('End');
    await numbers(page).toContain(99_999);
    await settled(page);
    const left = await page
      .locator('[data-id=view]')
      .evaluate((view) => view.scrollHeight - view.scrollTop - view.clientHeight);
    expect(left).toBeLessThanOrEqual(1);
    await page.keyboard.press('Home');
    await numbers(page).toContain(0);
    expect(await settled(page)).toEqual(top);
  });
});

test('scrolling up from a jump ends exactly at the first row', async ({ browser }) => {
  const { page } = await open(browser, 'Uneven');
  await inWorker(page, () => index.scroller.scrollToIndex(60));
  await numbers(page).toContain(60);
  let now = await settled(page);
  expect(now.get(60)).toBe(0);
  while (!now.has(0)) {
    const [[first, top]] = now;
    await scrollBy(page, -150);
    now = await settled(page);
    if (!now.has(0)) expect(now.get(first)).toBe(top + 150);
  }
  await scrollBy(page, -150);
  expect((await settled(page)).get(0)).toBe(0);
});

test('a list opens at initialIndex, builds the view and its cache, and a Scroller reaches any row', async ({
  browser,
}) => {
  const { page } = await open(browser, 'Even');
  const state = () =>
    inWorker(page, () => [[...index.shown].sort((a, b) => a - b), index.range, index.scroller.currentOffset().yOffset]);
  await expect.poll(state).toEqual([range(30_000, 30_008), [30_000, 30_007], 1_500_000]);
  await expect.poll(() => built(page)).toBe(12);

  await inWorker(page, () => index.scroller.scrollTo({ xOffset: 0, yOffset: 50 * 70_000 + 10 }));
  await expect.poll(state).toEqual([range(70_000, 70_009), [70_000, 70_008], 3_500_010]);
  await inWorker(page, () => [index.scroller.scrollToIndex(900, false, 2), index.scroller.scrollBy(0, 50)]);
  await numbers(page).toEqual(range(894, 902));
  await inWorker(page, () => index.scroller.scrollEdge(2));
  await numbers(page).toEqual(range(99_992, 100_000));
  await expect.poll(() => inWorker(page, () => [index.ends, index.scroller.isAtEnd()])).toEqual([1, true]);
});

test('rows that come and go above the view leave it still, and a view past the end comes back', async ({ browser }) => {
  const { page } = await open(browser, 'Even');
  await numbers(page).toContain(30_000);
  const before = await settled(page);
  await inWorker(page, () => {
    index.rows.items.splice(0, 500);
    index.rows.listener.onDatasetChange([{ type: 'delete', index: 0, count: 500 }]);
    index.rows.listener.onDataAdd(3, index.rows.items.splice(3, 0, 777_777));
  });
  await expect.poll(() => inWorker(page, () => index.range)).toEqual([29_501, 29_508]);
  expect(await settled(page)).toEqual(before);
  await inWorker(page, () => index.rows.listener.onDataReloaded(index.rows.items.splice(20)));
  await numbers(page).toEqual(range(511, 519));
});

test('a list that is longer than a browser can lay out still scrolls to any offset', async ({ browser }) => {
  const { page } = await open(browser, 'Tall');
  await settled(page);
  await inWorker(page, () => index.scroller.scrollTo({ xOffset: 0, yOffset: 500 * 90_000 }));
  await numbers(page).toEqual([90_000]);
  await inWorker(page, () => index.scroller.scrollEdge(2));
  await numbers(page).toEqual([99_999]);
});

test('a horizontal list is lazy in both directions of writing', async ({ browser }) => {
  const { page, text } = await open(browser, 'Across');
  const x = (label) => expect.poll(async () => (await text(label).boundingBox())?.x);
  await x('Ltr500').toBe(0);
  await x('Rtl500').toBe(300);
  await page.getByRole('list').evaluateAll((lists) => lists.map((list, rtl) => list.scrollBy(rtl ? -5000 : 5000, 0)));
  await x('Ltr550').toBe(0);
  await x('Rtl550').toBe(300);
  await page.locator('.ark-Grid').evaluate((grid) => grid.scrollBy(70_000, 0));
  await x('cell1401').toBe(0);
  expect(await page.locator('.ark-Text').count()).toBeLessThan(70);
});

test('a list that loads more at its last row does so once for each time that the user gets there', async ({
  browser,
}) => {
  const { page, text } = await open(browser, 'Endless');
  const count = async () => (await settled(page)) && inWorker(page, () => index.rows.items.length);
  expect(await count()).toBe(30);
  await text('row 0').click();
  for (const last of [29, 59]) {
    await page.keyboard.press('End');
    await expect.poll(count).toBe(last + 31);
    await numbers(page).toContain(last);
    expect(await count()).toBe(last + 31);
  }
});

test('rows that draw nothing do not keep the view from filling', async ({ browser }) => {
  const { page } = await open(browser, 'Sparse');
  await numbers(page).toEqual([99, 199, 299, 399]);
});

test.for(['Repeated', 'Keyless'])(
  'virtualScroll is lazy too, and can hold its place while the array changes: %s',
  async (name, { browser }) => {
    const { page } = await open(browser, name);
    await numbers(page).toEqual(range(5000, 5008));
    await settled(page);
    expect(await built(page)).toBeLessThanOrEqual(24);
    await inWorker(page, () => [index.items.splice(0, 40), index.items.splice(4961, 1)]);
    await numbers(page).toEqual([5000, ...range(5002, 5009)]);
  },
);

test('a Swiper builds its pages and their neighbours, and fills its last page with the first', async ({ browser }) => {
  const { page } = await open(browser, 'Pages');
  const across = () =>
    page
      .getByText(/^row /)
      .filter({ visible: true })
      .evaluateAll((all) =>
        all.sort((a, b) => a.getBoundingClientRect().x - b.getBoundingClientRect().x).map((each) => each.textContent),
      );
  await expect.poll(across).toEqual(['row 99998', 'row 99999', 'row 0']);
  await expect.poll(() => inWorker(page, () => [...index.shown].sort())).toEqual([0, 99_998, 99_999]);
  expect([await built(page), await page.getByRole('tab').count()]).toEqual([5, 25]);
  await inWorker(page, () => index.swiper.changeIndex(400));
  await expect.poll(across).toEqual(['row 400', 'row 401', 'row 402']);
  await page.getByRole('tab', { name: 'Page 404' }).click();
  await expect.poll(across).toEqual(['row 403', 'row 404', 'row 405']);
});

test('a Swiper stays on the page that it fell back to when its last was deleted', async ({ browser }) => {
  const { page } = await open(browser, 'Few');
  await numbers(page).toEqual([2]);
  await inWorker(page, () => index.rows.listener.onDataDelete(2, index.rows.items.pop()));
  await numbers(page).toEqual([1]);
  await inWorker(page, () => index.rows.listener.onDataAdd(2, index.rows.items.push(7)));
  await expect.poll(() => page.getByRole('tab').count()).toBe(3);
  await numbers(page).toEqual([1]);
});

test('a chat opens at its very end, and holds its place when older rows are put on top', async ({ browser }) => {
  const { page } = await open(browser, 'Chat');
  await numbers(page).toContain(23);
  expect((await settled(page)).get(23)).toBe(400 - 20 - ((23 * 7919) % 13) ** 2);
  await inWorker(page, () => index.scroller.scrollEdge(0));
  await numbers(page).toContain(0);
  const top = await settled(page);
  await inWorker(page, () => {
    index.rows.items.unshift(100, 101, 102);
    index.rows.listener.onDatasetChange([{ type: 'add', index: 0, count: 3 }]);
  });
  await page.getByText('row 102').waitFor({ state: 'attached' });
  expect(await settled(page)).toEqual(top);
});

test('an animated scroll arrives, although rows of other sizes are built on the way', async ({ browser }) => {
  const { page } = await open(browser, 'Uneven');
  await settled(page);
  for (const yOffset of [9000, 0]) {
    await inWorker(page, (yOffset) => index.scroller.scrollTo({ xOffset: 0, yOffset, animation: true }), yOffset);
    await expect
      .poll(() => inWorker(page, () => index.scroller.currentOffset().yOffset), { timeout: 15_000 })
      .toBe(yOffset);
  }
});

test('the length of the content stays the same from jump to jump, as a dragged thumb needs', async ({ browser }) => {
  const { page } = await open(browser, 'Uneven');
  const lengths = new Set();
  for (let jump = 0; jump < 4; jump++) {
    await scrollBy(page, 1e6);
    await settled(page);
    lengths.add(await page.locator('[data-id=view]').evaluate((view) => view.scrollHeight));
  }
  expect(lengths.size).toBe(1);
});

test('onAppear follows rows that change places, and reused ones that get other items', async ({ browser }) => {
  const { page } = await open(browser, 'Reused');
  const shown = () => expect.poll(() => inWorker(page, () => [...index.shown].sort((a, b) => a - b)));
  await shown().toEqual(range(0, 8));
  await inWorker(page, () => index.rows.listener.onDataReloaded(index.rows.items.reverse()));
  await shown().toEqual(range(4, 12));
  await inWorker(
    page,
    (items) => index.rows.listener.onDataReloaded(index.rows.items.splice(0, 12, ...items)),
    range(50, 62),
  );
  await shown().toEqual(range(50, 58));
});

test('a list in a Scroll fills when what is above it shrinks', async ({ browser }) => {
  const { page } = await open(browser, 'Below');
  await expect.poll(() => built(page)).toBe(0);
  await settled(page);
  await inWorker(page, () => Object.assign(index, { above: 100 }).above);
  await numbers(page).toEqual(range(0, 6));
});

test('the end is reached although images give the rows their size late', async ({ browser }) => {
  const { page } = await open(browser, 'Photos');
  const body = '<svg xmlns="http://www.w3.org/2000/svg" width="100" height="184"/>';
  let release = (_?) => {};
  const released = new Promise((resolve) => {
    release = resolve;
  });
  await page.route('**/photos/*', (route) =>
    released.then(() => route.fulfill({ contentType: 'image/svg+xml', body })),
  );
  await inWorker(page, () => [index.rows.items.push(...Array(1000).keys()), index.rows.listener.onDataReloaded()]);
  await inWorker(page, () => index.scroller.scrollEdge(2));
  await numbers(page).toContain(999);
  release();
  await numbers(page).toEqual([998, 999]);
});

test('a drag turns only the innermost Swiper that can turn, and none if a control owns it', async ({ browser }) => {
  const { page, text, see } = await open(browser, 'Drags');
  const dragLeft = async (target) => {
    const { y, height } = await target.boundingBox();
    await page.mouse.move(330, y + height / 3);
    await page.mouse.down();
    await page.mouse.move(100, y + height / 3, { steps: 3 });
    await page.mouse.up();
  };
  await dragLeft(page.getByRole('slider'));
  await dragLeft(page.getByRole('textbox'));
  await dragLeft(text('inner 0'));
  await see('inner 1');
  expect(await text('second').count()).toBe(0);
  await dragLeft(text('inner 1'));
  await see('page 1');
});
