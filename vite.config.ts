import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { type Plugin, transformWithOxc } from 'vite';
import { defineConfig } from 'vitest/config';
import { arktsModules } from './src/tooling/arkts/plugin.ts';
import { vocabulary } from './src/ui/vocabulary.ts';

const source = (path: string): string => fileURLToPath(new URL(`src/${path}`, import.meta.url));

/** Compiles the tests' classes, but not the library's, as `useDefineForClassFields: false` does. */
const assignFields: Plugin = {
  name: 'assign-fields',
  enforce: 'pre',
  transform: {
    filter: { id: /\/v2-[\w.-]+\.ts$/ },
    handler: (code, id) =>
      transformWithOxc(code, id, {
        decorator: { legacy: true },
        assumptions: { setPublicClassFields: true },
        typescript: { removeClassFieldsWithoutInitializer: true },
      }),
  },
};

export default defineConfig({
  oxc: { decorator: { legacy: true } },
  resolve: {
    alias: [
      { find: /^arkstage$/, replacement: source('index.ts') },
      { find: /^arkstage\/host$/, replacement: source('host/index.ts') },
      { find: /^arkstage\/testing$/, replacement: source('testing/index.ts') },
      { find: /^arkstage\/worker$/, replacement: source('workers/ability.ts') },
      { find: /^arkstage\/internal\/(runtime|globals|continuations)$/, replacement: source('ui/$1.ts') },
      { find: /^arkstage\/internal\/kits$/, replacement: source('ui/kits/index.ts') },
      { find: /^arkstage\/inspector$/, replacement: source('inspector/index.ts') },
      { find: /^arkstage\/(react|vue)$/, replacement: source('bindings/$1.ts') },
    ],
  },
  test: {
    restoreMocks: true,
    testTimeout: 30_000,
    // Browser tests mostly wait, so even on two cores two at a time are quicker than Vitest's one.
    maxWorkers: Math.max(2, availableParallelism() - 1),
    projects: [
      {
        extends: true,
        test: {
          name: 'node',
          include: ['tests/{state,sharing,testing,tooling,docs,structure}/*.test.ts'],
          setupFiles: 'tests/support/fresh-context.ts',
          testTimeout: 60_000,
        },
      },
      {
        extends: true,
        plugins: [assignFields],
        test: {
          name: 'assigned-fields',
          include: ['tests/{state,sharing}/v2-{trace,computed,monitors,ui-utils,observation}.test.ts'],
          setupFiles: 'tests/support/fresh-context.ts',
        },
      },
      {
        extends: true,
        test: {
          name: 'happy-dom',
          environment: 'happy-dom',
          include: ['tests/{dom,bindings}/*.test.{ts,tsx}'],
          setupFiles: 'tests/support/fresh-context.ts',
        },
      },
      {
        extends: true,
        plugins: [arktsModules(() => vocabulary)],
        test: {
          name: 'pages',
          include: ['tests/pages/*.test.ts'],
          setupFiles: 'tests/support/fresh-context.ts',
        },
      },
      {
        extends: true,
        test: {
          name: 'chromium',
          include: ['tests/browser/*.test.ts'],
          globalSetup: 'tests/browser/support/setup.ts',
          provide: { isQuick: true },
          // All their state is in the browser, and Playwright takes over a second to load.
          isolate: false,
          testTimeout: 60_000,
          hookTimeout: 60_000,
          expect: { poll: { timeout: 20_000 } },
        },
      },
    ],
  },
});
