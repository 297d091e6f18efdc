/** Edits an app under Vite's dev server. Its view accepts its own updates, as a framework's plugin makes it do. */

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { installedIn } from '../browser/support/installed.ts';
import { devServer } from '../support/projects.ts';

const ACCEPT = 'import.meta.hot.accept();';

const FILES = {
  'vite.config.js': "import { arkstage } from 'arkstage/vite'; export default { plugins: [arkstage()] };",
  'index.html': '<link rel="icon" href="data:,"><script type="module" src="./main.ts"></script>',
  'main.ts': `import { boot } from './boot.ts';
    const app = await boot();
    globalThis.remote = (await app.startAbility({ abilityName: 'Clerk' })).remote;
    await import('./view.ts');
    globalThis.main = 'main-1';
    ${ACCEPT}`,
  'boot.ts': `import { startApp } from 'arkstage/host';
    import worker from './Clerk.ts?ability';
    export const boot = () => startApp({ bundleName: 'org.example.hot', abilities: { Clerk: { worker } } });`,
  'view.ts': `import { AppStorageV2, PersistenceV2 } from 'arkstage';
    import { Cart } from './Cart.ts';
    import { Plain } from './barrel.ts';
    import { both } from './both.ts';
    import { label } from './label.ts';
    import { Speed } from './Speed.ts';
    import { mixed } from './mixed.ts';
    const React = { Component: Object };
    class Panel extends React.Component { render() {} }
    const [cart, plain] = [PersistenceV2.connect(Cart, () => new Cart()), AppStorageV2.connect(Plain, () => new Plain())];
    const speed = AppStorageV2.connect(Speed, () => new Speed());
    globalThis.cart = cart;
    globalThis.view = () => ['view-1', label, both, mixed, cart.describe(), plain.describe(), speed.describe(), new Panel()];
    ${ACCEPT}`,
  'Cart.ts': `import { ObservedV2, Trace } from 'arkstage';
    import { price } from './price.ts';
    import { refused } from './refused.ts';
    @ObservedV2 export class Cart { @Trace count = 0; describe() { return ['cart-1', price(), refused]; } }`,
  'Plain.ts': "export class Plain { describe() { return 'plain-1'; } }",
  'Speed.ts': `import { Component } from './entities.ts';
    export class Speed extends Component { describe() { return 'speed-1'; } }`,
  'entities.ts': 'export class Component {}',
  'barrel.ts': "export * from './Plain.ts';",
  'price.ts': "export const price = () => 'price-1';",
  'refused.ts': "export const refused = 'refused-1'; import.meta.hot.accept(() => import.meta.hot.invalidate());",
  'label.ts': "export const label = 'label-1';",
  'mixed.ts': "export const mixed = 'mixed-1'; import.meta.hot.accept(() => import.meta.hot.invalidate());",
  'both.ts': `export const both = 'both-1'; ${ACCEPT}`,
  'stamp.ts': "export const stamp = 'stamp-1';",
  'Clerk.ts': `import { UIAbility } from 'arkstage';
    import { both } from './both.ts';
    import { stamp } from './stamp.ts';
    export default class extends UIAbility { read() { return ['clerk-1', stamp, 'worker ' + both]; } }`,
};

async function develop(browser, files = {}) {
  const folder = installedIn({ ...FILES, ...files });
  browser.url = await devServer(['node_modules/vite/bin/vite.js'], folder);
  let loads = 0;
  const { page, errors } = await browser.open((opened) => opened.on('domcontentloaded', () => loads++));
  // While the page reloads, there is nothing to read.
  const shown = () => page.evaluate('(async () => String([main, view(), await remote.read()]))()').catch(() => '');
  await expect.poll(shown).toContain('clerk-1');

  /** Raises the number after `word` in the file. Gives how many page loads it took for the new code to run. */
  async function edit(file: string, word: string, expected = `${word}-2`) {
    const [path, before] = [join(folder, file), loads];
    writeFileSync(path, readFileSync(path, 'utf8').replace(`${word}-1`, `${word}-2`));
    await expect.poll(async () => errors[0] ?? (await shown()), { timeout: 20_000 }).toContain(expected);
    return loads - before;
  }
  return { page, errors, edit };
}

test('an edit reloads the page only if an update would leave old code running', async ({ browser }) => {
  const { page, errors, edit } = await develop(browser);
  await page.evaluate('cart.count = 3');
  const loads = {
    view: await edit('view.ts', 'view'),
    helperOfView: await edit('label.ts', 'label'),
    passedOnToView: await edit('mixed.ts', 'mixed'),
    v2Class: await edit('Cart.ts', 'cart'),
    plainClass: await edit('Plain.ts', 'plain'),
    classLikeReacts: await edit('Speed.ts', 'speed'),
    helperOfClass: await edit('price.ts', 'price'),
    passedOnToClass: await edit('refused.ts', 'refused'),
    start: await edit('main.ts', 'main'),
    ability: await edit('Clerk.ts', 'clerk'),
    helperOfAbility: await edit('stamp.ts', 'stamp'),
    helperOfBoth: await edit('both.ts', 'both', 'worker both-2'),
  };
  expect(Object.keys(loads).filter((name) => loads[name] !== 1)).toEqual(['view', 'helperOfView', 'passedOnToView']);
  expect([loads.view, loads.helperOfView, loads.passedOnToView]).toEqual([0, 0, 0]);
  expect([await page.evaluate('cart.count'), errors]).toEqual([3, []]);
});

test('a module that stops its app is updated in place', async ({ browser }) => {
  const main = `${FILES['main.ts']} import.meta.hot.dispose(() => app.stop());`;
  const { errors, edit } = await develop(browser, { 'main.ts': main });
  expect([await edit('main.ts', 'main'), errors]).toEqual([0, []]);
});

test('a second start that no update has caused still rejects', async ({ browser }) => {
  const { page } = await develop(browser);
  expect(await page.evaluate("import('/boot.ts').then(({ boot }) => boot()).catch(({ code }) => code)")).toBe(9900002);
});
