/** Sizes and places that ArkUI's reference gives. Each case is drawn in a parent of 300 by 200. */

import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { pageV1 } from '../pages/support/sources.ts';
import { siteWith } from './support/pages.ts';

/** A name, the code, and the box that the component marked `IT` has: width and height, then perhaps x and y. */
type Case = [name: string, code: string, box: number[]];

const IT = ".id('it')";
const BOX = 'Row().width(40).height(30)';
const FULL = "Row().width('100%').height('100%')";
const DOWN = '{ direction: FlexDirection.Column }';
const SIDEWAYS = '.listDirection(Axis.Horizontal)';
const TABLE = ".rowsTemplate('1fr 1fr 1fr 1fr').columnsTemplate('1fr 1fr 1fr')";
const COLUMNS = ".columnsTemplate('1fr 1fr 1fr')";
const ROWS = ".rowsTemplate('1fr 1fr 1fr 1fr')";

const times = (count: number, code: string) => `${code};`.repeat(count);
const row = `ListItem() { ${BOX} }`;
const cell = `GridItem() { ${BOX} }`;
const tab = `TabContent() { ${BOX} }.tabBar('a')`;

const defaults: Case[] = [
  ['Column', `Column() { ${times(2, BOX)} }${IT}`, [40, 60]],
  ['Row', `Row() { ${times(2, BOX)} }${IT}`, [80, 30]],
  ['Stack', `Stack() { ${times(2, BOX)} }${IT}`, [40, 30]],
  ['Column with a weight', `Column() { ${BOX}.layoutWeight(1) }${IT}`, [40, 200]],
  ['Row with a weight', `Row() { ${BOX}.layoutWeight(1) }${IT}`, [300, 30]],
  ['RelativeContainer', `RelativeContainer() { ${BOX} }${IT}`, [300, 200]],
  ['Scroll', `Scroll() { ${BOX} }${IT}`, [40, 30]],
  ['long Scroll', `Scroll() { ${BOX}.height(900) }.scrollBar(BarState.Off)${IT}`, [40, 200]],
  ['List', `List() { ${times(2, row)} }${IT}`, [300, 60]],
  ['long List', `List() { ${times(9, row)} }${IT}`, [300, 200]],
  ['horizontal List', `List() { ${times(2, row)} }${SIDEWAYS}${IT}`, [80, 200]],
  ['long horizontal List', `List() { ${times(9, row)} }${SIDEWAYS}${IT}`, [300, 200]],
  ['horizontal List in a Scroll', `Scroll() { List() { ${row} }${SIDEWAYS}${IT} }`, [40, 30]],
  ['List in a horizontal List', `List() { ListItem() { List() { ${times(9, row)} }${IT} } }${SIDEWAYS}`, [300, 200]],
  ['ListItem', `List() { ${row}${IT} }`, [40, 30]],
  ['ListItemGroup', `List() { ListItemGroup() { ${times(2, row)} }${IT} }`, [300, 60]],
  ['ListItemGroup with a size', `List() { ListItemGroup() { ${row} }.width(90).height(90)${IT} }`, [90, 30]],
  ['Grid with columns', `Grid() { ${cell} }${COLUMNS}${IT}`, [300, 200]],
  ['Grid with rows', `Grid() { ${cell} }${ROWS}${IT}`, [300, 200]],
  ['GridItem with columns', `Grid() { ${cell}${IT} }${COLUMNS}`, [100, 30]],
  ['GridItem with rows', `Grid() { ${cell}${IT} }${ROWS}`, [40, 50]],
  ['GridItem with both', `Grid() { ${cell}${IT} }${TABLE}`, [100, 50]],
  ['percentage in a cell', `Grid() { GridItem() { Column() { ${FULL}${IT} } } }${TABLE}`, [100, 50]],
  ['WaterFlow', `WaterFlow() { FlowItem() { ${BOX} } }${COLUMNS}${IT}`, [300, 200]],
  ['Tabs', `Tabs() { ${tab} }${IT}`, [300, 200]],
  ['Tabs with an auto height', `Tabs() { ${tab} }.height('auto')${IT}`, [300, 86]],
  ['vertical Tabs with an auto width', `Tabs() { ${tab} }.vertical(true).width('auto')${IT}`, [136, 200]],
  ['TabContent', `Tabs() { ${tab}${IT} }`, [300, 144]],
  ['TabContent with a size', `Tabs() { TabContent() { ${FULL}${IT} }.width(50).height('100%') }`, [300, 144]],
  ['Navigation', `Navigation() { ${BOX} }${IT}`, [300, 200]],
  ['NavDestination', `NavDestination() { ${BOX} }${IT}`, [300, 200]],
  ['Divider', `Divider()${IT}`, [300, 1]],
  ['vertical Divider', `Row() { Divider().vertical(true)${IT} }.height(70)`, [1, 70]],
  [
    'percentage margin under a parent with no size',
    `Stack() { ${BOX}.margin({ left: '10%', top: '5%' }) }${IT}`,
    [70, 45],
  ],
  ['percentage padding under a parent with no size', `Stack() { Row() { ${BOX} }.padding('10%')${IT} }`, [100, 90]],
  ['percentage width and margins', `Stack() { ${BOX}.width('90%').margin('5%')${IT} }`, [270, 30]],
  ['Blank', `Row() { ${BOX}; Blank()${IT} }.width('100%')`, [260, 30]],
  ['Blank in a Row with no width', `Row() { ${BOX}; Blank(10)${IT} }`, [10, 30]],
  ['Blank with a width', `Row() { ${BOX}; Blank().width(20)${IT} }.width('100%')`, [20, 30]],
  ['Blank with a height below its minimum', `Column() { ${BOX}; Blank(25).height(20)${IT} }.height(99)`, [40, 25]],
  ['Column with a Blank', `Column() { ${BOX}; Blank().height(20) }${IT}`, [40, 50]],
];

