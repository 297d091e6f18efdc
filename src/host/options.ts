import { badWorker, checkChoice, checkSettings, checkStage } from '../core/ability/page/surroundings.ts';
import { checkDataOptions } from '../core/app/data-options.ts';
import { badArgument, checkObject } from '../core/base/errors.ts';
import type { AppOptions } from './types.ts';

export function checkOptions(options: AppOptions): void {
  checkObject(options, 'The argument of startApp', "{ bundleName: 'com.example.notes', abilities: {} }");
  const { abilities, stage, container } = options;
  checkPlace(options, 'startApp');
  checkObject(abilities, 'The abilities of startApp', '{ Notes: { worker } }');
  for (const [name, ability] of Object.entries(abilities)) {
    checkObject(ability, `abilities.${name}`, '{ worker }');
    if (typeof ability.worker !== 'function' || ability.worker.prototype?.onCreate) {
      throw badWorker(name, ability.worker);
    }
    checkSettings(name, ability);
  }
  checkChoice('The serial of startApp', options.serial, [true, false]);
  checkStage(stage, 'The stage of startApp');
  if (container !== undefined && typeof container?.appendChild !== 'function') {
    throw badArgument('The container of startApp', 'an element', container);
  }
}

/** Checks the options that say where an app's data is. `caller` names the function that was given them. */
export function checkPlace(options: Omit<AppOptions, 'abilities'>, caller: string): void {
  const { bundleName, hubUrl } = options;
  if (typeof bundleName !== 'string' || !bundleName.trim()) {
    throw badArgument(`The bundleName of ${caller}`, "a name such as 'com.example.notes'", bundleName);
  }
  checkDataOptions(options);
  const isTrusted = Reflect.get(globalThis, 'trustedTypes')?.isScriptURL(hubUrl);
  if (hubUrl !== undefined && typeof hubUrl !== 'string' && !(hubUrl instanceof URL) && !isTrusted) {
    throw badArgument(`The hubUrl of ${caller}`, 'a string, a URL or a TrustedScriptURL', hubUrl);
  }
}
