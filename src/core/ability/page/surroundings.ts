/** What a page has to supply in order to run abilities. A browser gives workers and elements; a simulation its own. */

import { badArgument, describe } from '../../base/errors.ts';
import type { Port } from '../../base/platform.ts';
import type { AbilityStage } from '../common/ability-stage.ts';
import type { AbilityEnd, AbilitySettings, LaunchType } from './types.ts';

/** In the order of the numbers that `abilityInfo.launchType` gives them. */
export const LAUNCH_TYPES: readonly LaunchType[] = ['singleton', 'multiton', 'specified'];

export type AbilityWorker = Port & {
  addEventListener(type: 'error', listener: (event: ErrorEvent) => void): void;
  terminate(): void;
};

export interface Manifest {
  bundleName: string;
  abilities: Record<string, AbilitySettings & { worker(): AbilityWorker }>;
  serial?: boolean | undefined;
  stage?: new () => AbilityStage;
}

/** The page's end of an ability's window. */
export interface PageWindow {
  setForeground(inFront: boolean): void;
  draw(frame: unknown): void;
  abilityEnded(end: AbilityEnd): void;
  remove(): void;
}

export interface WindowEvents {
  activated(): void;
  removed(): void;
}

export function checkSettings(name: string, { launchType, scope, serial }: AbilitySettings): void {
  const launchTypes = scope === 'app' ? ['singleton'] : LAUNCH_TYPES;
  checkChoice(`abilities.${name}.launchType${scope === 'app' ? ", with scope 'app'," : ''}`, launchType, launchTypes);
  checkChoice(`abilities.${name}.scope`, scope, ['page', 'app']);
  checkChoice(`abilities.${name}.serial`, serial, [true, false]);
}

/** An option that is left out passes. */
export function checkChoice(what: string, given: unknown, choices: readonly unknown[]): void {
  if (!choices.includes(given ?? choices[0])) throw badArgument(what, choices.map(describe).join(' or '), given);
}

export function hasSerialAbility(app: { abilities: Record<string, AbilitySettings>; serial?: boolean }): boolean {
  return Boolean(app.serial) || Object.values(app.abilities).some((ability) => ability.serial);
}

export function checkStage(stage: Manifest['stage'], what: string): void {
  if (stage === undefined || (stage as typeof AbilityStage)?.runnerFor) return;
  throw badArgument(what, 'a class that extends AbilityStage', stage);
}

export function badWorker(name: string, actual: unknown): Error {
  const expected = `a function that returns a new Worker (with Vite, import it from './${name}.ts?ability')`;
  return badArgument(`abilities.${name}.worker`, expected, actual);
}
