/** Chromium's workers, through its debugging protocol. */

import { expect } from 'vitest';
import { killHub } from '../../browser/support/hubs.ts';

async function withDevtools(browser, work) {
  const devtools = await browser.devtools();
  try {
    return await work(devtools, (await devtools.send('Target.getTargets')).targetInfos);
  } finally {
    await devtools.detach();
  }
}

const isHub = ({ type }) => type === 'shared_worker';

export const countWorkers = (browser) =>
  withDevtools(browser, (_, targets) => targets.filter(({ type }) => type.endsWith('worker')).length);

/** Gives `work` a way to send commands to the hub's worker, for which Playwright has no session. */
export function withHubSession(browser, work) {
  return withDevtools(browser, async (devtools, targets) => {
    const { sessionId } = await devtools.send('Target.attachToTarget', { targetId: targets.find(isHub).targetId });
    const waiting = [];
    devtools.on('Target.receivedMessageFromTarget', ({ message }) => {
      const { id, result, error } = JSON.parse(message);
      if (error) waiting[id]?.reject(new Error(error.message));
      else waiting[id]?.resolve(result);
    });
    const send = (method, params) =>
      new Promise((resolve, reject) => {
        const message = JSON.stringify({ id: waiting.push({ resolve, reject }) - 1, method, params });
        devtools.send('Target.sendMessageToTarget', { sessionId, message }).catch(reject);
      });
    return work({ send });
  });
}

/** The name of the lock that the hub holds for its time in the lead. */
export const termOf = (tab) =>
  tab.run(async () => (await navigator.locks.query()).held.find(({ name }) => name.includes('/hub/term/'))?.name);

/** Kills the hub, and resolves once it is dead. Its successor may not be ready yet. */
export async function endTerm(browser, tab) {
  const term = await termOf(tab);
  await killHub(browser);
  await expect.poll(() => termOf(tab)).not.toBe(term);
}
