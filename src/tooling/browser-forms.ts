/** Rewrites the SVG and web files that a device accepts, but that a browser would refuse or misread. */

import { isUtf8 } from 'node:buffer';

const BYTE_ORDER_MARK = '\xef\xbb\xbf';
/** How far a browser looks for a page's `charset`. */
const PRESCAN_BYTES = 1024;
/** `resource://rawfile/` in an attribute, an assignment or a `url()`. `ui/web/addresses.ts` has the same pattern. */
const RAW_FOLDER = /(?<=(?:=|url\()\s*["']?)resource:\/\/rawfile\//gi;
const NAMESPACES = { xmlns: 'http://www.w3.org/2000/svg', 'xmlns:xlink': 'http://www.w3.org/1999/xlink' };

/** A browser draws no SVG that leaves out its namespaces, as one copied from a web page does. Other files stay. */
export function imageForm(name: string, bytes: Buffer): Buffer {
  if (!/\.svg$/i.test(name)) return bytes;
  return edited(bytes, (text) => {
    const needed = Object.entries(NAMESPACES).filter(([key]) => key === 'xmlns' || text.includes('xlink:'));
    const declare = (tag: string): string => {
      const missing = needed.filter(([key]) => !new RegExp(`\\s${key}\\s*=`).test(tag));
      return tag.replace('<svg', `<svg${missing.map(([key, uri]) => ` ${key}="${uri}"`).join('')}`);
    };
    return text.replace(/^\s+(?=<\?xml)/, '').replace(/<svg(?=[\s>])(?:[^>"']|"[^"]*"|'[^']*')*>/, declare);
  });
}

/** For a raw file that a Web loads. `path` counts from the `rawfile` folder. */
export function webForm(path: string, bytes: Buffer): Buffer {
  const [, kind] = /\.(html?|css|txt)$/i.exec(path.toLowerCase()) ?? [];
  if (!kind) return imageForm(path, bytes);
  return edited(bytes, (text) => {
    const toRawFolder = '../'.repeat(path.split('/').length - 1) || './';
    const linked = kind === 'txt' ? text : text.replace(RAW_FOLDER, toRawFolder);
    // A device assumes UTF-8, and a browser a code page. Scripts and styles take the encoding of their page.
    const isDeclared = text.startsWith(BYTE_ORDER_MARK) || /<meta\s[^>]*charset/i.test(text.slice(0, PRESCAN_BYTES));
    return kind === 'css' || isDeclared || !isUtf8(bytes) ? linked : BYTE_ORDER_MARK + linked;
  });
}

/** With one character to a byte, an edit of ASCII leaves the rest as it is, whatever its encoding. */
function edited(bytes: Buffer, edit: (text: string) => string): Buffer {
  return Buffer.from(edit(bytes.toString('latin1')), 'latin1');
}
