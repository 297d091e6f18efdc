import { ID_MARK, type Id } from '../base/kinds.ts';
import type { Graph } from '../graph/graph.ts';
import { ID_SCOPE_END, type IdScope, idScopeOf } from '../graph/id-scopes.ts';
import type { Table } from '../graph/nodes.ts';
import { Op, type Operation } from '../graph/operations.ts';
import { reachableFrom } from '../graph/traverse.ts';
import type { Wire } from '../graph/wire.ts';
import type { Context } from './context.ts';
import type { EncodeOptions } from './encoder.ts';

/**
 * The default of one key, which loses if the key turns out to have a value. This is all that the stores know of that:
 * `graph/defaults.ts` decides, and the app's objects then follow their nodes' aliases.
 */
export class DefaultValue {
  readonly context: Context;
  readonly idScope: IdScope;
  #count = 0;

  constructor(context: Context) {
    this.context = context;
    this.idScope = context.replica.ids.name() + ID_SCOPE_END;
  }

  /** Shares the default's objects, as `Encoder.encode` does. */
  encode(values: [unknown], options: EncodeOptions): Wire {
    return this.context.encoder.encode(values, { ...options, newId: () => this.newId() })[0];
  }

  /** An id for one more node of the default. */
  newId(): Id {
    return ID_MARK + this.idScope + (this.#count++).toString(36);
  }

  /** The operation that sets the entry to this default, if it is absent or holds one of the values in `replaces`. */
  operationFor({ id }: Table, key: string, value: Wire, replaces: Wire[] = []): Operation {
    return [Op.Default, id, key, value, this.idScope, replaces];
  }
}

/**
 * A default that was set in a write scope is rolled back with it. But the app may have kept the object, as a lazy
 * singleton does, and will not connect it again. So until the scope is committed, any use of it calls `recreate`.
 */
export function recreateOnUse({ context, idScope }: DefaultValue, value: Wire, recreate: () => void): void {
  const { replica, bindings } = context;
  if (!replica.scope) return;
  const ids = reachableFrom(replica.graph, [value], (id) => idScopeOf(id) === idScope);
  const objects = [...ids].flatMap((id) => bindings.allFor(id));
  const setHook = (hook: (() => void) | undefined): void => {
    for (const object of objects) object.beforeUse = hook;
  };
  const onUse = (): void => {
    setHook(undefined);
    recreate();
  };
  replica.scope.addEffect({ undo: () => setHook(onUse), redo: () => setHook(undefined) });
}

/** Whether a key of AppStorage holds an unwritten default, which `persistProp` would replace with a saved value. */
export function standsInForSaved({ stores }: Graph, key: string): boolean {
  return stores.persistentStorage.has(key) && stores.appStorage.unwritten.has(key);
}

/** Sends a key's present value as its default, so that the key survives a concurrent `delete` by another context. */
export function reaffirm({ replica, encoder }: Context, key: string, value: Wire): void {
  const { appStorage } = replica.graph.stores;
  const idScope = standsInForSaved(replica.graph, key) ? (appStorage.unwritten.get(key) as IdScope) : '';
  encoder.rescue([value]);
  replica.write([Op.Default, appStorage.id, key, value, idScope, []]);
}
