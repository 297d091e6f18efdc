import { UIAbility } from '../core/ability/common/ui-ability.ts';
import { checkChoice, checkSettings, checkStage } from '../core/ability/page/surroundings.ts';
import { BusinessError, badArgument, checkObject, ErrorCode } from '../core/base/errors.ts';
import type { AbilitySource, ExploreOptions, Faults } from './types.ts';

const OPTIONS = ['runs', 'seed', 'faults', 'abilities', 'serial', 'stage', 'maxSteps'];
const FAULTS = ['hubDeaths', 'pauses', 'diskErrors', 'outages'];

export interface Settings extends Required<Omit<ExploreOptions, 'faults' | 'stage'>>, Pick<ExploreOptions, 'stage'> {
  faults: Faults;
}

export function settingsFrom(options: ExploreOptions): Settings {
  checkObject(options, 'The first argument of explore', '{ runs: 200 }');
  checkNames(options, OPTIONS, 'option');
  const { runs = 100, seed = 1, faults = false, abilities = {}, serial = false, stage, maxSteps = 100_000 } = options;
  for (const [name, count] of Object.entries({ runs, maxSteps })) {
    if (!Number.isSafeInteger(count) || count < 1) throw badArgument(name, 'a whole number from 1 up', count);
  }
  if (!Number.isSafeInteger(seed) || !Number.isSafeInteger(seed + runs)) {
    throw badArgument('seed', 'a whole number', seed);
  }
  if (typeof faults !== 'boolean') {
    checkObject(faults, 'faults, unless it is true or false,', '{ hubDeaths: true }');
    checkNames(faults, FAULTS, 'fault');
  }
  checkObject(abilities, 'abilities', '{ Notes: { ability: Notes } }');
  for (const [name, entry] of Object.entries(abilities)) {
    checkObject(entry, `abilities.${name}`, `{ ability: ${name} }`);
    checkAbility(entry.ability, `abilities.${name}.ability`);
    checkSettings(name, entry);
  }
  checkChoice('serial', serial, [true, false]);
  checkStage(stage, 'stage');
  const chosen = typeof faults === 'boolean' ? { hubDeaths: faults, pauses: faults, diskErrors: faults } : faults;
  return { runs, seed, faults: chosen, abilities, serial, stage, maxSteps };
}

export function checkAbility(ability: AbilitySource, what: string): void {
  const isLoader = typeof ability === 'function' && !ability.prototype;
  if (isLoader || ability?.prototype instanceof UIAbility) return;
  throw badArgument(
    what,
    "a class that extends UIAbility, or an arrow function such as () => import('./Notes.ts')",
    ability,
  );
}

/** A misspelt option would make a test pass without testing what it was meant to. */
function checkNames(given: object, known: string[], what: string): void {
  const unknown = Object.keys(given).find((name) => !known.includes(name));
  if (unknown === undefined) return;
  throw new BusinessError(
    ErrorCode.BadArgument,
    `explore has no ${what} ${JSON.stringify(unknown)}. It has ${known.join(', ')}.`,
  );
}
