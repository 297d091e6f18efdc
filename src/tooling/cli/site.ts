/**
 * The page that starts a project. Script and style are files of their own, to suit a strict Content-Security-Policy.
 */

import { readFileSync } from 'node:fs';
import { extname, relative } from 'node:path';
import { withSlashes } from '../files.ts';
import { type LaunchedSite, SITE_FILE } from '../launched-site.ts';
import { type Project, readProject } from '../project/project.ts';
import type { Workspace } from './workspace.ts';

const STYLE = `:root { color-scheme: light dark; }
body { margin: 0; }
main { height: 100dvh; }
[data-notice] {
  position: fixed;
  inset: 0;
  display: grid;
  place-content: center;
  justify-items: center;
  padding: 24px;
  font: 16px system-ui, sans-serif;
  white-space: pre-wrap;
  overflow-wrap: anywhere;
}
[data-notice] button { padding: 8px 16px; font: inherit; }
`;

/** The inspector's drawer gets a row of its own, so that it covers nothing. */
const DEV_STYLE = `
body { position: relative; display: grid; grid-template: minmax(0, 1fr) auto / 100%; height: 100dvh; }
main { height: 100%; }
[data-notice] { position: absolute; grid-area: 1 / 1 / 2 / 2; }
`;

export interface SiteOptions {
  /** Only the page of `dev` has the inspector. */
  command: 'dev' | 'build';
  isSerial: boolean;
}

/** Without an icon, browsers ask for /favicon.ico and log its absence as an error. */
const PLAIN_ICON =
  '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 16 16"><rect width="16" height="16" rx="4" fill="#0a59f7"/></svg>';

/** Reads the project and writes the page's files into the workspace. */
export function writeSite(workspace: Workspace, options: SiteOptions): Project {
  const project = readProject(workspace.project);
  const icon = `icon${project.icon ? extname(project.icon) : '.svg'}`;
  workspace.write(icon, project.icon ? readFileSync(project.icon) : PLAIN_ICON);
  workspace.write('style.css', options.command === 'dev' ? STYLE + DEV_STYLE : STYLE);
  workspace.write('main.js', script(project, workspace.root, options));
  workspace.write('index.html', html(project.title, icon));
  workspace.write(SITE_FILE, JSON.stringify({ abilityCount: project.abilities.length } satisfies LaunchedSite));
  return project;
}

function html(title: string, icon: string): string {
  return `<!doctype html>
<html>
  <head>
    <meta charset="utf-8">
    <meta name="viewport" content="width=device-width, initial-scale=1">
    <title>${title.replace(/[&<>%]/g, (character) => `&#${character.charCodeAt(0)};`)}</title>
    <link rel="icon" href="./${icon}">
    <link rel="stylesheet" href="./style.css">
    <script type="module" src="./main.js"></script>
  </head>
  <body>
    <main></main>
    <noscript>This app needs JavaScript.</noscript>
  </body>
</html>
`;
}

function script({ bundleName, abilities, mainAbility, stage }: Project, root: string, site: SiteOptions): string {
  const literal = JSON.stringify;
  const pathOf = (file: string, query = ''): string => literal(`./${withSlashes(relative(root, file))}${query}`);
  const options = abilities.map(
    ({ name, launchType }, index) => `${literal(name)}: { worker: worker${index}, launchType: '${launchType}' }`,
  );
  const isDev = site.command === 'dev';
  return `import { launch } from 'arkstage/internal/launcher';
${isDev ? "import { addDrawer } from 'arkstage/internal/inspector-drawer';" : ''}
${abilities.map(({ file }, index) => `import worker${index} from ${pathOf(file, '?ability')};`).join('\n')}

launch({
  bundleName: ${literal(bundleName)},
  abilities: { ${options.join(', ')} },
  serial: ${site.isSerial},
  mainAbility: ${literal(mainAbility)},
  loadStage: ${stage && `() => import(${pathOf(stage)})`},
  container: document.querySelector('main'),${isDev ? '\n  onStart: addDrawer,' : ''}
});
`;
}
