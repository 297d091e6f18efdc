import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, inject, onTestFinished } from 'vitest';
import { serve } from '../../browser/support/browser.ts';
import { buildPages } from '../../support/page-sites.ts';
import { Visitor } from './visitor.ts';

/** Runs in the page. */
function noteErrors(): void {
  const errors: string[] = [];
  Object.assign(globalThis, { errors });
  addEventListener('error', ({ message }) => errors.push(message));
  addEventListener('unhandledrejection', ({ reason }) => errors.push(String(reason)));
  console.error = (...parts) => errors.push(parts.join(' '));
}

/**
 * Builds one site for a test file, with a page for each of `sources`. The function that it returns opens one of them.
 * A test fails if its page has reported an error.
 */
export function siteWith(sources: Record<string, string>, otherFiles: Record<string, string>) {
  let server: Awaited<ReturnType<typeof serve>>;

  beforeAll(async () => {
    // It is removed with the app's folder.
    const folder = mkdtempSync(join(inject('appFolder'), 'pages-'));
    server = await serve(buildPages(folder, sources, otherFiles));
  });
  afterAll(() => void server?.close());

  return async ({ driver }, name: string): Promise<Visitor> => {
    const visitor = new Visitor(await driver.openInFront(server.url));
    onTestFinished(async () => {
      const problems = await visitor.run(() => [
        document.querySelector('.ark-failures').textContent,
        globalThis.errors,
      ]);
      await visitor.controls.close();
      expect(problems).toEqual(['', []]);
    });
    await visitor.run(noteErrors);
    await visitor.click(name);
    await visitor.miss(name);
    return visitor;
  };
}
