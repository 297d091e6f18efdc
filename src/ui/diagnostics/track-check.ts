/** Logs what a device throws error 140110 for: drawing a field without `@Track`, of a class that has others with it. */

import { fieldNotifies, hasTrackFields } from '../../core/observe/classes/v1-classes.ts';
import type { Observable } from '../../core/observe/observable.ts';
import { observableOf } from '../../core/observe/registry.ts';
import { currentSubscriberKind } from '../../core/signals/signal.ts';
import { logOnce } from '../structs/log-once.ts';
import { type ComponentPlugin, componentPlugins } from '../structs/plugins.ts';
import { StateVariable, Subscriber } from '../structs/state-variable.ts';

const checked = new WeakSet<Observable>();

/** As on a device, the rule holds only for an object that is the value of a V1 variable. */
const plugin: ComponentPlugin = {
  initialised({ instance }) {
    for (const variable of instance?.variables.values() ?? []) {
      if (!(variable instanceof StateVariable)) continue;
      const subscriber: Subscriber = new Subscriber(
        () => variable.source.get(),
        () => checkReadsOf(subscriber.value),
      );
      instance?.releases.push(() => subscriber.stop());
      checkReadsOf(subscriber.value);
    }
  },
};

export function addTrackCheck(): void {
  componentPlugins.add(plugin);
}

/** The check is added to each such object's own record, so that other reads, and other apps, pay nothing for it. */
function checkReadsOf(value: unknown): void {
  const observable = observableOf(value);
  if (!observable || checked.has(observable) || !hasTrackFields(observable.raw)) return;
  const track = observable.track.bind(observable);
  checked.add(observable);
  observable.track = (signal) => {
    track(signal);
    if (typeof signal === 'string' && currentSubscriberKind() === 'traced') checkField(observable, signal);
  };
}

function checkField({ raw, kind }: Observable, name: string): void {
  if (!Object.hasOwn(raw, name) || fieldNotifies(raw, kind, name) || typeof Reflect.get(raw, name) === 'function')
    return;
  logOnce(
    `${raw.constructor.name}.${name} is drawn, but has no @Track, as other fields of its class do. ` +
      'A device throws error 140110 here. Add @Track to it.',
  );
}
