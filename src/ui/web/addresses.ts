/** Turns what an app asks a Web to load into what its frame is given. */

import { BusinessError, badArgument, checkString, describe, ErrorCode } from '../../core/base/errors.ts';
import { urlOfPath } from '../resources/file-paths.ts';
import { isResource, keyOf } from '../resources/resource.ts';
import type { Resources } from '../resources/resources.ts';

export interface Address {
  /** As the app knows it. */
  url: string;
  /** The frame's attribute. */
  content: { src: string } | { srcdoc: string };
}

const RAW_FILE = /^resource:\/\/?\/?rawfile\/([^?#]*)(.*)$/is;
/** `resource://rawfile/` in an attribute, an assignment or a `url()`. `tooling/browser-forms.ts` has the same pattern. */
const RAW_FOLDER = /(?<=(?:=|url\()\s*["']?)resource:\/\/rawfile\//gi;
/** Just before the `#` of a link to a place in the same page. */
const OWN_FRAGMENT = /(<a\s(?:[^<>]*\s)?href\s*=\s*["']?)(?=#)/gi;
const OWN_URL = 'about:srcdoc';
const SCHEME = /^[a-z][a-z\d+.-]*:(?!\d+(\/|$))/i;

export function addressOf(source: unknown, resources: Resources | undefined): Address {
  const url = isResource(source) ? urlOfResource(source, resources) : source;
  checkString(url, 'The URL of a Web');
  const [, path, rest] = RAW_FILE.exec(url) ?? [];
  if (path !== undefined) {
    const file = rawFileAt(percentDecoded(path), resources);
    if (!file) throw new BusinessError(ErrorCode.NoSuchWebFile, `There is no file rawfile/${path}. Check its path.`);
    return { url, content: { src: file + rest } };
  }
  const written = url.trim() || 'about:blank';
  // As in a browser's address bar, what has no scheme and is no path starts with a host.
  const src = SCHEME.test(written) || /^\.{0,2}\//.test(written) ? written : `https://${written}`;
  if (!/^(https?:|data:|about:blank$|\.{0,2}\/)/i.test(src) || !URL.canParse(src, 'https://base.invalid')) {
    const kinds = 'an http:, https:, data: or resource://rawfile/ URL, or $rawfile';
    throw new BusinessError(ErrorCode.BadWebUrl, `A Web does not load ${describe(url)}. Give it ${kinds}.`);
  }
  return { url: src, content: { src } };
}

/** The folder in which the site keeps the raw files under their own paths. The test kit has none. */
function rawFolderOf(resources: Resources | undefined): string | undefined {
  return resources?.has('sys.rawfiles') ? String(resources.get('sys.rawfiles', [])) : undefined;
}

function rawFileAt(path: string, resources: Resources | undefined): string | undefined {
  if (!resources?.has(`rawfile.${path}`)) return undefined;
  const folder = rawFolderOf(resources);
  return folder ? folder + path.split('/').map(encodeURIComponent).join('/') : urlOfPath(`rawfile/${path}`, resources);
}

function urlOfResource(resource: Parameters<typeof keyOf>[0], resources: Resources | undefined): unknown {
  const [, path] = /^rawfile\.(.*)/s.exec(keyOf(resource)) ?? [];
  if (path === undefined) return resources?.resolve(resource);
  // A `#` or a `?` may be a part of the file's name, as in `C#.html`.
  return `resource://rawfile/${resources?.has(keyOf(resource)) ? path.replace(/[%#?]/g, encodeURIComponent) : path}`;
}

export interface WebData {
  data: string;
  mimeType?: string;
  encoding?: string;
  baseUrl?: string;
  historyUrl?: string;
}

export function addressOfData(given: WebData, resources: Resources | undefined): Address {
  const { data, mimeType = 'text/html', encoding, baseUrl = '', historyUrl = '' } = given;
  for (const [name, value] of Object.entries({ data, mimeType, baseUrl, historyUrl })) {
    checkString(value, `The ${name} of loadData`);
  }
  const isBase64 = /^base64$/i.test(String(encoding));
  const url = historyUrl.trim() || baseUrl.trim() || 'about:blank';
  if (!/^text\/(html|plain)/i.test(mimeType)) {
    return {
      url,
      content: { src: `data:${mimeType}${isBase64 ? `;base64,${data}` : `,${encodeURIComponent(data)}`}` },
    };
  }
  // Without a base, a device takes the data as the content of a data URL.
  const text = isBase64 ? base64Decoded(data) : baseUrl ? data : percentDecoded(data);
  if (!/html/i.test(mimeType)) return { url, content: { srcdoc: `<pre>${escaped(text)}</pre>` } };
  return { url, content: { srcdoc: withBase(text, baseUrl, rawFolderOf(resources)) } };
}

/** Left alone, the URLs of a frame's own HTML would count from the app's page, and even `#top` would load that. */
function withBase(html: string, baseUrl: string, rawFolder: string | undefined): string {
  const [, path] = RAW_FILE.exec(baseUrl) ?? [];
  const rawBase = rawFolder && path !== undefined ? rawFolder + path : OWN_URL;
  const base = /^https?:/i.test(baseUrl) ? baseUrl : rawBase;
  const linked = html.replace(RAW_FOLDER, (written) => rawFolder ?? written);
  if (/<base\s[^>]*href/i.test(html)) return linked;
  return linked
    .replace(OWN_FRAGMENT, base === OWN_URL ? '$1' : `$1${OWN_URL}`)
    .replace(/^(\s*<!doctype[^>]*>)?/i, (start) => `${start}<base href="${escaped(base)}">`);
}

function escaped(text: string): string {
  return text.replace(/[&<"]/g, (character) => `&#${character.charCodeAt(0)};`);
}

function base64Decoded(data: string): string {
  try {
    return new TextDecoder().decode(Uint8Array.from(atob(data), (byte) => byte.charCodeAt(0)));
  } catch {
    throw badArgument('The data of loadData', 'Base64, as its encoding says', data);
  }
}

/** Leaves a percent sign alone that starts no escape, as in `width: 100%`. */
function percentDecoded(text: string): string {
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) =>
    new TextDecoder().decode(Uint8Array.from(escapes.slice(1).split('%'), (byte) => Number.parseInt(byte, 16))),
  );
}
