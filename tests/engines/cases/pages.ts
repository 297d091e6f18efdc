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
