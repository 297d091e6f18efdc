/** ArkTS pages in a built site, as a user meets them. */

import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { serve } from '../../browser/support/browser.ts';
import { buildPages } from '../../support/page-sites.ts';

/**
 * Builds one site for a test file, with a page for each of `sources`. The function that it returns opens one of them in
 * a new tab, as the router's only page. A test fails if its tab logs an error that it has not taken from `errors`.
 */
export function siteWith(sources: Record<string, string>, otherFiles: Record<string, string | Buffer> = {}) {
  let folder: string;
  let server: Awaited<ReturnType<typeof serve>>;

  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), 'arkstage-pages-'));
    server = await serve(buildPages(folder, sources, otherFiles), { 'content-security-policy': "default-src 'self'" });
  });
  afterAll(() => {
    server?.close();
    rmSync(folder, { recursive: true });
  });

  return async (browser, name: string, viewport = { width: 400, height: 640 }) => {
    browser.url = server.url;
    const { page, errors } = await browser.open((page) => page.setViewportSize(viewport));
    onTestFinished(() => expect(errors).toEqual([]));
    const link = page.getByRole('button', { name, exact: true });
    await link.click();
    await link.waitFor({ state: 'detached' });
    const text = (content: string) => page.getByText(content, { exact: true }).filter({ visible: true });
    return {
      page,
      errors,
      text,
      see: (content: string) => text(content).first().waitFor(),
      press: (content: string) => text(content).first().click(),
    };
  };
}
