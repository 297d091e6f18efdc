import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'vite';
import { expect, inject, onTestFinished } from 'vitest';
import { serve, test } from '../browser/support/browser.ts';
import { hubCopy, killHub } from '../browser/support/hubs.ts';
import { inspectorIn, loseUpdate, mount } from '../browser/support/inspector.ts';
import { navigateAway, WITH_PAGE_CACHE } from '../browser/support/page-states.ts';
import { addOne, problems, read, save, startedTab, write } from '../browser/support/steps.ts';
import { arkstage, devServer, INDEX, page, projectWith } from '../support/projects.ts';

const installed = (path = '') => join(inject('appFolder'), 'node_modules/arkstage', path);

async function inspectedTab(browser, options?) {
  const tab = await startedTab(browser, options);
  await tab.run(mount);
  return [tab, inspectorIn(tab)];
}

async function writeOneByOne({ AppStorage, synced }, [key, count]) {
  for (let n = 1; n <= count; n++) {
    AppStorage.setOrCreate(key, n);
    await (n % 100 ? undefined : synced());
  }
}

test('a burst leaves the last 5,000 changes, of which only those in view are drawn', async ({ browser }) => {
  const [tab, inspector] = await inspectedTab(browser);
  const abilities = [await tab.start(), await tab.start()];
  await tab.run(write, { count: 0 });
  await loseUpdate(tab, abilities[0]);

  await Promise.all(abilities.map((ability, n) => ability.run(writeOneByOne, [`key${n}`, 15_000])));

  await expect.poll(inspector.counts).toEqual(['last 5,000 of 30,004 changes', '1 lost update']);
  expect(await inspector.rows()).toEqual(expect.arrayContaining(['key0 15000 memory only', 'key1 15000 memory only']));
  expect(await inspector.panel.getByRole('option').count()).toBeLessThan(100);
  await inspector.panel.getByRole('option', { name: /^30004\./ }).waitFor();
  await inspector.panel.getByRole('listbox').press('Home');
  await tab.page.keyboard.press('ArrowRight');
  expect(await inspector.details()).toMatch(/^25,006\. Write by Multiton/);
  expect(await inspector.panel.getByRole('option', { selected: true }).getAttribute('aria-label')).toMatch(/^25006\./);
});

