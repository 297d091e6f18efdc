/** DevEco projects, and the command that runs them. */

import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';
import { folderWith } from './folder.ts';

export const CHECKOUT = fileURLToPath(new URL('../..', import.meta.url));
export const MAIN = 'entry/src/main';
export const INDEX = `${MAIN}/ets/pages/Index.ets`;
export const MODULE = `${MAIN}/module.json5`;
export const PAGES = `${MAIN}/resources/base/profile/main_pages.json`;
export const STRINGS = `${MAIN}/resources/base/element/string.json`;

export const page = (content: string, above = '') =>
  `${above}\n@Entry @Component struct Index {\n build() { Column() {\n${content}\n} } }`;

export const moduleWith = (fields = '', abilityFields = '') => `{ module: {
  name: 'entry', type: 'entry', pages: '$profile:main_pages',
  abilities: [{ name: 'Main', srcEntry: './ets/Main.ets', ${abilityFields} }],
  ${fields}
} }`;

export const SMALLEST = {
  'AppScope/app.json5': "{ app: { bundleName: 'org.example.small' } }",
  [MODULE]: moduleWith(),
  [PAGES]: '{ "src": ["pages/Index"] }',
  [INDEX]: page("Text('small')"),
  [`${MAIN}/ets/Main.ets`]: `import UIAbility from '@ohos.app.ability.UIAbility'
    export default class Main extends UIAbility { onWindowStageCreate(stage) { stage.loadContent('pages/Index') } }`,
};

/** The smallest project with these changes, and a place for its site. Undefined removes a file. */
export function projectWith(changes = {}, name = 'app') {
  const files = Object.entries({ ...SMALLEST, ...changes }).map(([path, content]) => [join(name, path), content]);
  const folder = folderWith(Object.fromEntries(files));
  return { project: join(folder, name), out: join(folder, 'site') };
}

/** Differs once anything in the folder has been added, removed or written. */
export const fingerprint = (folder: string) =>
  readdirSync(folder, { recursive: true }).map((name) => [name, statSync(join(folder, name)).mtimeMs]);

export function arkstage(args: string[], home = CHECKOUT) {
  const { status, stdout, stderr } = spawnSync(process.execPath, [join(home, 'dist/cli.js'), ...args], {
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

/** Runs a dev server until the test ends, and gives its URL. */
export function devServer(args: string[], cwd?: string): Promise<string> {
  const server = spawn(process.execPath, [...args, '--host', '127.0.0.1', '--port', '0'], {
    cwd,
    env: { ...process.env, NO_COLOR: '1' },
  });
  onTestFinished(() => server.kill() && once(server, 'exit'));
  return new Promise((found, failed) => {
    server.stdout.on('data', (text) => /http:\S+/.test(text) && found(/http:\S+/.exec(text)[0]));
    server.on('exit', () => failed(new Error('The dev server did not start.')));
  });
}
