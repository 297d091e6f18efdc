import { resolveConfig } from 'vite';
import { expect, test } from 'vitest';
import { arkstage } from '../../src/tooling/vite.ts';

test.for([
  [undefined, { polyfill: false }],
  [true, { polyfill: true }],
  [{ polyfill: true }, { polyfill: true }],
  [false, false],
])('with build.modulePreload %o, a site is built with %o', async ([modulePreload, expected]) => {
  const config = await resolveConfig({ configFile: false, plugins: [arkstage()], build: { modulePreload } }, 'build');
  expect(config.build.modulePreload).toEqual(expected);
});
