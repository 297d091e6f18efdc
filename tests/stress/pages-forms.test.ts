import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { pageV1 } from '../pages/support/sources.ts';
import { siteWith } from './support/pages.ts';

const BUSY = 'for (const end = Date.now() + 150; Date.now() < end; ) {}';
const entries = (field: string, entry = 'this.text') =>
  pageV1(
    "@State text: string = ''\n @State log: string[] = []",
    `${field}.onSubmit((value) => { ${BUSY} this.log.push(${entry}); this.text = '' }); Text('log ' + this.log.join())`,
  );

const open = siteWith({
  Entries: entries('TextInput({ text: $$this.text }).maxLength(4)'),
  Queries: entries('Search({ value: this.text }).onChange((text) => { this.text = text })', 'value'),
  Shared: pageV1(
    "@StorageLink('text') text: string = 'Hello there'",
    `TextArea({ text: $$this.text }); Text('is ' + this.text)
     Button('Wrap').onClick(() => { this.text = '😀 ' + this.text + ' again' })`,
  ),
  Card: pageV1(
    "@State text: string = ''\n @State refused: string = ''",
    `TextInput({ text: this.text }).inputFilter('[0-9 ]', (refused) => { this.refused += refused })
       .onChange((text) => { this.text = text.replace(/ /g, '').replace(/(.{4})(?=.)/g, '$1 ') })
     Text(this.text + '/' + this.refused)`,
  ),
  Choices: pageV1(
    "@State a: boolean = true\n @State b: boolean = false\n @State colour: string = 'Red'",
    `Radio({ group: 'g', value: 'a' }).checked($$this.a); Radio({ group: 'g', value: 'b' }).checked($$this.b)
     Select([{ value: 'Red' }, { value: 'Blue' }]).value(this.colour).onSelect((_, value) => { this.colour = value })
     Toggle({ type: ToggleType.Switch, isOn: this.a }).onChange((isOn) => { this.a = isOn; this.a = true })
     Button('Set').onClick(() => { this.b = true; this.colour = 'Red' }); Text([this.a, this.b, this.colour].join())`,
  ),
  Dates: pageV1(
    '@State date: Date = new Date(1987, 5, 15)\n @State log: string[] = []\n @State clicks: number = 0',
    `DatePicker({ selected: $$this.date }).onDateChange((date) => { this.log.push(date.toDateString().slice(4)) })
     Button('Done').onClick(() => { this.clicks++ }); Text(this.clicks + ': ' + this.log.join())`,
  ),
});

const stateOf = (field) => field.evaluate((it) => [it.value, it.selectionStart, it.selectionEnd]);

test.for(['Entries', 'Queries'])('%s typed while the handler is busy arrive one by one', async (name, { browser }) => {
  const { page, see } = await open(browser, name);
  await page.locator('input').pressSequentially('milk\nmilk\negg\nmil\nte');
  await see('log milk,milk,egg,mil');
  await expect.poll(() => stateOf(page.locator('input'))).toEqual(['te', 2, 2]);
  await page.keyboard.type('a\n');
  await page.keyboard.press('Control+a');
  await page.keyboard.type('tea\n');
  await see('log milk,milk,egg,mil,tea,tea');
});

test('a composition that starts right after Enter outlasts the clearing', async ({ browser }) => {
  const { page, see } = await open(browser, 'Entries');
  const devtools = await browser.context.newCDPSession(page);
  await page.locator('input').pressSequentially('milk\n');
  await devtools.send('Input.imeSetComposition', { text: 'ni', selectionStart: 2, selectionEnd: 2 });
  await see('log milk');
  await devtools.send('Input.imeSetComposition', { text: 'nihao', selectionStart: 5, selectionEnd: 5 });
  await devtools.send('Input.insertText', { text: '你好' });
  expect(await stateOf(page.locator('input'))).toEqual(['你好', 2, 2]);
  await page.keyboard.press('Enter');
  await see('log milk,你好');
});

test("another tab's edit leaves a selection and a composition on their text", async ({ browser }) => {
  const [{ page, see }, other] = [await open(browser, 'Shared'), await open(browser, 'Shared')];
  const [field, devtools] = [page.locator('textarea'), await browser.context.newCDPSession(page)];
  await field.press('End');
  for (let letter = 0; letter < 5; letter++) await page.keyboard.press('Shift+ArrowLeft');
  await other.press('Wrap');
  await expect.poll(() => stateOf(field)).toEqual(['😀 Hello there again', 9, 14]);
  expect(await field.evaluate((it) => it.selectionDirection)).toBe('backward');
  await devtools.send('Input.imeSetComposition', { text: 'ni', selectionStart: 2, selectionEnd: 2 });
  await other.press('Wrap');
  await see('is 😀 😀 Hello there again again');
  await devtools.send('Input.insertText', { text: '你' });
  await page.keyboard.type('!');
  await other.see('is 😀 😀 Hello 你! again again');
  expect(await stateOf(field)).toEqual(['😀 😀 Hello 你! again again', 14, 14]);
});

test('a filter and a formatter keep the digits in the order of typing', async ({ browser }) => {
  const { page, see } = await open(browser, 'Card');
  await page.locator('input').pressSequentially('1111x11112y2');
  await see('1111 1111 22/xy');
  for (const key of ['Home', ...Array(4).fill('ArrowRight'), ...'345678']) await page.keyboard.press(key);
  await see('1111 3456 7811 1122/xy');
  await expect.poll(() => stateOf(page.locator('input'))).toEqual(['1111 3456 7811 1122', 12, 12]);
});

test('a Radio, a Select and a Toggle agree with their state', async ({ browser }) => {
  const { page, press, see } = await open(browser, 'Choices');
  await page.getByRole('switch').click();
  await page.locator('select').press('ArrowDown');
  await see('true,false,Blue');
  expect(await page.getByRole('switch').isChecked()).toBe(true);
  await press('Set');
  await see('false,true,Red');
  expect(await page.locator('select').inputValue()).toBe('Red');
});

test('a DatePicker stores only the date that was typed', async ({ browser }) => {
  browser.options = { locale: 'en-US' };
  const { page, press, see } = await open(browser, 'Dates');
  const field = page.locator('input');
  const type = async (keys) => {
    await field.click({ position: { x: 22, y: 20 } });
    await page.keyboard.type(keys);
  };
  for (const [index, keys] of ['03041965', '02301987', '0230', '0304198\n'].entries()) {
    await type(keys);
    await press('Done');
    await see(`${index + 1}:`);
    expect(await field.inputValue()).toBe('1987-06-15');
  }
  await type('02292024');
  await see('4: Feb 29 2024');
  await type('11\n');
  await type('12');
  await press('Done');
  await see('5: Feb 29 2024,Nov 29 2024,Dec 29 2024');
  await type('');
  await page.keyboard.press('ArrowDown');
  await see('5: Feb 29 2024,Nov 29 2024,Dec 29 2024,Nov 29 2024');
});
