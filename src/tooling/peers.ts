/** The optional peer dependencies, which are loaded only when they are needed. */

import { createRequire } from 'node:module';
import type TypeScript from 'ohos-typescript';

const require = createRequire(import.meta.url);
const VERSIONS = { vite: '8', 'ohos-typescript': '4.9.5-r9' };

class MissingPeerError extends Error {
  override name = 'MissingPeerError';
}

/** Throws, with the command that installs them, unless all of these are there. */
export function checkPeers(...names: (keyof typeof VERSIONS)[]): void {
  const missing = names.filter((name) => !isInstalled(name));
  if (!missing.length) return;
  const command = `npm install --save-dev ${missing.map((name) => `${name}@${VERSIONS[name]}`).join(' ')}`;
  throw new MissingPeerError(`arkstage needs ${missing.join(' and ')} to build ArkTS. Run: ${command}`);
}

export function loadVite(): Promise<typeof import('vite')> {
  checkPeers('vite');
  return import('vite');
}

export function loadParser(): typeof TypeScript {
  checkPeers('ohos-typescript');
  return require('ohos-typescript');
}

function isInstalled(name: string): boolean {
  try {
    return Boolean(require.resolve(`${name}/package.json`));
  } catch {
    return false;
  }
}
