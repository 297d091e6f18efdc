/**
 * Gives images and raw files their URLs. Vite's own asset imports would inline the small ones, which a strict
 * Content-Security-Policy forbids, would compile a raw `.ts` or `.css` file, and cannot name a file with a `#` in it.
 */

import { createHash } from 'node:crypto';
import { readFile, readFileSync } from 'node:fs';
import { basename, extname } from 'node:path';
import type { Connect, Rolldown } from 'vite';

const DEV_FOLDER = '@arkstage/resources/';

export class ResourceUrls {
  /** The dev server hands out only the files that a manifest has named. */
  readonly #served = new Map<string, string>();

  /** An expression for the file's URL. */
  urlOf(file: string, context: Rolldown.PluginContext): string {
    const { mode, config } = context.environment;
    if (mode === 'build') {
      const reference = context.emitFile({ type: 'asset', name: basename(file), source: readFileSync(file) });
      return `new URL(import.meta.ROLLUP_FILE_URL_${reference}, import.meta.url).href`;
    }
    const path = config.base + DEV_FOLDER + createHash('sha256').update(file).digest('hex').slice(0, 16);
    this.#served.set(path, file);
    return `location.origin + ${JSON.stringify(path)}`;
  }

  readonly serve: Connect.NextHandleFunction = (request, response, next) => {
    const file = this.#served.get(request.url ?? '');
    if (!file) return next();
    readFile(file, (error, bytes) => {
      if (error) return next();
      // Browsers tell every other kind of image by its content.
      const type = extname(file).toLowerCase() === '.svg' ? 'image/svg+xml' : 'application/octet-stream';
      response.writeHead(200, { 'content-type': type, 'cache-control': 'no-store' }).end(bytes);
    });
  };
}
