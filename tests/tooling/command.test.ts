import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith } from '../support/folder.ts';
import { arkstage, CHECKOUT, fingerprint, INDEX, page, projectWith } from '../support/projects.ts';

test('--help and --version answer on standard output', () => {
  const { version } = JSON.parse(readFileSync(join(CHECKOUT, 'package.json'), 'utf8'));
  expect(arkstage(['--version'])).toEqual({ status: 0, stdout: `${version}\n`, stderr: '' });
  expect(arkstage(['build', '-h'])).toEqual({ status: 0, stdout: expect.stringContaining('--out <dir>'), stderr: '' });
});

test.each([
  ['', /A command is needed/],
  ['serve app', /no command "serve"/],
  ['build', /needs the project's folder/],
  ['build app', /needs --out/],
  ['build my app --out site', /"app".*in quotes/],
  ['build app --out site --port 1', /build has no option --port/],
  ['dev app --port http', /--port must be a number/],
  ['dev app --fast', /Unknown option '--fast'/],
])('"arkstage %s" is a wrong command line', (line, message) => {
  const result = arkstage(line.split(' ').filter(Boolean));
  expect(result).toEqual({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
});

test('a folder that is no project is refused, with the project that is near it', () => {
  const { project, out } = projectWith();
  const refusalOf = (folder) => arkstage(['build', folder, '--out', out]);
  expect(refusalOf(join(project, 'entry'))).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`Did you mean ${project}?`),
  });
  expect(refusalOf(join(project, 'gone')).stderr).toContain('The folder does not exist.');
});

test("--out never names a place that holds the user's own files", () => {
  const { project } = projectWith();
  const other = folderWith({ 'index.html': 'mine' });
  const before = [project, other].map(fingerprint);
  for (const out of [join(project, 'site'), join(project, '..'), other, join(other, 'index.html')]) {
    expect(arkstage(['build', project, '--out', out])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(`--out ${out}`),
    });
  }
  expect([project, other].map(fingerprint)).toEqual(before);
});

test('a build replaces the last one and nothing else, and a failed build leaves it', () => {
  const { project, out } = projectWith({ [INDEX]: page("Text('first').glow(1)\nText('again').glow(2)") });
  const build = () => arkstage(['build', project, '--out', out]);
  const scripts = () =>
    readdirSync(join(out, 'assets'))
      .filter((name) => name.endsWith('.js'))
      .map((name) => readFileSync(join(out, 'assets', name), 'utf8'))
      .join();

  const first = build();
  expect([first.status, first.stderr.match(/Index\.ets:\d+.*glow/g)?.length]).toEqual([0, 1]);
  writeFileSync(join(out, 'assets/notes.txt'), 'mine');
  const built = fingerprint(out);

  writeFileSync(join(project, INDEX), page('Gadget()'));
  const failed = build();
  expect(failed.status).toBe(1);
  expect(failed.stderr.trim()).toMatch(/^\S+Index\.ets:4:1: Unknown component Gadget.*(\n[\d ] \| .*)+$/);
  expect(failed.stderr).toContain(join(project, INDEX));
  expect(fingerprint(out)).toEqual(built);

  writeFileSync(join(project, INDEX), page("Text('the second text')"));
  expect(build()).toMatchObject({ status: 0, stderr: '' });
  expect([scripts().includes('the second text'), /["'`]again["'`]/.test(scripts())]).toEqual([true, false]);
  expect(existsSync(join(out, 'assets/notes.txt'))).toBe(true);
});

test('without its optional peers the command says how to install them', () => {
  const home = join(folderWith({}), 'node_modules/arkstage');
  mkdirSync(home, { recursive: true });
  for (const name of ['dist', 'package.json']) cpSync(join(CHECKOUT, name), join(home, name), { recursive: true });
  const { dependencies } = JSON.parse(readFileSync(join(home, 'package.json'), 'utf8'));
  for (const name of Object.keys(dependencies)) {
    mkdirSync(join(home, '..', name, '..'), { recursive: true });
    symlinkSync(join(CHECKOUT, 'node_modules', name), join(home, '..', name), 'junction');
  }
  const { project, out } = projectWith();
  expect(arkstage(['build', project, '--out', out], home)).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('npm install --save-dev vite@8 ohos-typescript@4.9.5-r9'),
  });
});