test('large changes are cut short, and count against the size of the history', async ({ browser }) => {
  const [tab, inspector] = await inspectedTab(browser);

  await tab.run(async ({ AppStorage, synced }) => {
    for (let round = 0; round < 1000; round++) {
      for (let n = 0; n < 20; n++) AppStorage.setOrCreate('k'.repeat(1000) + n, round);
      await synced();
    }
  });

  await expect.poll(inspector.counts).toEqual(['last 553 of 1,000 changes', '0 lost updates']);
  expect(await inspector.details()).toMatch(/k…k+11"\] = 999\s+and 8 more$/);
});

test('the timeline can be paused, searched for lost updates and cleared', async ({ browser }) => {
  const [tab, inspector] = await inspectedTab(browser);
  const ability = await tab.start();
  await tab.run(write, { count: 0 });
  await loseUpdate(tab, ability);
  await inspector.press('Pause');
  await ability.run(writeOneByOne, ['other', 200]);
  await expect.poll(inspector.rows).toContain('other 200 memory only');
  expect(await inspector.counts()).toEqual(['4 changes', '1 lost update']);

  await inspector.press('Resume');
  expect(await inspector.counts()).toEqual(['204 changes', '1 lost update']);
  await inspector.press('Previous lost update');
  expect(await inspector.details()).toMatch(/^4\. Write by Multiton #1.*Lost update/s);
  const overwritten = inspector.panel.getByRole('option').filter({ has: tab.page.locator('.victim') });
  expect(await overwritten.getAttribute('aria-label')).toBe('3. write: AppStorage["count"] = 10');

  await inspector.press('Clear');
  expect([await inspector.counts(), await inspector.details()]).toEqual([
    ['0 changes', '0 lost updates'],
    'No changes yet.',
  ]);
});

test('a change keeps the path and the value that it had at the time', async ({ browser }) => {
  const [tab, inspector] = await inspectedTab(browser);

  await tab.run(async ({ AppStorage, synced }) => {
    AppStorage.setOrCreate('list', [{ n: 1 }]);
    const [list, item] = [AppStorage.get('list'), AppStorage.get('list')[0]];
    for (const step of [() => item.n++, () => list.unshift(0), () => item.n++, () => AppStorage.delete('list')]) {
      await synced();
      step();
    }
  });

  await expect
    .poll(() => inspector.marks('Page'))
    .toEqual([
      '1. write: AppStorage["list"] = [{n: 1}]',
      '2. write: AppStorage["list"][0].n = 2',
      '3. write: AppStorage["list"] gains 0',
      '4. write: AppStorage["list"][1].n = 3',
      '5. write: AppStorage["list"] is deleted',
    ]);
});

test('100,000 keys and items are reached through ranges and the filter', async ({ browser }) => {
  const [tab, inspector] = await inspectedTab(browser);
  await tab.run(({ AppStorage }) => {
    const items = Array.from({ length: 100_000 }, (_, n) => `item${n}`);
    AppStorage.setOrCreate('list', items);
    for (let n = 1; n < 100_000; n++) AppStorage.setOrCreate(`key${n}`, n);
  });

  await inspector.open('[90,000 … 99,999]', '[99,900 … 99,999]');
  await inspector.edit('AppStorage["key99999"]', '-1');
  expect(await tab.run(read, ['key99999'])).toEqual([-1]);
  await inspector.open('list');
  expect((await inspector.rows()).length).toBeLessThan(500);

  await inspector.panel.getByRole('searchbox').fill('54321');
  expect((await inspector.rows()).slice(0, 4)).toEqual([
    'AppStorage 2 of 100,000 keys',
    expect.stringMatching(/^list \(100,000\) \["item0"/),
    '54321 "item54321"',
    'key54321 54321 memory only',
  ]);
});

test('every kind of value is shown, and can be edited at any depth', async ({ browser }) => {
  const [tab, inspector] = await inspectedTab(browser);
  await tab.run(async ({ AppStorage, loadModels }) => {
    const { Point } = await loadModels();
    const all = {
      map: new Map([[1, 'a']]),
      set: new Set(['x']),
      at: new Date(0),
      point: new Point(),
      plain: { a: [1] },
    };
    AppStorage.setOrCreate('all', Object.assign(all, { self: all }));
  });
  await inspector.open('all', 'map', 'set', 'point');
  expect((await inspector.rows()).slice(2, -2)).toEqual([
    'map (1) Map {1: "a"}',
    '1 "a"',
    'set (1) Set {"x"}',
    '• "x"',
    'at Date(1970-01-01T00:00:00.000Z)',
    'point geometry.Point {x: 3, y: 4}',
    'x 3',
    'y 4',
    'plain {a: [1]}',
    expect.stringMatching(/^self .* circular$/),
  ]);

  await inspector.press('Edit AppStorage["all"].point');
  expect(await inspector.input.inputValue()).toBe('');
  await inspector.press('Edit AppStorage["all"].plain');
  expect(JSON.parse(await inspector.input.inputValue())).toEqual({ a: [1] });
  const edits = {
    '.map.get(1)': '5n',
    '.set.<member>': '"§y"',
    '.at': 'Date("2030-01-31T12:00:00Z")',
    '.point.x': '0',
    '.plain': '{ "b": [null] }',
  };
  for (const [path, text] of Object.entries(edits)) await inspector.edit(`AppStorage["all"]${path}`, text);

  const after = await tab.run(({ AppStorage }) => {
    const { map, set, at, point, plain } = AppStorage.get('all');
    return [map.get(1), [...set], at.toJSON(), point.length, JSON.stringify(plain)];
  });
  expect(after).toEqual([5n, ['§y'], '2030-01-31T12:00:00.000Z', 4, '{"b":[null]}']);
  await inspector.edit('AppStorage["all"]', '5n');
  expect(await inspector.panel.getByRole('alert').textContent()).toMatch(/cannot hold a bigint/);
});

test('by keyboard, an edit follows its item as the array changes, and is refused once that has gone', async ({
  browser,
}) => {
  const [tab, inspector] = await inspectedTab(browser);
  await tab.run(write, { list: ['a', 'b'] });
  await inspector.row('list').waitFor();
  const press = async (...keys) => {
    for (const key of keys) await tab.page.keyboard.press(key);
  };

  await inspector.panel.getByRole('searchbox').focus();
  await press('Tab', 'ArrowDown', 'ArrowRight', 'ArrowRight', 'Enter', '7');
  await tab.run(({ AppStorage }) => void AppStorage.get('list').unshift('new'));
  await press('Enter');
  await expect.poll(inspector.rows).toContain('list (3) ["new", 7, "b"] memory only');

  await press('Enter', '8');
  await tab.run(({ AppStorage }) => void AppStorage.get('list').shift());
  await press('Enter');
  expect(await inspector.panel.getByRole('alert').textContent()).toMatch(/no longer there/);
  expect(await inspector.input.inputValue()).toBe('8');
  await press('Escape', 'ArrowLeft', 'ArrowLeft');
  expect((await inspector.rows()).slice(1, -2)).toEqual(['list (2) [7, "b"] memory only']);
});

test("another tab's contexts get lanes, and names once it has an inspector too", async ({ browser }) => {
  const [tab, inspector] = await inspectedTab(browser);
  const other = await browser.tab();
  await expect.poll(inspector.contexts).toEqual(['Page running', 'Context #1 running, other tab']);
  const ability = await other.start();
  await tab.run(write, { count: 0 });
  await loseUpdate(tab, ability);
  await expect.poll(() => inspector.marks('Context #2')).toContain('4. lost update: AppStorage["count"] = 1');

  await other.run(mount);
  await expect.poll(inspector.lanes).toEqual(['Page', 'Tab 2: Page', 'Tab 2: Multiton #1']);
  expect(await inspector.panel.getByRole('button', { name: 'Kill' }).count()).toBe(0);
  await other.page.close();
  await expect.poll(inspector.contexts).toContain('Tab 2: Multiton #1 gone, other tab');
});

test('without Web Locks, contexts of other tabs are known by their changes and their inspectors', async ({
  browser,
}) => {
  const prepare = (page) => page.addInitScript(() => delete Navigator.prototype.locks);
  const [, inspector] = await inspectedTab(browser, { prepare });
  const other = await startedTab(browser, { prepare });
  await other.run(write, { count: 1 });

  await expect.poll(inspector.contexts).toEqual(['Page running', 'Context #1 unknown, other tab']);
  expect(await inspector.status()).toContain('Hub: no-locks');

  await other.run(mount);
  await expect.poll(inspector.contexts).toContain('Tab 2: Page running, other tab');
  await other.run(({ kept }) => kept.unmount());
  await expect.poll(inspector.contexts).toContain('Tab 2: Page unknown, other tab');
});

test('recording goes on through the death of the hub', async ({ browser }) => {
  const [tab, inspector] = await inspectedTab(browser);
  const ability = await tab.start();
  await tab.run(write, { count: 0 });

  await killHub(browser);
  await expect.poll(() => tab.run(({ kept }) => kept.states)).toEqual(['reconnecting', 'connected']);
  await ability.run(addOne);
  await expect.poll(inspector.details).toMatch(/Transaction by Multiton #1.*may have missed/s);
  await loseUpdate(tab, ability);

  await expect.poll(inspector.counts).toEqual(['5 changes', '1 lost update']);
  expect([tab.errors, await tab.run(problems)]).toEqual([[], []]);
});

test('a page with an inspector returns from the back/forward cache, and finds lost updates again', async ({
  browser,
}) => {
  browser.options = WITH_PAGE_CACHE;
  const [, witness] = await inspectedTab(browser);
  const [tab] = await inspectedTab(browser);
  await expect.poll(witness.contexts).toContain('Tab 2: Page running, other tab');

  const goBack = await navigateAway(tab);
  await expect.poll(witness.contexts).toContain('Tab 2: Page gone, other tab');
  expect(await goBack()).toEqual([]);
  const ability = await tab.start();

  // The name can only have come from the entry that the hub had removed.
  await expect.poll(witness.contexts).toContain('Tab 2: Multiton #1 running, other tab');
  await tab.run(write, { count: 0 });
  await loseUpdate(tab, ability);
  const lost = () => tab.run(({ kept }) => kept.holder.firstChild.shadowRoot.querySelector('.lost-count').textContent);
  await expect.poll(lost).toBe('1 lost update');
});

test('a full disk is shown, and still reaches onError', async ({ browser }) => {
  const prepare = async (page) => {
    const session = await page.context().newCDPSession(page);
    await session.send('Storage.overrideQuotaForOrigin', { origin: new URL(browser.url).origin, quotaSize: 500_000 });
  };
  const [tab, inspector] = await inspectedTab(browser, { prepare });

  await tab.run(({ PersistentStorage }) =>
    PersistentStorage.persistProp('noise', Array.from({ length: 50_000 }, () => crypto.randomUUID()).join()),
  );

  await expect.poll(inspector.status).toMatch(/Saving "noise" failed/);
  expect(await tab.run(problems)).toMatchObject([{ code: 9900005 }]);
});

test('without IndexedDB no key is called persisted', async ({ browser }) => {
  const { url } = hubCopy(() => {
    indexedDB.open = () => {
      throw new DOMException('No storage here', 'SecurityError');
    };
  });
  const [tab, inspector] = await inspectedTab(browser, { hubUrl: url });

  await expect(tab.run(save, { count: 1 })).rejects.toThrow('No storage here');

  await expect.poll(inspector.rows).toContain('count 1 storage unavailable');
  expect(await inspector.status()).toContain('nothing is saved');
});

test('two panels share a recording, and a hidden one is not drawn', async ({ browser }) => {
  const [tab, first] = await inspectedTab(browser);
  await tab.run(({ kept }) => void Object.assign(kept, { firstHolder: kept.holder }));
  await tab.run(write, { count: 1 });
  await tab.run(mount);
  await expect.poll(inspectorIn(tab, 1).counts).toEqual(['1 change', '0 lost updates']);
  await expect.poll(first.counts).toEqual(['1 change', '0 lost updates']);

  await tab.run(({ kept }) => kept.firstHolder.toggleAttribute('hidden'));
  await tab.run(write, { count: 2 });
  await expect.poll(inspectorIn(tab).counts).toEqual(['2 changes', '0 lost updates']);
  expect(await tab.page.locator('.change-count').allTextContents()).toEqual(['1 change', '2 changes']);

  await tab.run(({ kept }) => {
    kept.unmount();
    kept.unmount();
    kept.firstHolder.hidden = false;
  });
  await tab.run(write, { count: 3 });
  await expect.poll(first.counts).toEqual(['3 changes', '0 lost updates']);
});

test('after a stop the panel keeps what it had, and leaves the next app alone', async ({ browser }) => {
  const [tab, inspector] = await inspectedTab(browser);
  await (await tab.start()).run(write, { count: 1 });
  await inspector.press('Edit AppStorage["count"]');

  await tab.run(({ app }) => app.stop());
  await tab.run(mount);
  await tab.run(async ({ start }) => void (await start()));
  await tab.run(write, { count: 2 });
  await inspector.press('Apply');

  expect(await inspector.panel.getByRole('alert').textContent()).toMatch(/has been stopped/);
  await expect.poll(inspector.contexts).toEqual(['Page stopped', 'Multiton #1 ended: terminated']);
  expect(await inspector.rows()).toContain('count 1 memory only');
  expect([await tab.run(read, ['count']), tab.errors]).toEqual([[2], []]);
});

test('bad arguments are refused', async ({ browser }) => {
  const failures = await (await browser.tab()).run(async ({ app, failureOf, loadInspector }) => {
    const { mountInspector } = await loadInspector();
    const calls = [[Promise.resolve(app), document.body], [], [app, null], [app, '#panel'], [app, document]];
    return Promise.all(calls.map((args) => failureOf(() => mountInspector(...args))));
  });

  const refusal = (what) => ({ code: 401, message: expect.stringContaining(`The ${what} of mountInspector`) });
  expect(failures).toEqual(['app', 'app', 'element', 'element', 'element'].map(refusal));
});

/** Builds a page with that script against the installed package, and gives its folder. */
async function siteWith(script: string) {
  const root = inject('appFolder');
  const [input, outDir] = [join(root, 'own.html'), join(root, 'own')];
  writeFileSync(input, '<link rel="icon" href="own.html"><body><script type="module" src="./own.js"></script>');
  writeFileSync(join(root, 'own.js'), script);
  onTestFinished(() => rmSync(outDir, { recursive: true }));
  await build({ root, logLevel: 'error', build: { outDir, rolldownOptions: { input } } });
  return outDir;
}

function mentionsInspector(folder: string) {
  const files = readdirSync(folder, { recursive: true }).filter((name) => /\.\w+$/.test(name));
  return files.some((name) => /data-arkstage-(inspector|drawer)/.test(readFileSync(join(folder, name), 'utf8')));
}

test('it works under a strict Content-Security-Policy with Trusted Types', async ({ browser }) => {
  const site = await siteWith(`
    import { AppStorage } from 'arkstage';
    import { startApp } from 'arkstage/host';
    import { mountInspector } from 'arkstage/inspector';
    const hubUrl = trustedTypes.createPolicy('hub', { createScriptURL: (url) => url }).createScriptURL('hub.js');
    mountInspector(await startApp({ bundleName: 'strict', abilities: {}, hubUrl }), document.body);
    AppStorage.setOrCreate('count', 1);`);
  writeFileSync(join(site, 'hub.js'), readFileSync(installed('dist/hub.js')));
  const server = await serve(site, {
    'content-security-policy': "default-src 'self'; require-trusted-types-for 'script'",
  });
  onTestFinished(server.close);
  browser.url = `${server.url}own.html`;
  const tab = await browser.open();
  const inspector = inspectorIn(tab);

  await inspector.edit('AppStorage["count"]', '2');

  await expect.poll(inspector.counts).toEqual(['2 changes', '0 lost updates']);
  expect(await inspector.panel.evaluate((panel) => getComputedStyle(panel).display)).toBe('flex');
  expect([mentionsInspector(site), tab.errors]).toEqual([true, []]);
});

test('neither an app that does not import it nor a built project contains it', async () => {
  const site = await siteWith(
    "import { startApp } from 'arkstage/host'; startApp({ bundleName: 'a', abilities: {} });",
  );
  const { project, out } = projectWith();
  expect(arkstage(['build', project, '--out', out], installed()).status).toBe(0);

  expect([mentionsInspector(site), mentionsInspector(out)]).toEqual([false, false]);
});

test('the dev server has it in a drawer, which records while closed and covers nothing', async ({ browser }) => {
  const { project } = projectWith({ [INDEX]: page("Text('greeting')", "AppStorage.setOrCreate('text', 'greeting')") });
  browser.url = await devServer([installed('dist/cli.js'), 'dev', project]);
  const tab = await browser.open();
  const toggle = tab.page.getByRole('button', { name: 'Inspector' });
  const expectBelowApp = async () => {
    const [app, bar] = [await tab.page.locator('[data-ability]').boundingBox(), await toggle.boundingBox()];
    expect(app.y + app.height).toBeLessThanOrEqual(bar.y);
    expect(await tab.page.evaluate(() => document.documentElement.scrollHeight - innerHeight)).toBe(0);
  };
  await tab.page.getByText('greeting').waitFor();
  expect(await tab.page.locator('[data-arkstage-inspector]').count()).toBe(0);
  await expectBelowApp();

  await toggle.click();
  await expect.poll(() => inspectorIn(tab).marks('Main #1')).toEqual(['1. write: AppStorage["text"] = "greeting"']);
  await expectBelowApp();

  await toggle.click();
  expect([await tab.page.getByText('greeting').count(), tab.errors]).toEqual([1, []]);
});
