import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { CHECKOUT } from './projects.ts';

/** Runs TypeScript in that folder, and gives its complaints. By its path, since ohos-typescript has a `tsc` too. */
export function tsc(cwd: string, ...args: string[]) {
  const command = [join(CHECKOUT, 'node_modules/typescript/bin/tsc'), '--pretty', 'false', ...args];
  const { status, stdout, stderr } = spawnSync(process.execPath, command, { cwd, encoding: 'utf8' });
  return status === 0 ? '' : stdout + stderr || 'TypeScript failed without a word.';
}
