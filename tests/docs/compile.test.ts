import { mkdirSync, symlinkSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { compile } from '../../src/tooling/arkts/compile.ts';
import { WINDOW_CSS } from '../../src/ui/dom/window/css.ts';
import { folderWith } from '../support/folder.ts';
import { tsc } from '../support/tsc.ts';
import { BLOCKS, type Block, blocksIn, read } from './support/markdown.ts';

/** Shell blocks and Mermaid diagrams are checked in references.test.ts. Text is output, and no code. */
const LANGUAGES = ['ts', 'tsx', 'ets', 'json', 'css', 'sh', 'mermaid', 'text'];

const TSCONFIG = {
  compilerOptions: {
    target: 'ES2022',
    module: 'ESNext',
    moduleResolution: 'Bundler',
    moduleDetection: 'force',
    lib: ['ES2022', 'DOM'],
    types: ['vite/client'],
    jsx: 'react-jsx',
    strict: true,
    experimentalDecorators: true,
    verbatimModuleSyntax: true,
    allowImportingTsExtensions: true,
    skipLibCheck: true,
    noEmit: true,
    // A contributor's example that is named as a file of `src` finds its neighbours' declarations.
    rootDirs: ['CONTRIBUTING.md/src', resolve('dist/types')],
  },
};

/** A folder for each page, in which each block is a file that has the line numbers of the page. */
function filesOf(blocks: Block[]) {
  const files: Record<string, string> = {};
  for (const { page, line, language, code } of blocks) {
    const name = /^\/\/ ([\w/.-]+\.tsx?)\b/.exec(code)?.[1];
    const isFree = name && !(`${page}/${name}` in files);
    files[`${page}/${isFree ? name : `line-${line}.${language}`}`] = '\n'.repeat(line) + code;
  }
  return files;
}

/** What tsc says of the files, in a project that has installed the package and its peers. */
function typeCheck(files: Record<string, string>) {
  const inApp = Object.entries({ ...files, 'tsconfig.json': JSON.stringify(TSCONFIG) });
  const folder = folderWith(Object.fromEntries(inApp.map(([name, text]) => [`app/${name}`, text])));
  symlinkSync(resolve('node_modules'), join(folder, 'node_modules'), 'junction');
  mkdirSync(join(folder, 'app/node_modules'));
  symlinkSync(resolve('.'), join(folder, 'app/node_modules/arkstage'), 'junction');
  return tsc(join(folder, 'app')).split('\n').filter(Boolean);
}

test('every block is in a language that is checked', () => {
  const unknown = BLOCKS.filter(({ language }) => !LANGUAGES.includes(language));
  expect(unknown.map(({ page, line, language }) => `${page}:${line} "${language}"`)).toEqual([]);
});

test('the TypeScript blocks fit the declarations', () => {
  // A run that has checked nothing, or has taken the library for `any`, would not report this one.
  const wrong = "import { AppStorage } from 'arkstage';\nAppStorage.get<number>('n').toFixed();";

  expect(typeCheck({ ...filesOf(blocksIn('ts', 'tsx')), 'wrong.ts': wrong })).toEqual([
    expect.stringMatching(/^wrong\.ts\(2,1\): error TS2532/),
  ]);
});

test.each(blocksIn('ets'))('the ArkTS at $page:$line compiles with no warning', async ({ line, code }) => {
  const vocabulary = JSON.parse(read('dist/internal/vocabulary.json'));
  const options = { vocabulary, resolve: async (name) => (/^(arkstage$|@kit\.)/.test(name) ? name : undefined) };

  expect((await compile('Index.ets', '\n'.repeat(line) + code, options)).warnings).toEqual([]);
});

test.each(blocksIn('json'))('the JSON at $page:$line parses', ({ code }) => {
  expect(() => JSON.parse(code)).not.toThrow();
});

test.each(blocksIn('css'))('the CSS at $page:$line uses classes and variables that windows have', ({ code }) => {
  const namesIn = (css: string) => css.match(/(\.|--)ark-[\w-]+/g) ?? [];

  expect(namesIn(WINDOW_CSS)).toEqual(expect.arrayContaining(namesIn(code)));
});
