import { eraseThrough } from '../core/app/erase.ts';
import { RetainedData } from '../core/app/retained-data.ts';
import { browserPlatform } from '../core/base/browser-platform.ts';
import { checkObject } from '../core/base/errors.ts';
import { systemRandom } from '../core/base/platform.ts';
import { currentContext } from '../core/binding/current-context.ts';
import { checkBrowser } from './browser-support.ts';
import { HubFinder } from './hub-finder.ts';
import type { HubSource } from './hub-worker.ts';
import { checkPlace } from './options.ts';
import { atSite } from './site.ts';
import type { AppOptions } from './types.ts';

/**
 * Does what `app.erase()` does, with no need to start the app here. It works whatever version the data has.
 *
 * @example
 * await eraseData({ bundleName: 'com.example.notes', profile: user.id });
 */
export async function eraseData(options: Pick<AppOptions, 'bundleName' | 'profile' | 'hubUrl'>): Promise<void> {
  checkObject(options, 'The argument of eraseData', "{ bundleName: 'com.example.notes' }");
  checkPlace(options, 'eraseData');
  checkBrowser();
  await atSite(options, (site) => eraseSite({ site, hubUrl: options.hubUrl }));
}

/** It has its own way to the hub, since a running app's way ends with the erasure. */
export async function eraseSite(source: HubSource): Promise<void> {
  const platform = browserPlatform(globalThis, source.site);
  const finder = new HubFinder(source, platform);
  try {
    const generation = await eraseThrough({ platform, connect: finder.connect }, systemRandom);
    // The hub announces it too, but that may arrive after the caller has gone on.
    currentContext().part(RetainedData).erased(source.site.name, generation);
  } finally {
    finder.stop();
    platform.close();
  }
}
