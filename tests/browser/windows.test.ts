/** What windows need a real browser for. They are driven by frames, under a strict Content Security Policy. */

import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Browser, chromium, type Page } from 'playwright-core';
import { build } from 'rolldown';
import { afterAll, afterEach, beforeAll, describe, expect, inject, test } from 'vitest';
import { HorizontalAlign, NavigationMode, ScrollAlign, VerticalAlign } from '../../src/ui/enums.ts';
import { children, node, page as pageOf, selector } from '../support/frames.ts';
import { serve } from './support/browser.ts';

const HTML = `<!doctype html><meta http-equiv="Content-Security-Policy" content="default-src 'self'">
<link rel="icon" href="dot.svg"><script src="view.js"></script><body></body>`;
const SVG = `<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8"><script>console.error('ran')</script></svg>`;
const BAR = 40;

const folder = mkdtempSync(join(tmpdir(), 'arkstage-windows-'));
const errors: string[] = [];
let server: Awaited<ReturnType<typeof serve>>;
let browser: Browser;
let page: Page;

beforeAll(async () => {
  await build({
    input: 'tests/support/catalog.ts',
    output: { file: join(folder, 'view.js'), format: 'iife', name: 'ui' },
  });
  writeFileSync(join(folder, 'index.html'), HTML);
  writeFileSync(join(folder, 'dot.svg'), SVG);
  [server, browser] = await Promise.all([serve(folder), chromium.launch({ executablePath: inject('browserPath') })]);
  page = await browser.newPage({ viewport: { width: 1300, height: 900 } });
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (line) => line.type() === 'error' && errors.push(line.text()));
  await page.goto(server.url);
});

afterEach(() => expect(errors.splice(0)).toEqual([]));

afterAll(async () => {
  await browser?.close();
  server?.close();
  rmSync(folder, { recursive: true });
});

/** Opens windows in a new container. The first of them gets the frames. */
async function open(content, { width = '400px', height = `${600 + BAR}px`, windows = 1 } = {}) {
  await page.evaluate(
    ({ windows, ...size }) => {
      for (const view of globalThis.views ?? []) view.dispose();
      const main = document.createElement('main');
      Object.assign(main.style, size);
      document.body.style.margin = '0';
      document.body.replaceChildren(main);
      const host = { send: (input) => inputs.push(input), close() {} };
      globalThis.inputs = [];
      globalThis.views = Array.from({ length: windows }, () => {
        return new ui.WindowView(main.appendChild(document.createElement('section')), host, ui.catalog);
      });
    },
    { width, height, windows },
  );
  await draw(pageOf(content));
}

const draw = (patches, heard?) =>
  page.evaluate(([patches, heard]) => views[0].draw({ patches, heard: heard ?? inputs.length }), [patches, heard]);
const events = () => page.evaluate(() => inputs.map(([, , name, args]) => [name, ...args]));
const names = async () => (await events()).map(([name]) => name);
const find = (each) => page.locator(selector(each));
const box = (each) => find(each).boundingBox();
const rows = (count) => Array.from({ length: count }, () => node('ListItem', { height: 50, width: '100%' }));

describe('windows', () => {
  const boxes = async () => Promise.all((await page.locator('section').all()).map((each) => each.boundingBox()));

  test('fill their container, side by side where there is room and otherwise stacked', async () => {
    await open(node('Text'), { width: '1208px', height: '700px', windows: 2 });
    expect(await boxes()).toEqual([0, 608].map((x) => ({ x, y: 0, width: 600, height: 700 })));
    await open(node('Text'), { width: '480px', height: '808px', windows: 2 });
    expect(await boxes()).toEqual([0, 408].map((y) => ({ x: 0, y, width: 480, height: 400 })));
  });

  test('have a height in a container that has none', async () => {
    const column = node('Column', { height: '100%' });
    await open(column, { height: '' });
    expect(await box(column)).toMatchObject({ height: 600 });
  });
});

