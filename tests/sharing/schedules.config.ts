import { defineConfig } from 'vitest/config';
import base from '../../vite.config.ts';

/** The property tests that inject faults, with 15 times their usual runs: 13,725 schedules. */
export default defineConfig({
  ...base,
  test: {
    include: [
      'tests/sharing/{app-wide-schedules,convergence,exactly-once,serial-schedules,serializability,transaction-series}.test.ts',
    ],
    testNamePattern: 'under faults',
    env: { SCALE: process.env.SCALE ?? '15' },
    maxWorkers: base.test.maxWorkers,
    reporters: 'verbose',
    testTimeout: 0,
  },
});
