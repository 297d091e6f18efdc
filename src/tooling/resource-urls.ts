/**
 * Gives images and raw files their URLs. Vite's own asset imports would inline the small ones, which a strict
 * Content-Security-Policy forbids, would compile a raw `.ts` or `.css` file, and cannot name a file with a `#` in it.
 */

import { createHash } from 'node:crypto';
import { readFile, readFileSync } from 'node:fs';
import type { ServerResponse } from 'node:http';
import { basename, extname, posix } from 'node:path';
import type { Connect, Rolldown } from 'vite';
import { imageForm, webForm } from './browser-forms.ts';
import { iconFor } from './icons/icons.ts';
import type { Locator } from './manifest-module.ts';

const DEV_FOLDER = '@arkstage/resources/';
const DEV_ICON = /\/@arkstage\/resources\/icons\/(base|dark)\/(sys\.\w+\.\w+)\.svg$/;
const PLAIN_PATH = /^[a-z\d][\w.-]*(\/[a-z\d][\w.-]*)*$/i;

/** Browsers tell other images, fonts, sound and video by their content. */
const CONTENT_TYPES: Record<string, string> = {
  '.svg': 'image/svg+xml',
  '.html': 'text/html',
  '.htm': 'text/html',
  '.css': 'text/css',
  '.js': 'text/javascript',
  '.mjs': 'text/javascript',
  '.txt': 'text/plain',
};

export class ResourceUrls {
  /** The dev server hands out only the files that a manifest has named. */
  readonly #served = new Map<string, { file: string; pathInWeb?: string }>();

  locatorFor(context: Rolldown.PluginContext): Locator {
    const { mode, config } = context.environment;
    if (mode === 'build') return emittingLocator(context, config.build.assetsDir);
    const urlOf = (path: string): string => `location.origin + ${JSON.stringify(config.base + DEV_FOLDER + path)}`;
    return {
      file: (file, place) => {
        const served = config.base + DEV_FOLDER;
        const name = createHash('sha256').update(file).digest('hex').slice(0, 16) + extname(file);
        this.#served.set(served + name, { file });
        if (place) this.#served.set(served + place.folder + place.path, { file, pathInWeb: place.path });
        return urlOf(encodeURIComponent(name));
      },
      folder: urlOf,
      icons: { folder: (qualifier) => urlOf(`icons/${qualifier}/`) },
    };
  }

  readonly serve: Connect.NextHandleFunction = (request, response, next) => {
    const path = decoded(request.url?.replace(/\?.*/s, '') ?? '');
    const [, qualifier, name] = DEV_ICON.exec(path) ?? [];
    const icon = name && iconFor(name, qualifier);
    if (icon) return send(response, icon.name, Buffer.from(icon.svg));
    const { file, pathInWeb } = this.#served.get(path) ?? {};
    if (!file) return next();
    readFile(file, (error, bytes) => {
      if (error) return next();
      send(response, file, pathInWeb ? webForm(pathInWeb, bytes) : imageForm(file, bytes), request.headers.range);
    });
  };
}

function emittingLocator(context: Rolldown.PluginContext, assetsDir: string): Locator {
  const emit = (naming: { name: string } | { fileName: string }, source: string | Buffer): string =>
    `new URL(import.meta.ROLLUP_FILE_URL_${context.emitFile({ type: 'asset', ...naming, source })}, import.meta.url).href`;
  return {
    file(file, place) {
      const source = imageForm(file, readFileSync(file));
      // A server may know `.svg` and not `.SVG`.
      const name = basename(file).replace(/\.\w+$/, (ending) => ending.toLowerCase());
      if (place) {
        const forWeb = webForm(place.path, source);
        const inPlace = emit({ fileName: posix.join(assetsDir, place.folder, place.path) }, forWeb);
        // Otherwise it gets a copy with a plain name: the app may read its bytes, and some servers do not decode URLs.
        if (PLAIN_PATH.test(place.path) && name === basename(file) && forWeb.equals(source)) return inPlace;
      }
      return emit({ name }, source);
    },
    // Only a file can be given a URL. This one is never fetched, and no raw file's name starts with a dot.
    folder: (name) => `new URL('.', ${emit({ fileName: posix.join(assetsDir, name, '.folder') }, '')}).href`,
    icons: { each: ({ name, svg }) => emit({ name }, svg) },
  };
}

function decoded(path: string): string {
  try {
    return decodeURIComponent(path);
  } catch {
    return path;
  }
}

/** A browser seeks in a video only if the server sends ranges. */
function send(response: ServerResponse, name: string, bytes: Buffer, range = ''): void {
  const type = CONTENT_TYPES[extname(name).toLowerCase()] ?? 'application/octet-stream';
  const headers = { 'content-type': type, 'cache-control': 'no-store', 'accept-ranges': 'bytes' };
  const [, from, to] = /^bytes=(\d+)-(\d*)$/.exec(range) ?? [];
  const part = from ? bytes.subarray(Number(from), to ? Number(to) + 1 : undefined) : undefined;
  if (!part?.length) return void response.writeHead(200, headers).end(bytes);
  const sent = `bytes ${from}-${Number(from) + part.length - 1}/${bytes.length}`;
  response.writeHead(206, { ...headers, 'content-range': sent }).end(part);
}