describe('layout', () => {
  test('a percentage looks through parents that have no size', async () => {
    const half = () => node('Text', { width: '50%', height: '50%' });
    const [inWindow, inBox] = [half(), half()];
    const sized = node('Column', { width: 100, height: 80, padding: 10 }, node('Row', {}, inBox));
    await open(node('Column', {}, node('Row', {}, inWindow), sized));
    expect(await box(inWindow)).toMatchObject({ width: 200, height: 300 });
    expect(await box(inBox)).toMatchObject({ width: 40, height: 30 });
  });

  test('a full width stays within the padding, borders and margins of parents that have no size', async () => {
    const [field, full, wider] = [node('TextInput'), node('Row', { width: '100%' }), node('Row', { width: '150%' })];
    const placed = node('Text', { args: 'one line', position: { x: 0, y: 0 } });
    const inner = node('Stack', { margin: 5, borderWidth: 5 }, node('Column', {}, field, full));
    await open(node('Column', { padding: 10 }, inner, wider, node('Stack', {}, placed)));
    for (const each of [field, full]) expect(await box(each)).toMatchObject({ x: 20, width: 360 });
    expect(await box(wider)).toMatchObject({ width: 600 });
    expect((await box(placed)).height).toBeLessThan(30);
  });

  test('a position counts from the corner of the parent, and a Line runs between its points', async () => {
    const line = node('Line', {
      position: { x: 30 },
      width: 50,
      height: 20,
      startPoint: [10, 5],
      endPoint: ['100%', 15],
    });
    await open(node('Row', { width: 200, height: 200 }, line));
    expect(await find(line).locator('line').boundingBox()).toMatchObject({ width: expect.closeTo(40, -1) });
    expect(await box(line)).toMatchObject({ x: 30, y: BAR });
  });

  test('a Grid with no height fills its parent, unless that scrolls', async () => {
    const [inStack, inScroll] = [0, 1].map(() =>
      node('Grid', { columnsTemplate: '1fr' }, node('GridItem', { height: 30 })),
    );
    await open(node('Column', {}, node('Stack', { height: 200 }, inStack), node('Scroll', { height: 200 }, inScroll)));
    expect([(await box(inStack)).height, (await box(inScroll)).height]).toEqual([200, 30]);
  });

  test('weights share what is left', async () => {
    const [one, three] = [1, 3].map((layoutWeight) => node('Text', { args: 'x', layoutWeight }));
    await open(node('Row', {}, node('Text', { width: 80 }), one, three));
    expect([(await box(one)).width, (await box(three)).width]).toEqual([80, 240]);
  });

  test('children do not shrink, and those that overflow can be clicked', async () => {
    const buttons = Array.from({ length: 4 }, () => node('Button', { args: 'Go', height: 250, onClick: true }));
    const [column, row] = [node('Column', { height: 100 }, ...buttons), node('Row', { width: '100%', height: '100%' })];
    await open(node('Column', {}, column, row));
    await find(buttons[3]).click();
    expect([(await box(buttons[3])).height, await names()]).toEqual([250, ['onClick']]);
  });

  test('alignRules place a child against the container and its siblings', async () => {
    const rule = (anchor, align) => ({ anchor, align });
    const centre = {
      middle: rule('__container__', HorizontalAlign.Center),
      center: rule('__container__', VerticalAlign.Center),
    };
    const below = { top: rule('a b', VerticalAlign.Bottom), right: rule('a b', HorizontalAlign.End) };
    const second = node('Text', { width: 20, height: 20, alignRules: below });
    await open(
      node('RelativeContainer', {}, node('Text', { id: 'a b', width: 100, height: 100, alignRules: centre }), second),
    );
    expect(await box(second)).toMatchObject({ x: 230, y: BAR + 350 });
  });

  test.each([
    ['400px', NavigationMode.Auto, false],
    ['700px', NavigationMode.Auto, true],
    ['700px', NavigationMode.Stack, false],
    ['400px', NavigationMode.Split, true],
  ])('a Navigation with no size fills %s, and in mode %i its home shows: %s', async (width, mode, isSplit) => {
    const [home, content] = [node('Text', { args: 'home' }), node('Column', { width: '100%', height: '100%' })];
    const navigation = node('Navigation', { mode }, home, node('NavDestination', { hideTitleBar: true }, content));
    await open(node('Column', {}, navigation), { width });
    expect(await find(home).isVisible()).toBe(isSplit);
    expect(await box(content)).toMatchObject({ width: Number.parseInt(width, 10) - (isSplit ? 240 : 0), height: 600 });
  });
});

describe('lists', () => {
  test('ask for more each time that their end is near', async () => {
    const [more, items] = [node('More', { onNear: true }), rows(60)];
    const list = node('List', {}, more);
    await open(list);
    await expect.poll(names).toEqual(['onNear']);
    await draw([...items[0].patches, children(list, items[0], more)]);
    await expect.poll(names).toEqual(['onNear', 'onNear']);
    await draw([...items.slice(1).flatMap((item) => item.patches), children(list, ...items, more)]);
    await page.evaluate(() => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))));
    await draw([['command', list.id, 'scrollToIndex', [55]]]);
    await expect.poll(async () => (await names()).sort()).toEqual(['onNear', 'onNear', 'onNear', 'scrolled']);
  });

  test('scroll to an index, and tell what shows', async () => {
    const list = node('List', { height: 100, onScrollIndex: true, onReachEnd: true }, ...rows(10));
    await open(list);
    await draw([['command', list.id, 'scrollToIndex', [9, false, ScrollAlign.END]]]);
    await expect
      .poll(events)
      .toEqual([
        ['onScrollIndex', 0, 1, 0],
        ['scrolled', { xOffset: 0, yOffset: 400 }, true],
        ['onReachEnd'],
        ['onScrollIndex', 8, 9, 8],
      ]);
  });

  test.each(['with', 'without'])('keep focus and scroll when they move, %s moveBefore', async (how) => {
    const input = node('TextInput');
    const [list, ...others] = [node('List', { height: 100 }, ...rows(4), input), node('Text'), node('Text')];
    const column = node('Column', {}, list, ...others);
    await open(column);
    if (how === 'without') await page.evaluate(() => delete Element.prototype.moveBefore);
    await find(input).focus();
    await find(list).evaluate((element) => element.scrollTo(0, 120));
    await draw([children(column, ...others, list)]);
    expect(await find(list).evaluate((element) => [element.scrollTop, element.matches(':focus-within')])).toEqual([
      120,
      true,
    ]);
  });
});

