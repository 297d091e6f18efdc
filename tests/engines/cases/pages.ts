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
  const scrollBy = (distance) =>
    tab.run((_, by) => {
      const list = document.querySelector('[role=list]');
      list.scrollBy(0, by);
      // WebKit's driver opens tabs hidden, and a hidden tab fires no scroll events.
      if (document.hidden) list.dispatchEvent(new Event('scroll'));
    }, distance);
  await expect.poll(() => topOf(50_000)).toBe(0);
  await expect.poll(() => topOf(49_999)).not.toBeNull();
  for (let row = 49_999; row > 49_980; row--) {
    const [before, distance] = [await topOf(row + 1), 44 + (row % 7) * 15];
    await scrollBy(-distance);
    await expect.poll(() => topOf(row - 3)).not.toBeNull();
    // Millions of pixels down, Firefox's positions are no longer exact.
    expect(Math.abs((await topOf(row + 1)) - before - distance)).toBeLessThanOrEqual(1);
  }
  await scrollBy(1e8);
  await expect.poll(async () => Math.abs((await topOf(99_999)) + 40 + (99_999 % 7) * 15 - 300)).toBeLessThanOrEqual(1);
  expect(await tab.run(() => document.querySelectorAll('[role=listitem]').length)).toBeLessThan(30);
});
