import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT } from '../support/projects.ts';
import { sh } from './support/shell.ts';
import { instructions, manifest, projectOf } from './support/user.ts';
import { pinned } from './support/versions.ts';

/** Those of Vite's templates, and the other checks that a careful project turns on. */
const STRICTEST = {
  strict: true,
  skipLibCheck: false,
  erasableSyntaxOnly: true,
  verbatimModuleSyntax: true,
  exactOptionalPropertyTypes: true,
  noUncheckedIndexedAccess: true,
  noUncheckedSideEffectImports: true,
};
const RESOLUTIONS = [
  { module: 'esnext', moduleResolution: 'bundler' },
  { module: 'nodenext', moduleResolution: 'nodenext' },
];

/** A project that holds tests/types, and the docs' examples under `docs`. */
async function consumer(...packages: Parameters<typeof pinned>) {
  const examples = [instructions('README.md', 'Example'), instructions('docs/bundlers.md', 'webpack 5')];
  const files = examples.flatMap(({ files }) => Object.entries(files)).filter(([name]) => name.endsWith('.ts'));
  const folder = await projectOf(
    Object.fromEntries(files.map(([name, code]) => [`docs/${name}`, code])),
    pinned('typescript', ...packages),
  );
  cpSync(join(CHECKOUT, 'tests/types'), folder, { recursive: true });
  return folder;
}

async function expectToCompile(folder: string, entries: string[], include: string[], options = {}) {
  writeFileSync(join(folder, 'entries.ts'), entries.map((entry) => `import 'arkstage${entry.slice(1)}';`).join('\n'));
  for (const resolution of RESOLUTIONS) {
    const compilerOptions = { ...STRICTEST, ...resolution, ...options };
    const config = { extends: './tsconfig.json', compilerOptions, include: ['entries.ts', ...include] };
    writeFileSync(join(folder, 'strictest.json'), JSON.stringify(config));
    expect((await sh('npx tsc --project strictest.json', folder)).stdout).toBe('');
  }
}

const typed = Object.keys(manifest.exports).filter((entry) => manifest.exports[entry].types);

test("a strict project compiles with no peers and without Node's types, and `remote` and `?ability` are typed", async () => {
  const entries = typed.filter((entry) => !Object.hasOwn(manifest.peerDependencies, entry.slice(2)));
  await expectToCompile(await consumer(), entries, ['*.ts', 'docs']);
});

test('a strict project compiles against the entries for Vite, React and Vue', async () => {
  const folder = await consumer('vite', 'react', 'vue', '@types/node', '@types/react');
  // Vite's own declarations need these.
  await expectToCompile(folder, typed, ['with-peers'], { types: ['node'], lib: ['esnext', 'dom'] });
});
