import { expect } from 'vitest';
import { test } from './support/browser.ts';

test('abilities in two tabs are workers that share AppStorage through one SharedWorker', async ({ browser }) => {
  const writer = await (await browser.tab()).start();
  const reader = await (await browser.tab()).start();

  await writer.run(({ AppStorage }) => AppStorage.setOrCreate('greeting', 'hello'));
  await reader.run(({ synced }) => synced());

  expect(await reader.run(({ AppStorage }) => [AppStorage.get('greeting'), self.constructor.name])).toEqual([
    'hello',
    'DedicatedWorkerGlobalScope',
  ]);
  const { targetInfos } = await (await browser.devtools()).send('Target.getTargets');
  expect(targetInfos.filter(({ type }) => type === 'shared_worker')).toHaveLength(1);
});
