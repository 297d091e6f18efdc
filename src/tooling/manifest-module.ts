/** Writes the module that hands an ability's pages, routes and resources to the runtime, as a `Manifest`. */

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { withSlashes } from './files.ts';
import { ICON_COLORS, type Icon, iconFor } from './icons/icons.ts';
import type { Content } from './project/content.ts';
import { ResourceFile, readResources } from './project/resource-files.ts';
import type { Usage } from './usage.ts';

const literal = JSON.stringify;
const WITH_RESOURCES = 'withResources';

/** Gives expressions for the URLs at which files will be served. */
export interface Locator {
  /** `place` is the path that its URL should end in. */
  file(file: string, place?: string): string;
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
  const resources = [...resourceFolders(content, locator), ...iconFolders(usage, locator)]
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

function resourceFolders({ resources }: Content, locator: Locator): Folder[] {
  const table = readResources(resources);
  const places = placesOfWebFiles(table.get('base'));
  const codeOf = (key: string, value: unknown): string =>
    value instanceof ResourceFile ? locator.file(value.path, places.get(key)) : literal(value);
  return [...table].map(([name, values]) => [
    name,
    new Map([...values].map(([key, each]) => [key, codeOf(key, each)])),
  ]);
}

/** If one raw file is a web page, all keep their paths, so that its relative URLs lead to them. */
function placesOfWebFiles(values = new Map<string, unknown>()): Map<string, string> {
  const files = [...values].filter(([key]) => key.startsWith('rawfile.')) as [string, ResourceFile][];
  if (!files.some(([key]) => /\.html?$/i.test(key))) return new Map();
  const hash = createHash('sha256');
  for (const [key, { path }] of files) hash.update(key).update(readFileSync(path));
  const folder = `rawfile-${hash.digest('hex').slice(0, 8)}/`;
  return new Map(files.map(([key]) => [key, folder + key.slice('rawfile.'.length)]));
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
