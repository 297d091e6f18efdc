import type { Context } from '../../binding/context.ts';
import type { IdScope } from '../../graph/id-scopes.ts';
import { idScopeOf } from '../../graph/id-scopes.ts';
import { reachableFrom } from '../../graph/traverse.ts';
import type { Wire } from '../../graph/wire.ts';

/**
 * A `connect` in a transaction is taken back with it, but the app may have kept the object, as a lazy singleton does,
 * and will not connect again. So until the transaction commits, using that object connects it.
 */
export function reconnectOnUse(
  { replica, bindings }: Context,
  value: Wire,
  idScope: IdScope,
  connect: () => void,
): void {
  if (!replica.attempt) return;
  const ids = reachableFrom(replica.graph, [value], (id) => idScopeOf(id) === idScope);
  const objects = [...ids].flatMap((id) => bindings.allFor(id));
  const setHook = (hook: (() => void) | undefined): void => {
    for (const object of objects) object.beforeUse = hook;
  };
  const reconnect = (): void => {
    setHook(undefined);
    connect();
  };
  replica.attempt.addEffect({ undo: () => setHook(reconnect), redo: () => setHook(undefined) });
}
