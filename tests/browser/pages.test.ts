import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject } from 'vitest';
import { test } from './support/browser.ts';

async function tabWithDesks(browser, ...parameters) {
  const tab = await browser.open();
  await tab.run(async ({ start }) => void (await start({ container: document.querySelector('#windows') })));
  const desks = [];
  for (const each of parameters) {
    const desk = tab.page.locator(`[data-instance="${(await tab.start('Desk', each)).id}"]`);
    await desk.getByText('go').waitFor();
    desks.push(desk);
  }
  return [tab, ...desks];
}

const press = (desk, name) => desk.getByRole('button', { name, exact: true }).first().click();

test('windows share state, keep their own context and stack under one key, and have Back and Close', async ({
  browser,
}) => {
  const [tab, a, b, c] = await tabWithDesks(browser, {}, { staysOnce: true }, { endsOnBack: true });
  await press(a, 'count 0');
  await press(b, 'count 1');
  await press(a, 'go');
  await a.getByText('far away').waitFor();
  expect(await b.getByText('count 2').isVisible()).toBe(true);

  await press(a, 'Back');
  await a.getByText('count 2').waitFor();
  await press(a, 'Back');
  await expect.poll(() => b.getAttribute('data-foreground')).toBe('');
  await press(c, 'Back');
  await c.waitFor({ state: 'detached' });
  await press(a, 'end');
  await a.waitFor({ state: 'detached' });
  await press(b, 'Close');
  await tab.run(({ AppStorage, when }) => when(() => AppStorage.get('asked') === 1));
  await press(b, 'count 2');
  await b.getByText('count 3').waitFor();
  await press(b, 'Close');
  await expect.poll(() => tab.run(({ app }) => app.abilities().length)).toBe(0);
  expect([await tab.page.locator('#windows').innerHTML(), tab.errors]).toEqual(['', []]);
});

test('an ability that throws says so in its own window, and one that spins holds up no other', async ({ browser }) => {
  const [tab, a, b] = await tabWithDesks(browser, {}, {});
  await press(a, 'throw');
  await press(a, 'throw later');
  await expect
    .poll(() => a.getByRole('alert').locator('p').allInnerTexts())
    .toEqual(['from a timer', "Button's onClick in Index threw: from a handler"]);
  await press(a, 'count 0');
  await b.getByText('count 1').waitFor();
  await press(a, 'spin');
  await press(b, 'count 1');
  await b.getByText('count 2').waitFor();
  expect(await b.getByRole('alert').count()).toBe(0);

  await expect(tab.start('Desk', { fails: true })).rejects.toThrow(/no <b>start/);
  const failed = tab.page.locator('[data-ability="Desk"]').nth(2);
  expect(await failed.getByRole('alert').innerText()).toContain('no <b>start</b>');
  await press(failed, 'Close');
  await failed.waitFor({ state: 'detached' });
});

test('an app with no pages fetches none of their code', async ({ browser }) => {
  const fetched = [];
  const tab = await browser.open((page) => page.context().on('request', (request) => fetched.push(request.url())));
  const codeAt = (url) => readFileSync(join(inject('appFolder'), 'dist', url.slice(browser.url.length)), 'utf8');
  const hasPagesCode = () =>
    fetched.some((url) => url.endsWith('.js') && /ark-window|NavDestination/.test(codeAt(url)));
  await tab.run(async ({ start }) => void (await start({ container: document.querySelector('#windows') })));
  await tab.start('Singleton');
  expect(hasPagesCode()).toBe(false);
  await tab.start('Desk');
  await expect.poll(hasPagesCode).toBe(true);
});