const flexes: Case[] = [
  ['row', `Flex() { ${BOX} }${IT}`, [300, 30]],
  ['column', `Flex(${DOWN}) { ${BOX} }${IT}`, [40, 200]],
  ['column under a parent with no size', `Stack() { Flex(${DOWN}) { ${BOX} }${IT} }`, [40, 200]],
  [
    'column that wraps',
    `Flex({ direction: FlexDirection.Column, wrap: FlexWrap.Wrap }) { ${times(7, BOX)}; ${BOX}${IT} }`,
    [40, 30, 40, 30],
  ],
  ['auto row', `Flex() { ${BOX} }.width('auto')${IT}`, [40, 30]],
  ['auto column', `Flex(${DOWN}) { ${BOX} }.size({ height: 'auto' })${IT}`, [40, 30]],
  ['auto, then a width', `Flex() { ${BOX} }.width('auto').width(70)${IT}`, [70, 30]],
  ['empty', `Flex() {}${IT}`, [0, 0]],
  ['with a positioned child', `Flex() { ${BOX}; ${BOX}.position({ x: 0, y: 0 }) }${IT}`, [40, 30]],
  ['column in a List', `List() { ListItem() { Flex(${DOWN}) { ${BOX} }${IT} } }`, [40, 30]],
  ['column in a sized item', `List() { ListItem() { Flex(${DOWN}) { ${BOX} }${IT} }.height(80) }`, [40, 80]],
  ['row in a horizontal List', `List() { ListItem() { Flex() { ${BOX} }${IT} } }${SIDEWAYS}`, [40, 30]],
  ['column in a cell', `Scroll() { Grid() { GridItem() { Flex(${DOWN}) { ${BOX} }${IT} } }${TABLE} }`, [40, 50]],
  ['a long List shrinks', `Flex(${DOWN}) { ${BOX}; List() { ${times(9, row)} }${IT} }`, [300, 170]],
  ['percentage of a weight', `Flex(${DOWN}) { ${BOX}; Stack() { ${FULL}${IT} }.layoutWeight(1) }`, [300, 170]],
];

