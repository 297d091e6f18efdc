/** Writes the module that hands an ability's pages, routes and resources to the runtime, as a `Manifest`. */

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { withSlashes } from './files.ts';
import { ICON_COLORS, type Icon, iconFor } from './icons/icons.ts';
import type { Content } from './project/content.ts';
import { ResourceFile, readResources } from './project/resource-files.ts';
import type { Usage } from './usage.ts';

const literal = JSON.stringify;
const RAW_FILE = 'rawfile.';
const WITH_RESOURCES = 'withResources';

/** Where a Web finds a raw file. */
export interface Place {
  folder: string;
  path: string;
}

/** Gives expressions for the URLs at which files will be served. */
export interface Locator {
  /** With `place`, it is also served there, in the form that a Web needs. */
  file(file: string, place?: Place): string;
  /** For the folder of some places. Without this, no file is given a place. */
  folder?(name: string): string;
  /** A build ships each icon that the code names. A server, which sees the code later, has a folder of them all. */
  icons: { each(icon: Icon): string } | { folder(qualifier: string): string };
}

export function manifestModule(content: Content, usage: Usage, locator: Locator): string {
  const { imports, manifest } = manifestCode(content, usage, locator);
  const names = ['installPages', ...imports].join(', ');
  return `import { ${names} } from 'arkstage/internal/runtime';\ninstallPages(${manifest});`;
}

/** An expression for the manifest, and what it needs from the runtime. */
export function manifestCode(
  content: Content,
  usage: Usage,
  locator: Locator,
): { imports: string[]; manifest: string } {
  const pages = objectOf(content.pages, loaderOf);
  const routes = objectOf(content.routes, ({ file, ...rest }) => `{ load: ${loaderOf(file)}, ...${literal(rest)} }`);
  const resources = [...resourceFolders(content, usage, locator), ...iconFolders(usage, locator)]
    .filter(([, values]) => values.size)
    .map(([qualifiers, values]) => `{ qualifiers: ${literal(qualifiers)}, values: ${objectOf(values, String)} }`);
  // A label, or a value that another ability has stored, may name a resource where no code does.
  const names = [...new Set([...(resources.length ? [WITH_RESOURCES] : []), ...usage.extensions])];
  const extensions = names.map((name) => (name === WITH_RESOURCES ? `${name}([${resources}])` : name));
  const labels = literal(content.labels);
  return {
    imports: names,
    manifest: `{ pages: ${pages}, routes: ${routes}, extensions: [${extensions}], labels: ${labels} }`,
  };
}

/** Its qualifiers, and an expression for each value. */
type Folder = [qualifiers: string, values: Map<string, string>];

function resourceFolders({ resources }: Content, usage: Usage, locator: Locator): Folder[] {
  const table = readResources(resources);
  const folder = locator.folder && folderOfWebFiles(table.get('base'), usage);
  const codeOf = (key: string, value: unknown): string => {
    if (!(value instanceof ResourceFile)) return literal(value);
    const path = key.slice(RAW_FILE.length);
    return locator.file(value.path, folder && key.startsWith(RAW_FILE) ? { folder, path } : undefined);
  };
  return [...table].map(([name, values]) => {
    const codes = new Map([...values].map(([key, each]) => [key, codeOf(key, each)]));
    if (name === 'base' && folder && locator.folder) codes.set('sys.rawfiles', locator.folder(folder));
    return [name, codes];
  });
}

/** For a Web, raw files keep their paths, so that a page's relative URLs lead to them. */
function folderOfWebFiles(values = new Map<string, unknown>(), { parts }: Usage): string | undefined {
  const files = [...values].filter(([key]) => key.startsWith(RAW_FILE)) as [string, ResourceFile][];
  if (!files.some(([key]) => parts.has('Web') || /\.html?$/i.test(key))) return undefined;
  const hash = createHash('sha256');
  for (const [key, { path }] of files) hash.update(key).update(readFileSync(path));
  return `rawfile-${hash.digest('hex').slice(0, 8)}/`;
}

function iconFolders(usage: Usage, { icons }: Locator): Folder[] {
  return Object.keys(ICON_COLORS).map((qualifier) => {
    if ('folder' in icons) return [qualifier, new Map([['sys.icons', icons.folder(qualifier)]])];
    const entries = (usage.icons ?? []).flatMap((name): [string, string][] => {
      const icon = iconFor(name, qualifier);
      return icon ? [[name, icons.each(icon)]] : [];
    });
    return [qualifier, new Map(entries)];
  });
}

function objectOf<T>(entries: Map<string, T>, codeOf: (value: T) => string): string {
  return `{\n${[...entries].map(([key, value]) => `  ${literal(key)}: ${codeOf(value)},\n`).join('')}}`;
}

function loaderOf(file: string): string {
  return `() => import(${literal(withSlashes(file))})`;
}
