/** The monitors of `UIUtils.addMonitor`. As on a device, a callback is known by its name. */

import { badArgument, ErrorCode } from '../base/errors.ts';
import { isObject } from '../base/identity.ts';
import { warn } from '../base/reporter.ts';
import { tracedClassOf } from '../observe/classes/traced-classes.ts';
import { type MonitorCallback, PathMonitor } from './monitor.ts';
import { isUsablePath } from './monitored-path.ts';
import { observeFields } from './observed-v2.ts';

export interface MonitorOptions {
  /** Run inside each write, and not in the update pass. False unless set. */
  isSynchronous?: boolean;
  /** Whether a path may end in `.*`. False unless set. */
  enableWildcard?: boolean;
}

const byTarget = new WeakMap<object, Map<string, PathMonitor>>();

export function addMonitor(target: object, path: unknown, callback: MonitorCallback, options?: MonitorOptions): void {
  const paths = checkedPaths('addMonitor', target, path);
  checkCallback('addMonitor', callback);
  // If the target's constructor is the caller, the fields have no accessors yet, and the monitor would hear nothing.
  observeFields(target);

  const monitors = byTarget.get(target) ?? new Map<string, PathMonitor>();
  const mode = options?.isSynchronous ? 'sync' : 'async';
  const monitor = monitors.get(callback.name) ?? new PathMonitor(target, callback, mode);
  if (monitor.mode !== mode) {
    warn(`addMonitor was ignored: ${callback.name} already monitors this object, with another isSynchronous.`);
    return;
  }
  for (const each of paths) {
    if (monitor.paths.has(each)) warn(`addMonitor: ${callback.name} already monitors ${JSON.stringify(each)}.`);
    else if (isUsablePath(each, options?.enableWildcard ?? false)) monitor.add(each);
  }
  if (monitor.paths.size) byTarget.set(target, monitors.set(callback.name, monitor));
}

export function clearMonitor(target: object, path: unknown, callback?: MonitorCallback): void {
  const paths = checkedPaths('clearMonitor', target, path);
  if (callback !== undefined) checkCallback('clearMonitor', callback);

  const monitors = byTarget.get(target) ?? new Map<string, PathMonitor>();
  const chosen = [...monitors].filter(([name]) => !callback || name === callback.name);
  for (const each of paths) {
    const cleared = chosen.filter(([, monitor]) => monitor.remove(each));
    if (cleared.length) continue;
    warn(`clearMonitor: addMonitor has not set ${callback?.name ?? 'anything'} to monitor ${JSON.stringify(each)}.`);
  }
  for (const [name, monitor] of chosen) if (!monitor.paths.size) monitors.delete(name);
}

export function clearAllMonitors(target: object): void {
  for (const monitor of byTarget.get(target)?.values() ?? []) monitor.stop();
  byTarget.delete(target);
}

function checkedPaths(call: string, target: unknown, path: unknown): string[] {
  const traced = isObject(target) ? tracedClassOf(target) : undefined;
  if (!traced?.start || !traced.fields.size) {
    const expected = 'an instance of an @ObservedV2 class that has a @Trace field, or a @ComponentV2';
    throw badArgument(`The target of ${call}`, expected, target, ErrorCode.BadMonitorTarget);
  }
  const paths: unknown[] = Array.isArray(path) ? path : [path];
  if (paths.every((each) => typeof each === 'string')) return paths;
  throw badArgument(`The path of ${call}`, 'a string or an array of strings', path, ErrorCode.BadMonitorPath);
}

function checkCallback(call: string, callback: unknown): void {
  if (typeof callback === 'function' && callback.name) return;
  const expected = 'a function with a name, such as a method';
  throw badArgument(`The callback of ${call}`, expected, callback, ErrorCode.BadMonitorCallback);
}
