import { readdirSync, readFileSync } from 'node:fs';
import { defineConfig } from 'vitest/config';
import base from '../../vite.config.ts';

const files = ['sharing', 'testing'].flatMap((folder) =>
  readdirSync(`tests/${folder}`).map((name) => `tests/${folder}/${name}`),
);

/** The property tests of sharing with all their runs, of which `npm test` has time for half. */
export default defineConfig({
  ...base,
  test: {
    include: files.filter((file) => file.endsWith('.test.ts') && /\bruns\(/.test(readFileSync(file, 'utf8'))),
    setupFiles: 'tests/support/fresh-context.ts',
    restoreMocks: true,
    env: { SCALE: process.env.SCALE ?? '1' },
    maxWorkers: base.test.maxWorkers,
    testTimeout: 0,
  },
});
