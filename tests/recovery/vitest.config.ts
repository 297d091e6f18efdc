import { defineConfig } from 'vitest/config';
import base from '../../vite.config.ts';

/** The search for faults of recovery. */
export default defineConfig({
  ...base,
  test: {
    include: ['tests/recovery/*.test.ts'],
    setupFiles: 'tests/support/fresh-context.ts',
    reporters: 'verbose',
    testTimeout: 0,
  },
});
