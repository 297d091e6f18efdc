import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { folderWith } from '../support/folder.ts';
import { viteServerIn } from './vite-server.ts';

/** A Vite app with the plugin, whose ability has been loaded. It hears of changes from the test. */
async function serve(files: Record<string, string>) {
  const root = folderWith({ 'Main.ts': 'export default class Main {}', ...files });
  const server = await viteServerIn(root);
  const { client } = server.environments;
  await client.transformRequest('/Main.ts.arkstage-entry.js');
  return {
    codeOf: async (name: string) => (await client.transformRequest(`/${name}`)).code,
    /** Resolves with what the page is told. */
    change(name: string, text: string) {
      writeFileSync(join(root, name), text);
      return new Promise((resolve) => {
        vi.spyOn(client.hot, 'send').mockImplementation(resolve);
        server.watcher.emit('change', join(root, name));
      });
    },
  };
}

test('a file is checked again when a struct that it imports has changed', async () => {
  const child = (members: string) => `@ComponentV2 export struct Child { ${members}\n build() {} }`;
  const { codeOf, change } = await serve({
    'Child.ets': child(''),
    'Parent.ets': "import { Child } from './Child'\n@ComponentV2 export struct Parent { build() { Child() } }",
  });
  await codeOf('Parent.ets');
  expect(await change('Child.ets', child('@Require @Param count: number'))).toMatchObject({ type: 'full-reload' });
  await expect(codeOf('Parent.ets')).rejects.toThrow('Child needs count');
});

test('an import follows its package to another folder', async () => {
  const list = (folder: string) => JSON.stringify({ dependencies: { shelf: `file:./${folder}` } });
  const { codeOf, change } = await serve({
    'oh-package.json5': list('first'),
    'first/Index.ets': 'export const book = 1',
    'other/Index.ets': 'export const book = 2',
    'Reader.ets': "export { book } from 'shelf'",
  });
  expect(await codeOf('Reader.ets')).toContain('/first/Index.ets');
  await change('oh-package.json5', list('other'));
  expect(await codeOf('Reader.ets')).toContain('/other/Index.ets');
});
