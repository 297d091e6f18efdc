/** Ways to end a hub, a tab or the browser without warning. */

const ignore = () => {};

/** Each of these finds the hub's worker, and gives the function that kills it. */
export const AIM_AT_HUB = {
  async 'shared-worker'({ devtools }) {
    const { targetInfos } = await devtools.send('Target.getTargets');
    const targets = targetInfos.filter(({ type }) => type === 'shared_worker');
    // One that has just died can still be listed.
    const close = ({ targetId }) => devtools.send('Target.closeTarget', { targetId }).catch(ignore);
    return targets.length ? () => Promise.all(targets.map(close)) : undefined;
  },

  /** Every tab has a worker that could be the hub. A lock of its own tells which client of Web Locks each one is. */
  async 'elected-worker'({ tabs }, { clientId }) {
    const isClient = (clientId) => {
      const probe = `probe/${crypto.randomUUID()}`;
      const isProbe = (lock) => lock.name === probe && lock.clientId === clientId;
      return navigator.locks.request(probe, async () => (await navigator.locks.query()).held.some(isProbe));
    };
    const workers = tabs.flatMap(({ page }) => page.workers()).filter((worker) => /\/hub[^/]*\.js$/.test(worker.url()));
    const answers = await Promise.all(workers.map((worker) => worker.evaluate(isClient, clientId).catch(ignore)));
    const hub = workers[answers.indexOf(true)];
    return hub && (() => hub.evaluate(() => self.close()).catch(ignore));
  },
};

export async function crashTab({ page }) {
  const session = await page.context().newCDPSession(page);
  await Promise.all([page.waitForEvent('crash'), void session.send('Page.crash').catch(ignore)]);
  await page.close();
}

/** The ids come from the browser itself, so no other process is touched. */
export async function crashBrowser(browser, devtools) {
  const { processInfo } = await devtools.send('SystemInfo.getProcessInfo');
  const closed = browser.context.waitForEvent('close');
  // The main process does the writing, and goes first so that it has no time to react to the others' end.
  for (const { id } of processInfo.toSorted((a, b) => (b.type === 'browser') - (a.type === 'browser'))) {
    try {
      if (id > 0) process.kill(id, 'SIGKILL');
    } catch (error) {
      if (error.code !== 'ESRCH') throw error;
    }
  }
  await closed;
  await browser.quit();
}
