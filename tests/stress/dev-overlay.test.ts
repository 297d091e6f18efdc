/** Makes mistakes in a project under `arkstage dev`, and repairs them. */

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject, onTestFinished } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { INDEX, MAIN, MODULE, moduleWith, PAGES, page, projectWith } from '../support/projects.ts';

const FOREIGN = /arkstage-(?!files-)\w+\/|\/project\/|\n\s+at |vite|Failed to fetch|Internal Server/i;
const GOOD = page("Text('sound')");

async function develop(browser, changes) {
  const { project } = projectWith({ [INDEX]: GOOD, ...changes });
  const cli = join(inject('appFolder'), 'node_modules/arkstage/dist/cli.js');
  const server = spawn(process.execPath, [cli, 'dev', project, '--host', '127.0.0.1', '--port', '0'], {
    env: { ...process.env, NO_COLOR: '1' },
  });
  onTestFinished(() => server.kill() && once(server, 'exit'));
  let terminal = '';
  for (const stream of [server.stdout, server.stderr]) stream.on('data', (text) => (terminal += text));
  await expect.poll(() => terminal).toMatch(/http:\S+\n/);
  [browser.url] = /http:\S+/.exec(terminal);
  const tab = await browser.open();
  const overlay = tab.page.getByRole('alertdialog');
  return {
    tab,
    overlay,
    write: (file: string, text: string) => writeFileSync(join(project, file), text),
    timesPrinted: (text: string) => terminal.split(text).length - 1,
    onPrint: (text: string, act: () => void) => server.stderr.on('data', (line) => line.includes(text) && act()),
    async expectFault(file: string, rest: string, marked: string) {
      const message = `${join(project, file)}:${rest}`;
      await overlay.getByText(message).waitFor();
      expect(await overlay.locator('mark').first().textContent()).toBe(marked);
      await expect.poll(() => terminal).toContain(message);
      expect([await tab.page.innerText('body'), terminal].join()).not.toMatch(FOREIGN);
    },
    async expectRepair() {
      await overlay.waitFor({ state: 'detached' });
      await tab.page.locator('main').getByText('sound', { exact: true }).waitFor();
      expect(await overlay.count()).toBe(0);
    },
  };
}

test('a fault shows with its excerpt, and is printed once for all tabs and reloads until an edit', async ({
  browser,
}) => {
  const broken = page("\tText('你好😀').width(1 ¤)").replaceAll('\n', '\r\n');
  const { tab, overlay, write, timesPrinted, expectFault, expectRepair } = await develop(browser, { [INDEX]: broken });
  await expectFault(INDEX, '4:23: Invalid character.', '¤');
  expect(await overlay.locator('pre').innerText()).toContain("4 |   Text('你好😀').width(1 ¤)\n5 | } } }");

  await tab.page.keyboard.press('Escape');
  await overlay.waitFor({ state: 'detached' });
  for (const { page, errors } of [tab, await browser.open()]) {
    await page.reload();
    await page.locator('[data-ability]').getByText('Index.ets:4:23: Invalid character.').waitFor();
    await page.getByRole('alertdialog').waitFor();
    expect(errors.join()).not.toMatch(FOREIGN);
  }
  expect(timesPrinted('Invalid character')).toBe(1);

  write(INDEX, `${broken}\n`);
  await expect.poll(() => timesPrinted('Invalid character')).toBe(2);
  write(INDEX, GOOD);
  await expectRepair();
});

test("a fault in a project file, a library or the ability's file shows until it is repaired", async ({ browser }) => {
  const badge = "@Component export struct Badge { build() { Text('sound') } }";
  const stage =
    'export default class Main extends UIAbility { onWindowStageCreate(s) { s.loadContent("pages/Index") } }';
  const files = {
    [INDEX]: page('Badge()', "import { Badge } from 'parts'"),
    [MODULE]: moduleWith(),
    [PAGES]: '{ "src": ["pages/Index"] }',
    [`${MAIN}/ets/Main.ets`]: `import { UIAbility } from '@kit.AbilityKit'\n${stage}`,
    'entry/oh-package.json5': "{ dependencies: { parts: 'file:../parts' } }",
    'parts/Index.ets': "export * from './徽 章'\nexport * from './plain'",
    'parts/徽 章.ets': badge,
    'parts/plain.js': "import './Index.ets'",
  };
  const { tab, write, expectFault, expectRepair } = await develop(browser, files);
  await expectRepair();
  for (const [file, text, rest, marked, blamed = file] of [
    [MODULE, '{ module: ? }', '1:11: Syntax error', '?'],
    [PAGES, '{ "src": [] }', '1:10: There are no ArkTS pages to draw', '['],
    [`${MAIN}/ets/Main.ets`, 'let a = ;', '1:9: Expression expected.', ';'],
    ['parts/徽 章.ets', badge.replace('Text', 'Gadget'), '1:44: Unknown component Gadget', 'G'],
    ['parts/徽 章.ets', badge.replace('export', ''), '1:10: The imported module does not export Badge', 'B', INDEX],
    ['parts/plain.js', "import './gone'", "1:8: The module './gone' was not found", "'"],
    ['parts/plain.js', 'let a = 1 +;', '1:12: Unexpected token', ';'],
  ]) {
    write(file, text);
    await expectFault(blamed, rest, marked);
    write(file, files[file]);
    await expectRepair();
  }
  expect(tab.errors.join()).not.toMatch(/Failed to fetch|does not provide an export/);
});

test('a fault in a later page leaves the first running, and is what the router rejects with', async ({ browser }) => {
  const later = `${MAIN}/ets/pages/Later.ets`;
  const open = "this.getUIContext().getRouter().pushUrl({ url: 'pages/Later' }).catch((e) => console.error(e.message))";
  const { tab, overlay, expectFault } = await develop(browser, {
    [PAGES]: '{ "src": ["pages/Index", "pages/Later"] }',
    [INDEX]: page(`Button('Open').onClick(() => ${open})`),
    [later]: page('Gadget()'),
  });
  await tab.page.getByRole('button', { name: 'Open' }).click();
  await expectFault(later, '4:1: Unknown component Gadget', 'G');
  await expect.poll(() => tab.errors).toEqual([expect.stringContaining('Later.ets:4:1: Unknown component Gadget')]);
  await overlay.getByRole('button', { name: 'Close' }).click();
  await overlay.waitFor({ state: 'detached' });
});

test('a page that has not yet connected when a file is saved reloads all the same', async ({ browser }) => {
  const { tab, write } = await develop(browser, {});
  const { page: late } = await browser.open();
  let release = () => {};
  const released = new Promise((resolve) => (release = resolve));
  await late.routeWebSocket(/./, (socket) => released.then(() => socket.connectToServer()));
  await late.reload();
  await late.getByText('sound').waitFor();
  write(INDEX, page("Text('edited')"));
  await tab.page.getByText('edited').waitFor();
  release();
  await late.getByText('edited').waitFor();
});

test('a save that follows another at once is not missed', async ({ browser }) => {
  const { write, onPrint, timesPrinted, expectRepair } = await develop(browser, {});
  await expectRepair();
  onPrint('Syntax error', () => write(MODULE, moduleWith()));
  write(MODULE, '{ module: ? }');
  await expect.poll(() => timesPrinted('A file has changed')).toBe(1);
  await expectRepair();
});
