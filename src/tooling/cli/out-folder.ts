/** Puts a finished site into the folder that the user named, without ever removing or replacing a file of theirs. */

import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { filesIn, foldersUpFrom, isFile, isInside, realPath } from '../files.ts';
import { UsageError } from './usage.ts';

/** Lists what the last build wrote, which is all that the next one may remove. */
const RECORD = '.arkstage-files';
const BUILT_FILE = /^(index\.html|assets\/([^\\/]+|rawfile-[\da-f]+(\/[^\\/.][^\\/]*)+))$/;

export function checkOutFolder(out: string, project: string): void {
  const [realOut, realProject] = [realPath(out), realPath(project)];
  const refuse = (fault: string): never => {
    throw new UsageError(`--out ${out} ${fault}. Choose a folder of its own, such as ${project}-site.`);
  };
  if (isInside(realOut, realProject)) refuse('is in the project, and nothing is ever written there');
  if (isInside(realProject, realOut)) refuse('holds the project');
  if (foldersUpFrom(realOut).some(isFile)) refuse('is not a folder');
  if (existsSync(join(out, 'index.html')) && !lastBuild(out).includes('index.html')) {
    refuse('has an index.html that arkstage did not write');
  }
}

/** Apart from index.html, every name has a hash of its content in it, and so cannot be one of the user's. */
export function publish(site: string, out: string): void {
  const [before, now] = [lastBuild(out), filesIn(site)];
  const record = (files: string[]): void => writeFileSync(join(out, RECORD), `${files.join('\n')}\n`);
  mkdirSync(out, { recursive: true });
  // If the copying is cut short, the next build still knows every file for its own.
  record([...before, ...now]);
  for (const file of now) {
    mkdirSync(dirname(join(out, file)), { recursive: true });
    copyFileSync(join(site, file), join(out, file));
  }
  for (const file of before) if (!now.includes(file) && isFile(join(out, file))) rmSync(join(out, file));
  record(now);
}

function lastBuild(out: string): string[] {
  const record = isFile(join(out, RECORD)) ? readFileSync(join(out, RECORD), 'utf8') : '';
  return record.split(/\r?\n/).filter((file) => BUILT_FILE.test(file));
}
