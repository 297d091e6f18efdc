/** The monitor decorators of ArkTS, whose calls a frozen component can hold back. */

import type { IMonitor, MonitorCallback } from '../../core/decorators/monitor.ts';
import * as core from '../../core/decorators/monitor-decorators.ts';

/** By the object that owns the monitors: what gets their calls in place of the methods. */
export const monitorHolders = new WeakMap<object, (method: MonitorCallback, report: IMonitor) => void>();

export function Monitor(first: string | core.MonitorDecoratorOptions, ...paths: string[]): MethodDecorator {
  return holdable(core.Monitor(first, ...paths));
}

export function SyncMonitor(first: string, ...paths: string[]): MethodDecorator {
  return holdable(core.SyncMonitor(first, ...paths));
}

function holdable(decorate: MethodDecorator): MethodDecorator {
  return (holder, name, property: PropertyDescriptor) => {
    const method: MonitorCallback = property?.value;
    if (typeof method !== 'function') return decorate(holder, name, property);
    function callback(this: object, report: IMonitor): unknown {
      const hold = monitorHolders.get(this);
      return hold ? hold(method, report) : method.call(this, report);
    }
    // A report of what the callback threw gives its name.
    decorate(holder, name, { ...property, value: Object.defineProperty(callback, 'name', { value: method.name }) });
  };
}
