/** How code that calls the app's handlers makes them wait for the lease. Without serial handlers nothing waits. */

import { OnDemand } from '../../base/on-demand.ts';
import type { Cancel, Clock } from '../../base/platform.ts';
import type { Context } from '../../binding/context.ts';
import type { Connection } from '../../sync/connection.ts';
import type { GateOptions } from './handler-gate.ts';

export function runAsHandler({ connection }: Context, handler: () => void): void {
  const admission = connection?.gate?.admit();
  if (admission) admission.then(handler);
  else handler();
}

/** Gives a clock whose callbacks are handlers. One that is due and waiting can still be cancelled. */
export function handlerClock(context: Context, clock: Clock): Clock {
  return {
    now: () => clock.now(),
    after(ms, callback): Cancel {
      let isCancelled = false;
      const cancel = clock.after(ms, () => runAsHandler(context, () => isCancelled || callback()));
      return () => {
        isCancelled = true;
        cancel();
      };
    },
  };
}

/** Settles as `value` does, but only once what follows may run as a handler. */
export function resumed<T>({ connection }: Context, value: Promise<T>): Promise<T> {
  const gate = connection?.gate;
  return gate ? value.finally(() => gate.resume()) : value;
}

export const gateCode = /* @__PURE__ */ new OnDemand(() => import('./handler-gate.ts'));

/** Call as the context starts to join, in an app that has a serial ability. */
export async function installGate({ replica }: Context, connection: Connection, options: GateOptions): Promise<void> {
  connection.gate = new (await gateCode.need()).HandlerGate(replica, connection, options);
}
