/** How the plugin knows the site of the `arkstage` command from an app that calls `startApp` itself. */

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { isFile } from './files.ts';
import type { Usage } from './usage.ts';

/** The command writes this file, a `LaunchedSite`, into Vite's root. */
export const SITE_FILE = 'arkstage-site.json';

export interface LaunchedSite {
  abilityCount: number;
}

const EXTENSION = 'addBrowserBack';
const NODE = 'BrowserBack';

/**
 * An app with a page of its own keeps the browser's history to itself. In the command's site, an ability that never
 * navigates still needs Back if its window can open over another's.
 */
export function withBrowserBack(usage: Usage, root: string): Usage {
  const file = join(root, SITE_FILE);
  const site: LaunchedSite | undefined = isFile(file) ? JSON.parse(readFileSync(file, 'utf8')) : undefined;
  const parts = [...usage.parts].filter((name) => name !== NODE);
  const extensions = usage.extensions.filter((name) => name !== EXTENSION);
  return site && (site.abilityCount > 1 || usage.extensions.includes(EXTENSION))
    ? { ...usage, parts: new Set([...parts, NODE]), extensions: [...extensions, EXTENSION] }
    : { ...usage, parts: new Set(parts), extensions };
}
