import { dataName } from '../core/app/data-options.ts';
import type { Site } from '../core/base/browser-platform.ts';
import type { AppOptions } from './types.ts';

/** Runs `work` for the app's profile, with Web Locks if the browser allows them. */
export function atSite<T>(
  { bundleName, profile }: Pick<AppOptions, 'bundleName' | 'profile'>,
  work: (site: Site) => Promise<T>,
): Promise<T> {
  const site: Site = { name: dataName(bundleName, profile), hasWebLocks: !!navigator.locks };
  // Where site data is blocked, Web Locks exist and refuse every call.
  return work(site).catch((error) =>
    site.hasWebLocks && error.name === 'SecurityError' ? work({ ...site, hasWebLocks: false }) : Promise.reject(error),
  );
}
