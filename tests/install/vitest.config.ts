import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  root: fileURLToPath(new URL('../..', import.meta.url)),
  test: {
    include: ['tests/install/*.test.ts'],
    globalSetup: 'tests/install/support/setup.ts',
    maxWorkers: 2,
    // With an empty cache, installing from git downloads every development dependency.
    testTimeout: 600_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 30_000 } },
  },
});
