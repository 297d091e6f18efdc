import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { pageV1 } from '../pages/support/sources.ts';
import { siteWith } from './support/pages.ts';

const open = siteWith({
  Toasts: `import { promptAction } from '@kit.ArkUI'
    ${pageV1('count: number = 0', "Button('Say').onClick(() => promptAction.showToast({ message: 'toast ' + ++this.count })).width('100%').height(600)")}`,
  Reversed: pageV1(
    '@State rows: number[] = Array.from({ length: 1000 }, (_, index) => index)',
    `Button('Reverse').onClick(() => this.rows.reverse()); Text('first ' + this.rows[0])
     List() {
       ForEach(this.rows, (n) => {
         ListItem() { Scroll() { Text('row ' + n).width(900) }.scrollable(ScrollDirection.Horizontal).id('row' + n) }
       }, (n) => '' + n)
     }.height(400)`,
  ),
});

test('a toast lies over the page without taking its clicks, gives way to the next, and fades out', async ({
  browser,
}) => {
  const { page, press, see } = await open(browser, 'Toasts');
  await press('Say');
  await see('toast 1');
  const { x, y } = await page.getByRole('status').getByText('toast 1').boundingBox();
  await page.evaluate(() => {
    const noteFading = () => {
      globalThis.fading ??= document.querySelector('[data-leaving]')?.getAnimations().length;
    };
    new MutationObserver(noteFading).observe(document.body, { subtree: true, attributes: true });
  });
  await page.mouse.click(x + 30, y + 10);
  await see('toast 2');
  await expect.poll(() => page.getByRole('status').textContent()).toBe('');
  expect(await page.evaluate(() => globalThis.fading)).toBe(1);
});

test('reversing 1,000 rows takes a few layouts, and each row keeps its scroll offset', async ({ browser }) => {
  const { page, press, see } = await open(browser, 'Reversed');
  const devtools = await browser.context.newCDPSession(page);
  const layouts = async () =>
    (await devtools.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'LayoutCount').value;
  await page.locator('[data-id=row3]').evaluate((row) => row.scrollTo(70, 0));
  await devtools.send('Performance.enable');
  const before = await layouts();
  await press('Reverse');
  await see('first 999');
  expect((await layouts()) - before).toBeLessThan(10);
  expect(await page.locator('[data-id=row3]').evaluate((row) => row.scrollLeft)).toBe(70);
});
