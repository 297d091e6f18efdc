/** What a page has to supply in order to run abilities. A browser gives workers and elements; a simulation its own. */

import { badArgument } from '../../base/errors.ts';
import type { Port } from '../../base/platform.ts';
import { AbilityStage } from '../common/ability-stage.ts';
import type { AbilityEnd, LaunchType } from './types.ts';

/** In the order of the numbers that `abilityInfo.launchType` gives them. */
export const LAUNCH_TYPES: readonly LaunchType[] = ['singleton', 'multiton', 'specified'];

export type AbilityWorker = Port & {
  addEventListener(type: 'error', listener: (event: ErrorEvent) => void): void;
  terminate(): void;
};

export interface Manifest {
  bundleName: string;
  abilities: Record<string, { worker(): AbilityWorker; launchType?: LaunchType }>;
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

export function checkLaunchType(name: string, launchType: LaunchType | undefined): void {
  if (LAUNCH_TYPES.includes(launchType ?? 'singleton')) return;
  throw badArgument(`abilities.${name}.launchType`, "'singleton', 'multiton' or 'specified'", launchType);
}

export function checkStage(stage: Manifest['stage'], what: string): void {
  if (stage === undefined || stage?.prototype instanceof AbilityStage) return;
  throw badArgument(what, 'a class that extends AbilityStage', stage);
}

export function badWorker(name: string, actual: unknown): Error {
  const expected = `a function that returns a new Worker (with Vite, import it from './${name}.ts?ability')`;
  return badArgument(`abilities.${name}.worker`, expected, actual);
}
