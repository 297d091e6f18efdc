import { badArgument, ErrorCode } from '../base/errors.ts';
import { checkMember, expectObservedV2 } from './declaration.ts';
import { type MonitorMode, PathMonitor } from './monitor.ts';
import { isUsablePath } from './monitored-path.ts';
import { declareReaction } from './reactions.ts';

export interface MonitorDecoratorOptions {
  /** Whether a path may end in `.*`. True unless set. */
  enableWildcard?: boolean;
}

/** Keeps each monitor alive as long as its owner. Signals hold monitors only weakly. */
const monitorsByOwner = new WeakMap<object, PathMonitor[]>();

/**
 * Method decorator for an `@ObservedV2` class: calls the method, in a microtask, after the value at any of the paths
 * has changed. It runs in every context that holds the object.
 *
 * @param first A path such as `'cart.items.length'`, or options. With options, a path that stops or starts leading
 * anywhere counts as changed, and one that ends in `.*` follows the first level of an object.
 */
export function Monitor(first: string | MonitorDecoratorOptions, ...paths: string[]): MethodDecorator {
  const hasOptions = typeof first === 'object' && first !== null && !Array.isArray(first) && paths.length > 0;
  return hasOptions
    ? monitoring('Monitor', paths, 'async', first.enableWildcard ?? true)
    : monitoring('Monitor', [first, ...paths], 'plain', false);
}

/** Like `@Monitor` with options, but the method runs inside each write, and what it throws reaches the writer. */
export function SyncMonitor(first: string, ...paths: string[]): MethodDecorator {
  return monitoring('SyncMonitor', [first, ...paths], 'sync', true);
}

function monitoring(decorator: string, given: unknown[], mode: MonitorMode, allowsWildcard: boolean): MethodDecorator {
  for (const path of given) {
    if (typeof path === 'string') continue;
    throw badArgument(
      `A path of @${decorator}`,
      `a string, as in @${decorator}('a.b')`,
      path,
      ErrorCode.BadMonitorPath,
    );
  }
  const paths = [...new Set(given as string[])].filter((path) => isUsablePath(path, allowsWildcard));
  return (holder, name, property: PropertyDescriptor) => {
    checkMember(decorator, 'method', holder, name, property);
    expectObservedV2(decorator, holder);
    declareReaction(holder, {
      member: name as string,
      purpose: `${decorator} ${given.join(' ')}`,
      isComputed: false,
      start(owner) {
        const monitor = new PathMonitor(owner, property.value, mode);
        monitorsByOwner.set(owner, [...(monitorsByOwner.get(owner) ?? []), monitor]);
        for (const path of paths) monitor.add(path);
        return () => monitor.stop();
      },
    });
  };
}