describe('input', () => {
  test('Tab reaches whatever has onClick, and Enter and Space click it once', async () => {
    await open(node('Column', {}, node('Text', { args: 'a', onClick: true }), node('Button', { onClick: true })));
    await page.getByLabel('Close').focus();
    for (const key of ['Tab', 'Enter', 'Space', 'Tab', 'Enter', 'Space']) await page.keyboard.press(key);
    expect(await names()).toEqual(Array(4).fill('onClick'));
  });

  test('the focus ring of a ListItem shows at the edge of its list, over its content', async () => {
    const content = node('Row', { width: '100%', height: 50, backgroundColor: '#cccccc' });
    await open(node('List', {}, node('ListItem', { onClick: true }, content)));
    const edge = () => page.screenshot({ clip: { x: 0, y: BAR + 20, width: 2, height: 10 } });
    const before = await edge();
    await page.getByLabel('Close').press('Tab');
    expect(before.equals(await edge())).toBe(false);
  });

  test('focus moves into a destination that covers it, and back when that is popped', async () => {
    const [go, inside] = [node('Button', { args: 'Go' }), node('Button', { args: 'Inside' })];
    const [navigation, destination] = [
      node('Navigation', {}, go),
      node('NavDestination', { hideTitleBar: true }, inside),
    ];
    const focused = () => page.evaluate(() => document.activeElement.dataset.id);
    await open(navigation);
    await find(go).focus();
    await draw([...destination.patches, children(navigation, go, destination)]);
    expect(await focused()).toBe(String(destination.id));
    await page.keyboard.press('Tab');
    expect(await focused()).toBe(String(inside.id));
    await draw([children(navigation, go), ['remove', [destination.id, inside.id]]]);
    expect(await focused()).toBe(String(go.id));
  });

  describe('when the focused component goes', () => {
    const focused = () => page.evaluate(() => Number(document.activeElement.dataset.id));

    async function openList() {
      const buttons = ['a', 'b', 'c'].map((args) => node('Button', { args }));
      const items = buttons.map((button) => node('ListItem', {}, button));
      const list = node('List', {}, ...items);
      await open(list);
      const remove = (index, ...left) =>
        draw([children(list, ...left.map((each) => items[each])), ['remove', [items[index].id, buttons[index].id]]]);
      return { buttons, items, list, remove };
    }

    test('the focus passes to the next item, else the one before, else their parent', async () => {
      const { buttons, items, list, remove } = await openList();
      await find(buttons[0]).press('Tab');
      await remove(1, 0, 2);
      expect(await focused()).toBe(items[2].id);
      await page.keyboard.press('Tab');
      expect([await focused(), await find(items[2]).getAttribute('tabindex')]).toEqual([buttons[2].id, null]);
      await remove(2, 0);
      expect(await focused()).toBe(items[0].id);
      await remove(0);
      expect(await focused()).toBe(list.id);
    });

    test('the focus passes over a disabled neighbour', async () => {
      const buttons = [true, true, false].map((enabled) => node('Button', { args: 'a', enabled }));
      const column = node('Column', {}, ...buttons);
      await open(column);
      await find(buttons[0]).press('Tab');
      await draw([children(column, buttons[0], buttons[2]), ['remove', [buttons[1].id]]]);
      expect([await focused(), await find(buttons[2]).getAttribute('tabindex')]).toEqual([buttons[0].id, null]);
    });

    test('after a click, nothing else takes the focus', async () => {
      const { buttons, remove } = await openList();
      await find(buttons[1]).click();
      await remove(1, 0, 2);
      expect(await page.locator(':focus').count()).toBe(0);
    });
  });
});

test('an image runs no script, and no string leaves its property', async () => {
  const script = node('Image', { args: "javascript:console.error('ran')" });
  const text = node('Text', { backgroundImage: 'dot.svg#"), url("other.svg', fontFamily: 'a"; color: red; x: "' });
  await open(node('Column', {}, script, text, node('Image', { args: 'dot.svg', onComplete: true })));
  await expect.poll(events).toMatchObject([['onComplete', { width: 8, height: 8 }]]);
  expect(await find(script).getAttribute('src')).toBeNull();
  const [properties, image] = await find(text).evaluate(({ style }) => [[...style], style.backgroundImage]);
  expect(properties).toEqual(['background-image', 'font-family', 'anchor-name']);
  expect(image.match(/url\("/g)).toHaveLength(1);
});
