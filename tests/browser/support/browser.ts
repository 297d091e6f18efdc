/**
 * Drives the test app in Chromium. A function given to `run` is sent as source text, so it can use only its two
 * arguments: the scope of tests/browser/app/scope.ts, and one value of your own.
 */

import { mkdtempSync, rmSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { extname, join } from 'node:path';
import { type BrowserContext, chromium, type Page } from 'playwright-core';
import { test as base, inject } from 'vitest';

const CONTENT_TYPES = { '.html': 'text/html', '.js': 'text/javascript', '.css': 'text/css', '.svg': 'image/svg+xml' };

/** Serves a folder under /sub/. `served` lists the path of each file that it has sent. */
export async function serve(folder: string, headers = {}) {
  const served: string[] = [];
  const server = createServer(async (request, response) => {
    const [, path] = /^\/sub\/([^?]*)/.exec(request.url) ?? [];
    const file = join(folder, path || 'index.html');
    const body = path === undefined ? undefined : await readFile(file).catch(() => undefined);
    const type = CONTENT_TYPES[extname(file)] ?? 'text/plain';
    if (body) served.push(file);
    response.writeHead(body ? 200 : 404, { ...headers, 'content-type': type }).end(body);
  });
  await new Promise((listening) => server.listen(0, '127.0.0.1', listening));
  return { url: `http://127.0.0.1:${server.address().port}/sub/`, served, close: () => server.close() };
}

export class Ability {
  readonly tab: Tab;
  readonly id: string;

  constructor(tab: Tab, id: string) {
    this.tab = tab;
    this.id = id;
  }

  /** Runs in the ability's worker. */
  run(work, argument?) {
    const call = ({ handle }, [id, source, argument]) => handle(id).remote.run(source, argument);
    return this.tab.run(call, [this.id, String(work), argument]);
  }

  terminate() {
    return this.tab.run(({ handle }, id) => handle(id).terminate(), this.id);
  }

  kill() {
    return this.tab.run(({ handle }, id) => handle(id).kill(), this.id);
  }
}

export class Tab {
  readonly page: Page;
  /** Uncaught errors and lines written with console.error, the abilities' included. */
  readonly errors: string[] = [];

  constructor(page: Page) {
    this.page = page;
    page.on('pageerror', (error) => this.errors.push(error.message));
    page.on('console', (line) => line.type() === 'error' && this.errors.push(line.text()));
  }

  /** Runs in the page. */
  run(work, argument?) {
    return this.page.evaluate(
      ([source, argument]) => globalThis.runInScope(source, argument),
      [String(work), argument],
    );
  }

  async start(abilityName = 'Multiton', parameters = {}) {
    const id = await this.run(async ({ app }, want) => (await app.startAbility(want)).id, { abilityName, parameters });
    return new Ability(this, id);
  }
}

/** One browser profile on one origin. */
export class Browser {
  url: string;
  /** Playwright's options for the next launch, such as `locale` and `colorScheme`. */
  options = {};
  context: BrowserContext | undefined;
  readonly #profile = mkdtempSync(join(tmpdir(), 'arkstage-profile-'));

  constructor(url: string) {
    this.url = url;
  }

  /** A tab that has loaded the page but not called `startApp`. `prepare` gets the page before it loads. */
  async open(prepare?: (page: Page) => unknown) {
    this.context ??= await chromium.launchPersistentContext(this.#profile, {
      executablePath: inject('browserPath'),
      ...this.options,
    });
    const tab = new Tab(await this.context.newPage());
    await prepare?.(tab.page);
    await tab.page.goto(this.url);
    return tab;
  }

  /** A tab that has started the app. */
  async tab() {
    const tab = await this.open();
    await tab.run(async ({ start }) => void (await start()));
    return tab;
  }

  /** Chromium's debugging protocol, for the browser as a whole. */
  devtools() {
    return this.context.browser().newBrowserCDPSession();
  }

  /** The next tab starts the browser again, on the same profile. */
  async quit() {
    await this.context?.close();
    this.context = undefined;
  }

  async dispose() {
    await this.quit();
    rmSync(this.#profile, { recursive: true, force: true });
  }
}

/** Vitest's `test`, with a new `browser` on the built test app. */
export const test = base.extend<{ browser: Browser }>({
  // biome-ignore lint/correctness/noEmptyPattern: Vitest reads a fixture's needs from this pattern.
  browser: async ({}, use) => {
    const server = await serve(join(inject('appFolder'), 'dist'));
    const browser = new Browser(server.url);
    await use(browser);
    await browser.dispose();
    server.close();
  },
});
