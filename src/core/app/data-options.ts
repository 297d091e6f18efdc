import { badArgument, checkFunction, checkObject } from '../base/errors.ts';
import type { DataOptions } from './types.ts';

export function checkDataOptions({ profile, version = 1, migrations = {} }: DataOptions): void {
  if (profile !== undefined && (typeof profile !== 'string' || !profile)) {
    throw badArgument('profile', "a name, such as a user's id", profile);
  }
  if (!Number.isSafeInteger(version) || version < 1) throw badArgument('version', 'a whole number from 1 up', version);
  checkObject(migrations, 'migrations', '{ 2() {} }');
  for (const [to, step] of Object.entries(migrations)) {
    // A step that never runs would leave the data in its old shape, and nobody would notice.
    const isDue = Number.isInteger(+to) && +to > 1 && +to <= version;
    if (!isDue) throw badArgument("A migration's number", `from 2 up to the version, ${version}`, to);
    checkFunction(step, `Migration ${to}`);
  }
}

/** Names the profile's hub, locks and database. The default profile has just the bundle's name. */
export function dataName(bundleName: string, profile: string | undefined): string {
  return profile ? JSON.stringify([bundleName, profile]) : bundleName;
}
