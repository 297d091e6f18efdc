import { join } from 'node:path';
import type { InlineConfig, Logger, Plugin } from 'vite';
import { isInside } from '../files.ts';
import { loadVite } from '../peers.ts';
import { reloadPage } from '../reload.ts';
import { arkstage } from '../vite.ts';
import { explain, withoutStack } from './explain.ts';
import { checkOutFolder, publish } from './out-folder.ts';
import { writeSite } from './site.ts';
import type { DevOptions } from './usage.ts';
import { RUNTIME_PACKAGES, Workspace } from './workspace.ts';

/** Vite remarks on Comlink's source map when it gets there by a link. That is nothing that a user can mend. */
const FOREIGN_SOURCE_MAP = /Sourcemap for "[^"]*\/node_modules\//;

export async function build(project: string, out: string): Promise<void> {
  checkOutFolder(out, project);
  const workspace = new Workspace(project);
  const { title } = writeSite(workspace, 'build');
  const vite = await loadVite();
  const logger = plainLogger(vite.createLogger('warn'), workspace);
  // Plain names suit every server. Some do not decode URLs, and some hide a name that starts with an underscore.
  const rolldownOptions = {
    checks: { pluginTimings: false },
    output: { sanitizeFileName: (name: string) => name.replace(/[^\w./-]+/g, '-').replace(/^[_.-]/, 'x$&') },
  };
  try {
    await vite.build({
      ...configFor(workspace),
      // The error that ends the build is told once, by the caller.
      customLogger: { ...logger, error: () => {} },
      logLevel: 'warn',
      base: './',
      worker: { rolldownOptions },
      build: {
        rolldownOptions,
        sourcemap: true,
        assetsInlineLimit: 0,
        modulePreload: false,
        reportCompressedSize: false,
      },
    });
  } catch (error) {
    throw new Error(workspace.withRealPaths(explain(error)));
  }
  publish(join(workspace.root, 'dist'), out);
  console.log(`Built ${title} in ${out}`);
}

export async function dev(project: string, options: DevOptions): Promise<void> {
  const workspace = new Workspace(project);
  const { title } = writeSite(workspace, 'dev');
  const vite = await loadVite();
  const server = await vite.createServer({
    ...configFor(workspace),
    plugins: [siteUpdates(workspace), arkstage()],
    customLogger: plainLogger(vite.createLogger('info', { allowClearScreen: false, prefix: '[arkstage]' }), workspace),
    appType: 'mpa',
    optimizeDeps: { noDiscovery: true },
    server: {
      ...options,
      strictPort: options.port !== undefined,
      fs: { allow: [workspace.root] },
      watch: { ignored: /\/(oh_modules|\.hvigor|\.idea|\.preview|build\/default)(\/|$)/ },
    },
  });
  try {
    await server.listen();
  } catch (error) {
    await server.close();
    throw error;
  }
  console.log(`Serving ${title}. Press Ctrl+C to stop.`);
  server.printUrls();
}

function configFor({ root }: Workspace): InlineConfig {
  return {
    root,
    configFile: false,
    envDir: false,
    publicDir: false,
    tsconfig: 'tsconfig.json',
    css: { postcss: {} },
    resolve: { preserveSymlinks: true, dedupe: RUNTIME_PACKAGES },
    plugins: [arkstage()],
  };
}

function plainLogger(logger: Logger, workspace: Workspace): Logger {
  const { info, warn, warnOnce, error } = logger;
  const plain =
    (log: Logger['error']): Logger['error'] =>
    (message, options) => {
      if (!FOREIGN_SOURCE_MAP.test(message)) log(workspace.withRealPaths(withoutStack(message)), options);
    };
  return Object.assign(logger, {
    info: plain(info),
    warn: plain(warn),
    warnOnce: plain(warnOnce),
    error: plain(error),
  });
}

/** Keeps the page in step with the project's files. While they have a fault, the page's script fails with it. */
function siteUpdates(workspace: Workspace): Plugin {
  let fault: unknown;
  return {
    name: 'arkstage:site',
    enforce: 'pre',
    load: {
      filter: { id: /\/main\.js$/ },
      handler() {
        if (fault) throw fault;
      },
    },
    hotUpdate({ file }) {
      if (this.environment.name !== 'client') return undefined;
      // The rest of the workspace changes only below, where the page is reloaded anyway.
      if (!isInside(file, workspace.project)) return isInside(file, workspace.root) ? [] : undefined;
      if (!/\.(ets|ts|js|json5?)$|\/resources\//.test(file)) return undefined;
      try {
        writeSite(workspace, 'dev');
        fault = undefined;
      } catch (error) {
        fault = error;
      }
      return reloadPage(this.environment);
    },
  };
}
