import { join } from 'node:path';
import { createServer } from 'vite';
import { onTestFinished } from 'vitest';
import { arkstage } from '../../src/tooling/vite.ts';
import { CHECKOUT } from '../support/projects.ts';

/** The dev server of a Vite app with the plugin. It opens no port, watches nothing, and lasts until the test ends. */
export async function viteServerIn(root: string) {
  const server = await createServer({
    root,
    configFile: false,
    logLevel: 'silent',
    plugins: [arkstage()],
    resolve: { alias: [{ find: /^arkstage\/(.*)$/, replacement: join(CHECKOUT, 'dist/$1.js') }] },
    optimizeDeps: { noDiscovery: true },
    server: { middlewareMode: true, ws: false, watch: null, preTransformRequests: false },
  });
  onTestFinished(() => server.close());
  return server;
}
