import { expect } from 'vitest';
import { test } from '../support/test.ts';

const shownText = (tab) => tab.run(() => document.querySelector('[data-ability="Desk"]').textContent);
const click = (tab, label) =>
  tab.run(
    (_, label) => [...document.querySelectorAll('button')].find(({ textContent }) => textContent === label).click(),
    label,
  );

test('an ArkTS page draws, shares its state with another tab, takes typing and navigates', async ({ app }) => {
  const [tab, other] = [await app.tab(), await app.tab()];
  for (const each of [tab, other]) {
    await each.run(async ({ app }) => void (await app.startAbility({ abilityName: 'Desk' })));
    await expect.poll(() => shownText(each)).toContain('count 0');
  }
  await click(other, 'count 0');
  await expect.poll(() => shownText(tab)).toContain('count 1');

  await other.run(() => {
    const field = Object.assign(document.querySelector('input'), { value: '世界' });
    field.dispatchEvent(new InputEvent('input', { bubbles: true }));
  });
  await expect.poll(() => shownText(other)).toContain('hello 世界');
  await click(other, 'go');
  await expect.poll(() => shownText(other)).toContain('far away');
  expect(await other.run(() => document.querySelector('input').checkVisibility())).toBe(false);
});

test('a lazy list opens at a row, moves as far as it is scrolled, and reaches its end', async ({ app }) => {
  const tab = await app.tab();
  await tab.run(
    async ({ app }) => void (await app.startAbility({ abilityName: 'Desk', parameters: { page: 'pages/Rows' } })),
  );
  const topOf = (row) =>
    tab.run((_, row) => {
      const item = [...document.querySelectorAll('[role=listitem]')].find(
        ({ textContent }) => textContent === `${row}`,
      );
      return item
        ? Math.round(item.getBoundingClientRect().top - item.parentElement.getBoundingClientRect().top)
        : null;
    }, row);
  const scrollBy = (distance) => tab.run((_, by) => document.querySelector('[role=list]').scrollBy(0, by), distance);
  await expect.poll(() => topOf(50_000)).toBe(0);
  for (let row = 49_999; row > 49_980; row--) {
    await expect.poll(() => topOf(row - 1)).not.toBeNull();
    await scrollBy(-(44 + (row % 7) * 15));
    await expect.poll(() => topOf(row)).toBe(0);
  }
  await scrollBy(1e8);
  await expect.poll(() => topOf(99_999)).toBe(300 - (40 + (99_999 % 7) * 15));
  expect(await tab.run(() => document.querySelectorAll('[role=listitem]').length)).toBeLessThan(30);
});