const withDefaultSize = {
  Grid: `Grid() { ${cell} }${TABLE}`,
  'Grid with columns': `Grid() { ${times(30, cell)} }${COLUMNS}`,
  WaterFlow: `WaterFlow() { FlowItem() { ${BOX} } }${COLUMNS}`,
  List: `List() { ${times(9, row)} }`,
  RelativeContainer: `RelativeContainer() { ${BOX} }`,
  Tabs: `Tabs() { ${tab} }`,
  Navigation: `Navigation() { ${BOX} }`,
  Swiper: `Swiper() { ${FULL} }`,
  Flex: `Flex() { ${BOX}.height(500) }`,
  TextInput: 'TextInput()',
  Slider: 'Slider()',
};

const ratios: Case[] = [
  ...Object.entries(withDefaultSize).flatMap(([name, code]): Case[] => [
    [`${name} by width`, `${code}.width(90).aspectRatio(3)${IT}`, [90, 30]],
    [`${name} by height`, `${code}.aspectRatio(3).height(20)${IT}`, [60, 20]],
    [`${name} by a percentage height`, `${code}.height('25%').aspectRatio(3)${IT}`, [150, 50]],
    [`${name} by neither`, `${code}.aspectRatio(3)${IT}`, [300, 100]],
  ]),
  ['the width wins', `${BOX}.aspectRatio(2)${IT}`, [40, 20]],
  ['too high for its parent', `${FULL}.aspectRatio(1)${IT}`, [200, 200]],
  ['too wide for its parent', `Row().height(200).aspectRatio(3)${IT}`, [300, 100]],
  ['no limit in a Scroll', `Scroll() { ${FULL}.aspectRatio(1)${IT} }.height(99).scrollBar(BarState.Off)`, [300, 300]],
  ['constraintSize wins', `${BOX}.aspectRatio(1).constraintSize({ maxHeight: 10 })${IT}`, [40, 10]],
  ['a ratio that is not positive', `${BOX}.aspectRatio(0)${IT}`, [40, 30]],
  ['by weight', `Row() { Row().layoutWeight(1).aspectRatio(2)${IT}; Row().layoutWeight(2) }`, [100, 50]],
  ['percentage inside', `Stack() { Column() { ${FULL}${IT} } }.width(80).aspectRatio(2)`, [80, 40]],
  ['percentage in a GridItem', `Grid() { GridItem() { ${FULL}${IT} }.aspectRatio(2) }${COLUMNS}`, [100, 50]],
  ['full GridItem', `Grid() { ${cell}.width('100%').aspectRatio(2)${IT} }${COLUMNS}`, [100, 50]],
];

/** A second item, with these attributes. */
const second = (attributes: string, templates: string) => `Grid() { ${cell}; ${cell}${attributes}${IT} }${templates}`;

const cells: Case[] = [
  ['both: rowStart alone', second('.rowStart(2)', TABLE), [100, 50, 100, 0]],
  ['both: rows alone', second('.rowStart(2).rowEnd(3)', TABLE), [100, 100, 100, 0]],
  ['both: columns alone', second('.columnStart(0).columnEnd(1)', TABLE), [200, 50, 100, 0]],
  ['both: a row and a column', second('.rowStart(2).rowEnd(3).columnStart(2)', TABLE), [100, 100, 200, 100]],
  ['both: a cell that is taken', second('.rowStart(0).columnStart(0)', TABLE), [100, 50, 100, 0]],
  ['both: out of bounds', second('.rowStart(4).columnStart(0)', TABLE), [100, 50, 100, 0]],
  ['both: a span that is too long', second('.columnStart(0).columnEnd(8)', TABLE), [200, 50, 100, 0]],
  ['both: an end before the start', second('.rowStart(3).rowEnd(1)', TABLE), [100, 50, 100, 0]],
  [
    'both: after a span',
    `Grid() { ${cell}.rowStart(0).rowEnd(1); ${times(2, cell)} ${cell}${IT} }${TABLE}`,
    [100, 50, 100, 50],
  ],
  ['both: the last that fits', `Grid() { ${times(11, cell)} ${cell}${IT}; ${cell} }${TABLE}`, [100, 50, 200, 150]],
  ['both: one too many', `Grid() { ${times(12, cell)} ${cell}${IT} }${TABLE}`, [0, 0]],
  [
    'both: repeat',
    second('.columnStart(0).columnEnd(8)', `${ROWS}.columnsTemplate('1fr repeat(2, 1fr)')`),
    [200, 50, 100, 0],
  ],
  ['columns: a column', second('.columnStart(2).columnEnd(2)', COLUMNS), [100, 30, 200, 0]],
  ['columns: a column that is taken', second('.columnStart(0).columnEnd(1)', COLUMNS), [200, 30, 0, 30]],
  ['columns: rows only span', second('.rowStart(3).rowEnd(3)', COLUMNS), [100, 30, 100, 0]],
  ['columns: a start alone', second('.columnStart(2)', COLUMNS), [100, 30, 100, 0]],
  ['columns: out of bounds', second('.columnStart(0).columnEnd(3)', COLUMNS), [100, 30, 100, 0]],
  ['rows: some rows', second('.rowStart(2).rowEnd(3)', ROWS), [40, 100, 0, 100]],
  ['rows: columns only span', second('.columnStart(3).columnEnd(3)', ROWS), [40, 50, 0, 50]],
];

