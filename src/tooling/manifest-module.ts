/** Writes the module that hands an ability's pages, routes and resources to the runtime, as a `Manifest`. */

import { withSlashes } from './files.ts';
import type { Content } from './project/content.ts';
import { ResourceFile, readResources } from './project/resource-files.ts';

const literal = JSON.stringify;

/** `urlOf` gives an expression for the URL at which a file will be served. */
export function manifestModule(content: Content, urlOf: (file: string) => string): string {
  const pages = objectOf(content.pages, loaderOf);
  const routes = objectOf(content.routes, ({ file, ...rest }) => `{ load: ${loaderOf(file)}, ...${literal(rest)} }`);
  const resources = [...readResources(content.resources)].map(([qualifiers, values]) => {
    const code = objectOf(values, (value) => (value instanceof ResourceFile ? urlOf(value.path) : literal(value)));
    return `{ qualifiers: ${literal(qualifiers)}, values: ${code} }`;
  });
  return [
    `import { installPages } from 'arkstage/internal/runtime';`,
    `installPages({ pages: ${pages}, routes: ${routes}, resources: [${resources}], labels: ${literal(content.labels)} });`,
  ].join('\n');
}

function objectOf<T>(entries: Map<string, T>, codeOf: (value: T) => string): string {
  return `{\n${[...entries].map(([key, value]) => `  ${literal(key)}: ${codeOf(value)},\n`).join('')}}`;
}

function loaderOf(file: string): string {
  return `() => import(${literal(withSlashes(file))})`;
}
