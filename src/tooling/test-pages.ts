/** Under Vitest, gives each page's module what `renderPage` needs to draw it: the `PageKit` of `src/testing/pages`. */

import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import type { Plugin } from 'vite';
import { withSlashes } from './files.ts';
import { withBrowserBack } from './launched-site.ts';
import { type Locator, manifestCode } from './manifest-module.ts';
import { type Content, contentFor } from './project/content.ts';
import type { Target } from './site/settings.ts';
import { everything } from './usage.ts';
import { packagedVocabulary } from './vocabulary.ts';
import { windowModule } from './window-module.ts';

const KIT_SUFFIX = '.arkstage-test-kit.js';
const literal = JSON.stringify;

/** For a page that belongs to no project, as one beside its test may. */
const NO_CONTENT: Content = { pages: new Map(), routes: new Map(), resources: [], labels: {} };

const LOCATOR: Locator = {
  file: (file) => literal(urlOf(file)),
  icons: { folder: (qualifier) => literal(`https://resources.invalid/${qualifier}/`) },
};

/** Not in its browser mode, where the app is served as usual. */
export function isUnderVitest(environment: Target): boolean {
  const { plugins, command } = environment.getTopLevelConfig();
  const names = plugins.map(({ name }) => name);
  const has = (pattern: RegExp): boolean => names.some((name) => pattern.test(name));
  return command === 'serve' && has(/^vitest(:|$)/) && !has(/^vitest:browser/);
}

export function testPages(): Plugin {
  return {
    name: 'arkstage:test-pages',
    enforce: 'pre',
    resolveId: (source) => (source.endsWith(KIT_SUFFIX) ? source : undefined),
    load(id) {
      return id.endsWith(KIT_SUFFIX) ? kitModule(id.slice(0, -KIT_SUFFIX.length), this.environment.config.root) : null;
    },
    transform: {
      filter: { id: /\.ets$/, code: 'arkstageEntry' },
      // Code that is added at the end leaves the source map as it is.
      handler: (code, id) => ({
        code: `${code}\nexport const arkstageTestKit = () => import(${literal(id + KIT_SUFFIX)});`,
        map: null,
      }),
    },
  };
}

function kitModule(file: string, root: string): string {
  const content = contentFor(file, root) ?? NO_CONTENT;
  const vocabulary = packagedVocabulary();
  const usage = withBrowserBack(everything(vocabulary), root);
  const { imports, manifest } = manifestCode(content, usage, LOCATOR);
  const [url = basename(file, '.ets')] = [...content.pages].find(([, each]) => withSlashes(each) === file) ?? [];
  return [
    `import { ${imports.join(', ')} } from 'arkstage/internal/runtime';`,
    windowModule(usage, vocabulary),
    "export { Pages } from 'arkstage/internal/runtime';",
    "export { LocalStorage } from 'arkstage';",
    "export { onTestFinished } from 'vitest';",
    `export const url = ${literal(url)};`,
    `export const manifest = ${manifest};`,
  ].join('\n');
}

/** There is no server. A raw file is there to be read, and an image only has to be told from others. */
function urlOf(file: string): string {
  return withSlashes(file).includes('/resources/rawfile/')
    ? `data:application/octet-stream;base64,${readFileSync(file, 'base64')}`
    : `https://resources.invalid/${withSlashes(file).split('/').slice(-3).map(encodeURIComponent).join('/')}`;
}
