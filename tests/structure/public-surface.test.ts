import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { declarationsBehind, exportsOf } from './declarations.ts';

// What a release has offered must keep working, so a line of that file may be added or widened, but never taken back.
test('the entries, their exports and every type that those lead to are the ones on record', async () => {
  const { exports, bin } = JSON.parse(readFileSync('package.json', 'utf8'));
  const entries = Object.entries(exports).map(([path, { types }]) => ({ name: posix.join('arkstage', path), types }));
  const record = [
    `Commands: ${Object.keys(bin)}`,
    ...entries.map(({ name, types }) => [`'${name}'`, ...(types ? exportsOf(types) : [])].join('\n    ')),
    ...declarationsBehind(entries.flatMap(({ types }) => (types ? posix.normalize(types) : []))),
  ];
  await expect(`${record.join('\n\n')}\n`).toMatchFileSnapshot('public-surface.txt');
});