const tables = { Defaults: defaults, Flexes: flexes, Ratios: ratios, Cells: cells };

const inParent = ([, code]: Case) =>
  `Stack({ alignContent: Alignment.TopStart }) { ${code} }.width(300).height(200).id('parent')`;

const open = siteWith({
  ...Object.fromEntries(
    Object.entries(tables).map(([name, cases]) => [name, pageV1('', cases.map(inParent).join('\n'))]),
  ),
  Low: pageV1('', inParent(['', `Row() { ${BOX}${IT} }.height('5%')`, []])),
  Crowded: `@Entry @Component struct Crowded { build() {
    Column() { Column() { ${BOX}.height(900) }.height('10%'); ${BOX}.height(900) }.height('100%')
  } }`,
  Changing: pageV1(
    '@State isWide: boolean = false; @State columns: string = "1fr 1fr"',
    `Button('Widen').onClick(() => { this.isWide = true }); Button('Split').onClick(() => { this.columns += ' 1fr' })
     ${inParent(['', `Grid() { ${cell}.columnStart(0).columnEnd(this.isWide ? 1 : 0); ${cell}${IT} }${ROWS}.columnsTemplate(this.columns)`, []])}`,
  ),
});

const boxesIn = (page) =>
  page.locator('[data-id=parent]').evaluateAll((parents) =>
    parents.map((parent) => {
      const [outer, inner] = [parent, parent.querySelector('[data-id=it]')].map((each) => each.getBoundingClientRect());
      return [inner.width, inner.height, inner.x - outer.x, inner.y - outer.y].map(Math.round);
    }),
  );

test.for(Object.keys(tables))('%s have the boxes that the reference gives', async (name, { browser }) => {
  const { page } = await open(browser, name);
  const [cases, boxes] = [tables[name], await boxesIn(page)];
  const drawn = cases.map(([title, , box], index) => `${title}: ${boxes[index].slice(0, box.length)}`);
  expect(drawn).toEqual(cases.map(([title, , box]) => `${title}: ${box}`));
});

test('a GridItem moves when an earlier one, or a template, changes', async ({ browser }) => {
  const { page, press } = await open(browser, 'Changing');
  expect(await boxesIn(page)).toEqual([[150, 50, 150, 0]]);
  await press('Widen');
  await expect.poll(() => boxesIn(page)).toEqual([[150, 50, 0, 50]]);
  await press('Split');
  await expect.poll(() => boxesIn(page)).toEqual([[100, 50, 200, 0]]);
});

test('a child sticks out of a Row that is lower than it', async ({ browser }) => {
  const { page } = await open(browser, 'Low');
  const { x, y, height } = await page.locator('[data-id=it]').boundingBox();
  const idAt = ([x, y]) => document.elementFromPoint(x, y).dataset.id;
  expect(await page.evaluate(idAt, [x + 1, y + height - 1])).toBe('it');
});

test("of the Columns that overflow, only the page's root has a scroll bar", async ({ browser }) => {
  const { page } = await open(browser, 'Crowded');
  const barsOf = (columns) => columns.map((column) => getComputedStyle(column).scrollbarWidth);
  await expect
    .poll(() => page.locator('.ark-Column[data-tall=relative]').evaluateAll(barsOf))
    .toEqual(['thin', 'none']);
});
