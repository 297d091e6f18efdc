import type { Id } from '../base/kinds.ts';
import type { Graph } from '../graph/graph.ts';
import type { IdScope } from '../graph/id-scopes.ts';
import { idScopeOf } from '../graph/id-scopes.ts';
import type { Table } from '../graph/nodes.ts';
import type { Operation } from '../graph/operations.ts';
import { Op } from '../graph/operations.ts';
import { reachableFrom } from '../graph/traverse.ts';
import type { Wire } from '../graph/wire.ts';
import type { Context } from './context.ts';
import type { EncodeOptions } from './encoder.ts';

/**
 * A value that a store offers for a key, and that loses if the key turns out to have one. This is all that the stores
 * know of that: `graph/defaults.ts` decides, and the app's objects then follow their nodes' aliases.
 */
export class DefaultValue {
  readonly #context: Context;
  readonly #idScope: IdScope;

  constructor(context: Context) {
    this.#context = context;
    this.#idScope = context.replica.ids.idScope();
  }

  /** Shares the default's objects, as `Encoder.encode` does. */
  encode(values: [unknown], options: Omit<EncodeOptions, 'idScope'>): Wire {
    return this.#context.encoder.encode(values, { ...options, idScope: this.#idScope })[0];
  }

  /** For a node that belongs to the default, but stands for none of the app's objects. */
  newId(): Id {
    return this.#context.replica.ids.object(this.#idScope);
  }

  /** The operation that offers it. It also takes the place of any of the values that it `replaces`. */
  offerFor({ id }: Table, key: string, value: Wire, replaces: Wire[] = []): Operation {
    return [Op.Default, id, key, value, this.#idScope, replaces];
  }

  /**
   * A default that was offered in a write scope is rolled back with it. But the app may have kept the object, as a lazy
   * singleton does, and will not offer it again. So until the scope is committed, any use of it calls `offerAgain`.
   */
  offerAgainOnUse(value: Wire, offerAgain: () => void): void {
    const { replica, bindings } = this.#context;
    if (!replica.scope) return;
    const ids = reachableFrom(replica.graph, [value], (id) => idScopeOf(id) === this.#idScope);
    const objects = [...ids].flatMap((id) => bindings.allFor(id));
    const setHook = (hook: (() => void) | undefined): void => {
      for (const object of objects) object.beforeUse = hook;
    };
    const onUse = (): void => {
      setHook(undefined);
      offerAgain();
    };
    replica.scope.addEffect({ undo: () => setHook(onUse), redo: () => setHook(undefined) });
  }
}

/** Whether a key of AppStorage holds an unwritten default, which `persistProp` would replace with a saved value. */
export function standsInForSaved({ stores }: Graph, key: string): boolean {
  return stores.persistentStorage.has(key) && stores.appStorage.unwritten.has(key);
}

/** Offers a value that is shared already as the default of a key of AppStorage. That undoes a racing `delete`. */
export function reaffirm({ replica, encoder }: Context, key: string, value: Wire): void {
  const { appStorage } = replica.graph.stores;
  const idScope = standsInForSaved(replica.graph, key) ? (appStorage.unwritten.get(key) as IdScope) : '';
  encoder.rescue([value]);
  replica.write([Op.Default, appStorage.id, key, value, idScope, []]);
}
