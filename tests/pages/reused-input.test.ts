/** What the user has done to a reusable component never reaches the item that it shows next. */

import { expect, test } from 'vitest';
import { keyboardOf, openDelayed } from './support/delayed.ts';

const KINDS = {
  V1: '@Reusable @Component struct Cell { @Prop n: number',
  'frozen V1': '@Reusable @Component({ freezeWhenInactive: true }) struct Cell { @Prop n: number',
  V2: '@ReusableV2 @ComponentV2 struct Cell { @Param n: number = 0',
};

const openCell = (head: string, content: string) =>
  openDelayed(
    '@State rows: number[] = [1]',
    'ForEach(this.rows, (n) => { Cell({ n }) }, (n) => `${n}`)',
    `${head}\n build() { ${content} } }`,
  );

test.each(Object.keys(KINDS))('%s: a second click on a row that has gone is dropped', async (kind) => {
  const window = await openCell(
    KINDS[kind],
    "Button('Drop').onClick(() => { log(this.n); made[0].rows = [this.n + 1] })",
  );
  window.find('button').click();
  window.find('button').click();
  await window.settle();
  expect(window.takeLog()).toEqual(['1']);
  window.find('button').click();
  await window.settle();
  expect(window.takeLog()).toEqual(['2']);
});

test.each(Object.keys(KINDS))('%s: a field shows its text again, and drops keys for the last item', async (kind) => {
  const window = await openCell(
    KINDS[kind],
    "TextInput({ text: '' }).onChange((text) => log(this.n + text)).onSubmit(() => log('submit'))",
  );
  const field = window.find('input');
  keyboardOf(field)('a⌫b');
  await window.settle();
  window.app.rows = [2];
  keyboardOf(field)('c⏎');
  await window.settle();
  expect([window.find('input'), field.value, window.takeLog()]).toEqual([field, '', ['1a', '1', '1b']]);
  keyboardOf(field)('d');
  await window.settle();
  expect([field.value, window.takeLog()]).toEqual(['d', ['2d']]);
});

test.each(Object.keys(KINDS))('%s: a control shows its value again, and drops a late choice', async (kind) => {
  const window = await openCell(KINDS[kind], 'Checkbox().select(false).onChange(() => log(this.n))');
  const box = window.find('input');
  box.click();
  await window.settle();
  window.app.rows = [2];
  await window.settle();
  expect([box.checked, window.takeLog()]).toEqual([false, ['1']]);
  window.app.rows = [3];
  window.tick();
  box.click();
  await window.settle();
  expect([box.checked, window.takeLog()]).toEqual([false, []]);
});
