// Lets `npm start`, `npm test` and `npm pack` work in a fresh clone: installs the dependencies unless they are current.
import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (modified('node_modules/.package-lock.json') < modified('package-lock.json') - 5000) {
  console.error('Installing the dependencies. This can take a minute.');
  // npm hands its own options on, and `npm pack --dry-run` has to build too.
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund --no-dry-run', { stdio: 'inherit' });
}
