import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { test } from './support/browser.ts';
import { installedIn } from './support/installed.ts';

test("a snapshot follows a worker's edit, and can be posted", async ({ browser }) => {
  const tab = await browser.tab();
  const ability = await tab.start();
  await tab.run(({ AppStorage, kept, snapshot, synced }) => {
    const error = new DOMException('Gone', 'AbortError');
    AppStorage.setOrCreate('doc', { rows: [{ n: 1 }, { n: 2 }], tags: new Map([['a', new Date(5)]]), error, run() {} });
    kept.before = snapshot(AppStorage.get('doc'));
    return synced();
  });
  await ability.run(({ AppStorage, synced }) => synced().then(() => AppStorage.get('doc').rows[0].n++));

  const seen = await tab.run(async ({ AppStorage, kept, snapshot, when }) => {
    await when(() => snapshot(AppStorage.get('doc')) !== kept.before);
    const after = snapshot(AppStorage.get('doc'));
    const { port1, port2 } = new MessageChannel();
    port1.postMessage(after);
    const { data } = await new Promise((resolve) => Object.assign(port2, { onmessage: resolve }));
    return [
      kept.before.rows,
      data.rows,
      +data.tags.get('a'),
      data.error.message,
      after.rows[1] === kept.before.rows[1],
    ];
  });
  expect([seen, tab.errors]).toEqual([[[{ n: 1 }, { n: 2 }], [{ n: 2 }, { n: 2 }], 5, 'Gone', true], []]);
});

test("the React entry starts with 'use client', and an app's build does not warn of it", () => {
  const cwd = installedIn({
    'index.html': '<script type="module" src="./main.js"></script>',
    'main.js': "import { useSnapshot } from 'arkstage/react'; console.log(useSnapshot);",
    'vite.config.js': "import { arkstage } from 'arkstage/vite'; export default { plugins: [arkstage()] };",
  });
  const build = spawnSync(process.execPath, ['node_modules/vite/bin/vite.js', 'build'], { cwd, encoding: 'utf8' });
  expect(readFileSync(join(cwd, 'node_modules/arkstage/dist/react.js'), 'utf8')).toMatch(/^['"]use client['"];/);
  expect([build.status, build.stderr]).toEqual([0, '']);
});
