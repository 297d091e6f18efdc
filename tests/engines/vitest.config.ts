import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { chosenEngines } from './support/engines.ts';

export default defineConfig({
  root: fileURLToPath(new URL('../..', import.meta.url)),
  test: {
    globalSetup: 'tests/engines/support/setup.ts',
    // Only this reporter shows the tests' notes, such as whether a page came back from the cache.
    reporters: 'verbose',
    projects: chosenEngines().map((engine) => ({
      test: {
        name: engine,
        include: ['tests/engines/*.test.ts'],
        provide: { engine },
        // One browser at a time.
        maxWorkers: 1,
        testTimeout: 90_000,
        hookTimeout: 90_000,
        expect: { poll: { timeout: 30_000 } },
      },
    })),
  },
});
