import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { publint } from 'publint';
import { expect, inject, test } from 'vitest';
import { sh } from './support/shell.ts';
import { manifest, projectOf } from './support/user.ts';
import { pinned } from './support/versions.ts';

const FOR_WORKERS = ['./worker', './hub', './internal/ability-boot'];
const NEED_A_PEER = ['./react', './vue'];

/** Prints how the import of each of its arguments went. */
const IMPORT_ALL = `
  for (const entry of process.argv.slice(2)) {
    const options = entry.endsWith('.json') ? { with: { type: 'json' } } : undefined;
    await import('arkstage' + entry.slice(1), options).then(
      (module) => console.log(entry, Object.keys(module).length ? 'loaded' : 'is empty'),
      (error) => console.log(entry, error.message),
    );
  }`;

/** The keys of `exports`, with each pattern replaced by what it matches in the installed package. */
function entriesIn(folder: string): string[] {
  const entries = Object.entries(manifest.exports).flatMap(([entry, target]) => {
    if (!entry.includes('*')) return entry;
    const [start, end] = target.split('*');
    const files = readdirSync(join(folder, 'node_modules/arkstage', start)).filter((name) => name.endsWith(end));
    expect(files).not.toEqual([]);
    return files.map((name) => entry.replace('*', name.slice(0, -end.length)));
  });
  return entries.filter((entry) => !FOR_WORKERS.includes(entry));
}

async function expectToLoad(entries: string[], folder: string) {
  const { stdout, stderr } = await sh(`node import-all.js ${entries.join(' ')}`, folder);
  expect([stdout.trim().split('\n'), stderr]).toEqual([entries.map((entry) => `${entry} loaded`), '']);
}

test('publint has nothing to say about the tarball', async () => {
  const tarball = new Uint8Array(readFileSync(inject('sources').tarball)).buffer;
  const { messages, pkg } = await publint({ pack: { tarball }, strict: true, level: 'suggestion' });
  expect([pkg.name, messages]).toEqual(['arkstage', []]);
});

test('Node imports every entry but those for workers', async () => {
  const folder = await projectOf({ 'import-all.js': IMPORT_ALL }, pinned('react', 'vite', 'vue'));
  await expectToLoad(entriesIn(folder), folder);
});

test('no optional peer is installed unasked, and the other entries work without them', async () => {
  const folder = await projectOf({
    'import-all.js': IMPORT_ALL,
    'count.js': `
      import { AppStorage, transaction } from 'arkstage';
      const count = AppStorage.setAndLink('count', 1);
      await transaction(() => count.set(count.get() + 1));
      console.log(count.get());`,
  });
  const peers = Object.keys(manifest.peerDependencies);
  expect(peers.filter((name) => existsSync(join(folder, 'node_modules', name)))).toEqual([]);

  const entries = entriesIn(folder).filter((entry) => !NEED_A_PEER.includes(entry));
  await expectToLoad(entries, folder);
  expect((await sh('node count.js', folder)).stdout).toBe('2\n');
  expect((await sh('npx --no-install arkstage --version', folder)).stdout).toContain(manifest.version);
});

test('a module that imports an ability can be built for a server, and run there', async () => {
  const files = {
    'vite.config.js': "import { arkstage } from 'arkstage/vite'; export default { plugins: [arkstage()] };",
    'Idle.js': "import { UIAbility } from 'arkstage'; export default class Idle extends UIAbility {}",
    'server.js': `
      import { startApp } from 'arkstage/host';
      import worker from './Idle.js?ability';
      await startApp({ bundleName: 'com.example.idle', abilities: { Idle: { worker } } })
        .catch(({ message }) => console.log(message));`,
  };
  const folder = await projectOf(files, pinned('vite'));
  await sh('npx vite build --ssr server.js', folder);
  expect((await sh('node dist/server.js', folder)).stdout).toContain('startApp belongs in a page');
});
