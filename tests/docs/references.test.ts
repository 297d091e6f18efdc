import { execFileSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { ErrorCode } from '../../src/core/base/errors.ts';
import { parseRequest } from '../../src/tooling/cli/usage.ts';
import { blocksIn, PAGES, proseOf, read } from './support/markdown.ts';

const manifest = JSON.parse(read('package.json'));

/** The first group of each match. */
const allIn = (text: string, pattern: RegExp) => Array.from(text.matchAll(pattern), ([, found]) => found);

/** What `find` gives for each page, with the page's name. */
const inEachPage = (find: (page: string) => string[]) =>
  PAGES.flatMap((page) => find(page).map((found) => `${page}: ${found}`));

describe('links', () => {
  const anchorsOf = (page: string) =>
    allIn(proseOf(page), /^#+ (.+)/gm).map((heading) =>
      heading
        .toLowerCase()
        .replace(/[^\p{L}\p{N}_ -]/gu, '')
        .replaceAll(' ', '-'),
    );

  function resolves(page: string, link: string) {
    const [path, anchor] = link.split('#');
    const target = path ? join(dirname(page), path) : page;
    return existsSync(target) && (anchor === undefined || anchorsOf(target).includes(anchor));
  }

  test('lead to files and headings that exist', () => {
    const linksOf = (page) => allIn(proseOf(page), /(?:\]\(|^\[.+\]: |(?:src|href)=")(?!\w+:)([^\s)"]+)/gm);

    expect(inEachPage((page) => linksOf(page).filter((link) => !resolves(page, link)))).toEqual([]);
  });

  test('to files of the checkout, written as code, do too', () => {
    const pathsOf = (page) => allIn(proseOf(page), /`((?:src|tests|bench|examples|scripts)\/(?!main\b)[\w/.-]+)`/g);

    expect(inEachPage((page) => pathsOf(page).filter((path) => !existsSync(path)))).toEqual([]);
  });

  test('to files of the core, which diagrams and their pages name by the end of the path, do too', () => {
    const pages = new Set(blocksIn('mermaid').map(({ page }) => page));
    const files = ['src', 'tests'].flatMap((folder) =>
      readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) => `/${join(folder, path)}`),
    );
    const named = [...pages].flatMap((page) => allIn(read(page), /([\w/.-]*\w\.ts)\b/g));

    expect(named).toContain('sync/replica.ts');
    expect(named.filter((name) => !files.some((file) => file.endsWith(`/${name}`)))).toEqual([]);
  });
});

describe('commands', () => {
  test('name scripts that exist', () => {
    const scriptsOf = (page) => allIn(read(page), /\bnpm\s+run\s+([\w:-]+)/g);

    expect(inEachPage((page) => scriptsOf(page).filter((name) => !(name in manifest.scripts)))).toEqual([]);
  });

  // The name is not ours on the registry, so whatever it installed would be somebody else's.
  test('never install arkstage by its name', () => {
    const byName = /\b((?:npm|pnpm|yarn|bun) (?:install|i|add) (?:[^\s`#]+ +)*arkstage)(?![\w/.-])/g;

    expect(inEachPage((page) => allIn(read(page), byName))).toEqual([]);
  });

  test('in shell blocks are of a kind that is checked, with arguments that fit', () => {
    const peers = manifest.peerDependencies;
    const isPeer = (name: string, version?: string) => peers[name]?.replace('^', '').startsWith(version ?? '');
    const fits = (command: string) => {
      const [, args] = /^npx --no-install arkstage (.+)/.exec(command) ?? [];
      const [, packages] = /^npm install (?:--save-dev )?(.+)/.exec(command) ?? [];
      if (args) return 'project' in parseRequest(args.split(' '));
      if (packages) return packages.split(' ').every((each) => isPeer(...each.split('@')));
      return /^(\w+=\S+ )*npm (run |start$|test$)/.test(command);
    };
    const commands = blocksIn('sh').flatMap(({ code }) => allIn(code, /^([^#\n]*[^#\s])/gm));

    expect(commands.filter((command) => !fits(command))).toEqual([]);
  });
});

describe('docs/errors.md', () => {
  const rows = allIn(proseOf('docs/errors.md'), /^\| (\d.*)\|$/gm).map((row) => row.split('|'));

  test('lists each code once, and no other', () => {
    const listed = rows.flatMap(([codes]) => codes.split(',').map(Number));
    const codes = Object.values(ErrorCode).filter((code) => typeof code === 'number');

    expect(listed.sort()).toEqual(codes.sort());
  });

  test('gives each a meaning and a remedy', () => {
    expect(rows.filter(([, meaning, remedy]) => !meaning?.trim() || !remedy?.trim())).toEqual([]);
  });

  test('has the codes that the source raises, since it raises all of ErrorCode and no bare number', () => {
    const files = readdirSync('src', { recursive: true }).filter((name) => name.endsWith('.ts'));
    const source = files.map((name) => read(join('src', name))).join('\n');
    const raised = new Set(allIn(source, /\bErrorCode\.(\w+)/g));

    expect(Object.values(ErrorCode).filter((name) => typeof name === 'string' && !raised.has(name))).toEqual([]);
    // 0 is what a callback gets on success.
    expect(allIn(source, /(?:BusinessError\(|\bcode:|\.code =)\s*([1-9]\d*)/g)).toEqual([]);
  });
});

test('docs/api.md names every entry, and beside it each value that it exports', () => {
  const entries = Object.keys(manifest.exports)
    .filter((path) => !/^\.\/(internal\/|package\.json)/.test(path))
    .map((path) => path.replace('.', 'arkstage'));
  // The hub is a worker's script, which starts serving when it is imported.
  const script = `const names = {};
    for (const entry of ${JSON.stringify(entries)}) {
      names[entry] = entry === 'arkstage/hub' ? [] : Object.keys(await import(entry));
    }
    console.log(JSON.stringify(names));`;
  const exported = JSON.parse(
    execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8' }),
  );
  const page = proseOf('docs/api.md');
  const partFor = (entry: string) =>
    page.split(/^## /m).find((section) => section.startsWith(`\`${entry}\``)) ??
    page.split('\n').find((row) => row.startsWith(`| \`${entry}\``));

  const missing = entries.flatMap((entry) => {
    const part = partFor(entry);
    if (!part) return [entry];
    const named = new Set(allIn(part, /`(?:new |@)?(\w+)[^`]*`/g));
    return exported[entry].filter((name) => !named.has(name)).map((name) => `${name} of ${entry}`);
  });
  expect(missing).toEqual([]);
});
