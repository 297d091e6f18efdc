/** Writes the module that hands an ability's pages, routes and resources to the runtime, as a `Manifest`. */

import { withSlashes } from './files.ts';
import type { Content } from './project/content.ts';
import { ResourceFile, readResources } from './project/resource-files.ts';
import type { Usage } from './usage.ts';

const literal = JSON.stringify;
const WITH_RESOURCES = 'withResources';

/** Gives an expression for the URL at which a file will be served. */
type UrlOf = (file: string) => string;

export function manifestModule(content: Content, usage: Usage, urlOf: UrlOf): string {
  const { imports, manifest } = manifestCode(content, usage, urlOf);
  const names = ['installPages', ...imports].join(', ');
  return `import { ${names} } from 'arkstage/internal/runtime';\ninstallPages(${manifest});`;
}

/** An expression for the manifest, and what it needs from the runtime. */
export function manifestCode(content: Content, usage: Usage, urlOf: UrlOf): { imports: string[]; manifest: string } {
  const pages = objectOf(content.pages, loaderOf);
  const routes = objectOf(content.routes, ({ file, ...rest }) => `{ load: ${loaderOf(file)}, ...${literal(rest)} }`);
  const resources = [...readResources(content.resources)]
    .filter(([, values]) => values.size)
    .map(([qualifiers, values]) => {
      const code = objectOf(values, (value) => (value instanceof ResourceFile ? urlOf(value.path) : literal(value)));
      return `{ qualifiers: ${literal(qualifiers)}, values: ${code} }`;
    });
  // A label, or a value that another ability has stored, may name a resource where no code does.
  const names = [...new Set([...(resources.length ? [WITH_RESOURCES] : []), ...usage.extensions])];
  const extensions = names.map((name) => (name === WITH_RESOURCES ? `${name}([${resources}])` : name));
  const labels = literal(content.labels);
  return {
    imports: names,
    manifest: `{ pages: ${pages}, routes: ${routes}, extensions: [${extensions}], labels: ${labels} }`,
  };
}

function objectOf<T>(entries: Map<string, T>, codeOf: (value: T) => string): string {
  return `{\n${[...entries].map(([key, value]) => `  ${literal(key)}: ${codeOf(value)},\n`).join('')}}`;
}

function loaderOf(file: string): string {
  return `() => import(${literal(withSlashes(file))})`;
}
