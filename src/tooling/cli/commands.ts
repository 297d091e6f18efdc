import { join } from 'node:path';
import type { InlineConfig } from 'vite';
import { loadVite } from '../peers.ts';
import { arkstage } from '../vite.ts';
import { causesOf, explain } from './explain.ts';
import { checkOutFolder, publish } from './out-folder.ts';
import { checkedModules } from './overlay/checked-modules.ts';
import { Faults } from './overlay/faults.ts';
import { overlay } from './overlay/plugin.ts';
import { plainFiles } from './plain-files.ts';
import { plainLogger } from './plain-logger.ts';
import { writeSite } from './site.ts';
import { siteUpdates } from './site-updates.ts';
import type { Request } from './usage.ts';
import { RUNTIME_PACKAGES, Workspace } from './workspace.ts';

export async function build({ project, out, ...site }: Request & { command: 'build' }): Promise<void> {
  checkOutFolder(out, project);
  const workspace = new Workspace(project);
  const { title, warnings } = writeSite(workspace, site);
  for (const warning of warnings) console.warn(explain(warning));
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
      plugins: [plainFiles(), arkstage()],
      // The error that ends the build is told once, by the caller.
      customLogger: { ...logger, error: () => {} },
      logLevel: 'warn',
      base: './',
      build: {
        rolldownOptions,
        sourcemap: true,
        assetsInlineLimit: 0,
        modulePreload: false,
        reportCompressedSize: false,
      },
    });
  } catch (error) {
    throw new AggregateError(causesOf(error, workspace));
  }
  publish(join(workspace.root, 'dist'), out);
  console.log(`Built ${title} in ${out}`);
}

export async function dev({ project, options, ...site }: Request & { command: 'dev' }): Promise<void> {
  const workspace = new Workspace(project);
  const faults = new Faults();
  const found = writeSite(workspace, site);
  faults.addWarningsOf(found);
  const vite = await loadVite();
  const server = await vite.createServer({
    ...configFor(workspace),
    plugins: [
      overlay(faults),
      checkedModules(workspace, faults),
      siteUpdates(workspace, site, faults),
      plainFiles(),
      arkstage(),
    ],
    customLogger: plainLogger(vite.createLogger('info', { allowClearScreen: false, prefix: '[arkstage]' }), workspace),
    appType: 'mpa',
    optimizeDeps: { noDiscovery: true },
    server: {
      ...options,
      strictPort: options.port !== undefined,
      fs: { allow: [workspace.root] },
      watch: {
        ignored: /\/(oh_modules|\.hvigor|\.idea|\.preview|build\/default)(\/|$)/,
        // Without this, the watcher drops a save that follows another within 50 ms, as a formatter's may.
        awaitWriteFinish: { stabilityThreshold: 20, pollInterval: 10 },
      },
    },
  });
  try {
    await server.listen();
  } catch (error) {
    await server.close();
    throw error;
  }
  console.log(`Serving ${found.title}. Press Ctrl+C to stop.`);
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
  };
}
