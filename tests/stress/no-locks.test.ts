/** On plain HTTP, away from localhost, a page has no Web Locks. */

import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { savedData } from '../browser/support/database.ts';
import { killHub } from '../browser/support/hubs.ts';
import { crash } from '../browser/support/page-states.ts';
import { addOne, problems, read, remove, save, startedTab, status, write } from '../browser/support/steps.ts';

test.for([
  ['with', true],
  ['without', false],
])(
  '%s SharedWorker, tabs on an insecure origin share, and outlast a tab and a hub',
  async ([, hasSharedWorker], { browser }) => {
    browser.options = { args: ['--host-resolver-rules=MAP insecure.test 127.0.0.1', '--no-proxy-server'] };
    browser.url = browser.url.replace('127.0.0.1', 'insecure.test');
    const warnings = [];
    const prepare = (page) => page.on('console', (line) => line.type() === 'warning' && warnings.push(line.text()));
    const first = await startedTab(browser, { hasSharedWorker, prepare });
    const second = await startedTab(browser, { hasSharedWorker });
    expect(await first.run(() => [isSecureContext, 'locks' in navigator])).toEqual([false, false]);
    expect(await second.run(status)).toEqual({ state: 'connected', storage: 'disk', mode: 'no-locks' });
    expect(warnings).toEqual([expect.stringContaining('no-locks')]);

    await first.run(save, { count: 0 });
    await (await first.start()).run(({ AppStorage }) => void AppStorage.setAndLink('held', 1));
    await first.run(write, { unpersisted: 'kept' });
    expect(await second.run(remove, 'held')).toBe(false);
    await first.page.close();
    await second.run(addOne);
    await expect.poll(() => second.run(remove, 'held')).toBe(true);

    // The second tab has the hub by now, unless a SharedWorker does.
    const third = await startedTab(browser, { hasSharedWorker });
    const ability = await third.start();
    await (hasSharedWorker ? killHub(browser) : crash(second));
    await Promise.all([third.run(addOne), ability.run(addOne)]);

    expect(await ability.run(read, ['count', 'unpersisted'])).toEqual([3, 'kept']);
    await third.run(({ saved }) => saved());
    expect(await savedData(third)).toEqual({ format: 2, 'prop:count': [3] });
    expect([await third.run(problems), third.errors]).toEqual([[], []]);
  },
);
