/** The files that stand in for `sys.media.*` and `sys.symbol.*`. */

import { createRequire } from 'node:module';
import { phosphorNameOf } from './names.ts';

/** By the qualifier of a resource folder. Opaque, so that a colour which is laid through an icon keeps its strength. */
export const ICON_COLORS: Record<string, string> = { base: '#191919', dark: '#e5e5e5' };

export interface Icon {
  name: string;
  svg: string;
}

export function iconNamesIn(code: string): string[] {
  return code.match(/\bsys\.(?:media|symbol)\.\w+/g) ?? [];
}

/** Undefined if nothing stands in for that resource. */
export function iconFor(resource: string, qualifier = 'base'): Icon | undefined {
  const drawings: Record<string, string> = createRequire(import.meta.url)('arkstage/internal/icons.json');
  const name = phosphorNameOf(resource, (icon) => Object.hasOwn(drawings, icon));
  if (!name) return undefined;
  const size = 'width="24" height="24" viewBox="0 0 256 256"';
  const svg = `<svg xmlns="http://www.w3.org/2000/svg" ${size} fill="${ICON_COLORS[qualifier]}">${drawings[name]}</svg>`;
  return { name: `${name}.svg`, svg };
}
