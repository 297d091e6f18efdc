/** Ways to end a tab or the browser without warning. */

import { crash } from '../browser/support/page-states.ts';

export async function crashTab(tab) {
  await crash(tab);
  await tab.page.close();
}

/** The ids come from the browser itself, so no other process is touched. */
export async function crashBrowser(browser) {
  const { processInfo } = await (await browser.devtools()).send('SystemInfo.getProcessInfo');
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
