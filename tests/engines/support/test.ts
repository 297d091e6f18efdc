import { randomUUID } from 'node:crypto';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { test as base, expect, inject } from 'vitest';
import { serve } from '../../browser/support/browser.ts';
import { Tab } from './tab.ts';

/** Each way for the app to run: what a page lacks, and the mode that it then reports. */
export const SETUPS = [
  { name: 'with a SharedWorker', lacks: [], mode: 'shared-worker' },
  { name: 'without SharedWorker', lacks: ['SharedWorker'], mode: 'elected-worker' },
  { name: 'without Web Locks', lacks: ['locks'], mode: 'no-locks' },
  { name: 'without either', lacks: ['SharedWorker', 'locks'], mode: 'no-locks' },
];

/**
 * One profile of the engine under test. A file in ../drivers exports `launch`, which gives the browser's `version`,
 * whether it `keepsProfile`, `quit`, `open`, which opens a tab and gives a function that closes it, and `openInFront`,
 * which gives the tab's `Controls`.
 */
class Browser {
  driver;
  // Inside the app's folder, so that it is removed with that even if this worker is killed.
  readonly #profile = mkdtempSync(join(inject('appFolder'), 'profile-'));

  async launch() {
    const { launch } = await import(`../drivers/${inject('engine')}.ts`);
    this.driver = await launch(this.#profile, inject('browserPaths')[inject('engine')]);
  }
}

/** One test's app. Its own bundle name keeps it apart from the others in the browser. */
class App {
  readonly bundleName = `dev.arkstage.${randomUUID()}`;
  readonly tabs: Tab[] = [];
  /** For the pages that join from now on. */
  setup = SETUPS[0];
  hubUrl: string | undefined;
  serial = false;
  readonly #browser: Browser;
  readonly #url: string;

  constructor(browser: Browser, url: string) {
    this.#browser = browser;
    this.#url = url;
  }

  /** A new tab that has started the app. */
  async tab() {
    const tab = new Tab();
    this.tabs.push(tab);
    await tab.open(this.#browser.driver, this.#url);
    await this.join(tab);
    return tab;
  }

  /** Starts the app in a page that has just loaded. */
  async join(tab: Tab) {
    const start = async ({ start }, { lacks, ...options }) => {
      if (lacks.includes('SharedWorker')) delete globalThis.SharedWorker;
      if (lacks.includes('locks')) delete Navigator.prototype.locks;
      return (await start({ ...options, container: document.querySelector('#windows') })).status;
    };
    const { bundleName, hubUrl, serial } = this;
    const { lacks, mode } = this.setup;
    expect(await tab.run(start, { lacks, bundleName, hubUrl, serial })).toEqual({
      state: 'connected',
      storage: 'disk',
      mode,
    });
  }

  async closeTabs() {
    for (const tab of this.tabs) await tab.close();
  }

  async restartBrowser() {
    await this.closeTabs();
    await this.#browser.driver.quit();
    await this.#browser.launch();
  }
}

/** Vitest's `test`, with a new `app`. It fails if any of the app's contexts has reported an error. */
export const test = base.extend<{ browser: Browser; app: App }>({
  browser: [
    // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's needs from this pattern.
    async ({}, use) => {
      const browser = new Browser();
      await browser.launch();
      console.log(`Testing in ${browser.driver.version}`);
      await use(browser);
      await browser.driver.quit();
    },
    { scope: 'file' },
  ],
  app: async ({ browser }, use) => {
    const server = await serve(join(inject('appFolder'), 'dist'));
    const app = new App(browser, server.url);
    await use(app);
    const errors = app.tabs.flatMap((tab) => tab.errors);
    await app.closeTabs();
    server.close();
    expect(errors).toEqual([]);
  },
});

/** Defines the test once for each of the setups. */
export function testInEverySetup(name: string, body) {
  for (const setup of SETUPS) {
    test(`${name}, ${setup.name}`, ({ app, annotate }) => {
      app.setup = setup;
      return body({ app, annotate });
    });
  }
}
