import { countWorkers, withHubSession } from './targets.ts';

/** In bytes. The second collection takes what the first one's finalizers have let go. */
async function heapOf(session) {
  await session.send('HeapProfiler.collectGarbage');
  await session.send('HeapProfiler.collectGarbage');
  const { usedSize, backingStorageSize = 0 } = await session.send('Runtime.getHeapUsage');
  return usedSize + backingStorageSize;
}

async function heapOfPage(browser, tab) {
  const session = await browser.context.newCDPSession(tab.page);
  return heapOf(session).finally(() => session.detach());
}

/** What the app holds on to: `heaps` has the hub's, then each tab's. */
export async function footprint(browser, tabs) {
  const heaps = [await withHubSession(browser, heapOf)];
  for (const tab of tabs) heaps.push(await heapOfPage(browser, tab));
  const { held, pending } = await tabs[0].run(() => navigator.locks.query());
  return { heaps, locks: held.length, lockRequests: pending.length, workers: await countWorkers(browser) };
}
