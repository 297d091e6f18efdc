import type { IMonitor, MonitorCallback } from '../../core/decorators/monitor.ts';
import { runCallback } from '../../core/decorators/running-callback.ts';
import type { CustomView } from '../structs/custom-view.ts';
import type { Instance } from '../structs/instance.ts';
import { StateVariable } from '../structs/state-variable.ts';
import type { View } from '../tree/view.ts';
import { HeldMonitor } from './held-monitor.ts';
import { monitorHolders } from './monitors.ts';

/** What a frozen component has missed. From its creation until `release`, it takes the watchers' and monitors' calls. */
export class Backlog {
  readonly monitors = new Map<MonitorCallback, HeldMonitor>();
  readonly #units = new Set<View>();
  #holdsUnits = true;
  readonly #view: CustomView;
  readonly #struct: object;
  readonly #watchers = new Map<StateVariable, () => void>();
  readonly #changed = new Set<StateVariable>();

  constructor(view: CustomView, { struct, variables }: Instance) {
    this.#view = view;
    this.#struct = struct;
    monitorHolders.set(struct, (method, report) => this.#holdMonitor(method, report));
    for (const variable of variables.values()) {
      if (!(variable instanceof StateVariable) || !variable.onChange) continue;
      this.#watchers.set(variable, variable.onChange);
      variable.onChange = () => this.#changed.add(variable);
    }
  }

  /** Returns whether it has taken the unit. */
  hold(unit: View): boolean {
    if (this.#holdsUnits) this.#units.add(unit);
    return this.#holdsUnits;
  }

  /** Lets the units run until the end of this pass. */
  redraw(): void {
    const { scheduler } = this.#view.scene;
    for (const unit of this.#units) scheduler.add(unit);
    this.#units.clear();
    this.#holdsUnits = false;
    scheduler.afterPass(() => {
      this.#holdsUnits = true;
    });
  }

  /** Makes up for all of it, once each. */
  release(): void {
    const view = this.#view;
    monitorHolders.delete(this.#struct);
    for (const [variable, watcher] of this.#watchers) variable.onChange = watcher;
    this.redraw();
    for (const [variable, watcher] of this.#watchers) if (this.#changed.has(variable)) view.guard(watcher, '@Watch');
    for (const [method, held] of this.monitors) {
      if (held.dirty.length)
        view.guard(() => runCallback('monitor', () => method.call(this.#struct, held)), method.name);
    }
  }

  #holdMonitor(method: MonitorCallback, report: IMonitor): void {
    const held = this.monitors.get(method) ?? new HeldMonitor();
    this.monitors.set(method, held);
    held.add(report);
  }
}
