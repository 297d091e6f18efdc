/** Finds the app's files by the paths that a device takes. */

import type { Resources } from './resources.ts';

/** The URL of a file in `resources`, or of an image whose path counts from the module's `ets` folder. */
export function urlOfPath(path: string, resources: Resources | undefined): string | undefined {
  if (/^(https?|data|blob):/i.test(path)) return undefined;
  const [, raw] = /(?:^|\/)rawfile\/(.+)$/i.exec(path) ?? [];
  const [, media] = /(?:^|\/)resources\/[^/]+\/media\/([^/]+?)(?:\.\w+)?$/.exec(path) ?? [];
  const keys = [`ets.${path.replace(/^(\.{0,2}\/)+/, '')}`, raw && `rawfile.${raw}`, media && `media.${media}`];
  const key = keys.find((each) => each && resources?.has(each));
  return key && (resources?.get(key, []) as string);
}
