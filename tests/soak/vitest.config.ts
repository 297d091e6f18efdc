import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['tests/soak/*.test.ts'],
    globalSetup: 'tests/browser/support/setup.ts',
    // The default reporter can leave out what a passing test prints, and here that is the figures.
    reporters: 'verbose',
    hookTimeout: 60_000,
  },
});
