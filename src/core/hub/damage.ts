import { BusinessError, ErrorCode } from '../errors.ts';
import { reachableFrom } from '../model/traverse.ts';
import type { Id, Wire } from '../values/wire.ts';
import type { Loaded } from './load.ts';

/** Notices changes that will not be saved, because their key's record is damaged and must be kept. */
export class DamageWatch {
  readonly #loaded: Loaded;
  readonly #keys = new Set<string>();
  readonly #nodes = new Set<Id>();

  constructor(loaded: Loaded) {
    this.#loaded = loaded;
  }

  keyChanging(key: string): void {
    if (this.#loaded.damaged.has(key)) this.#keys.add(key);
  }

  nodeChanging(id: Id): void {
    if (this.#loaded.damaged.size) this.#nodes.add(id);
  }

  /** The damaged, persisted keys that have changed, at any depth, since the last call. */
  takeChangedKeys(): string[] {
    if (!this.#keys.size && !this.#nodes.size) return [];
    const { graph, damaged } = this.#loaded;
    const hasChanged = (key: string): boolean =>
      this.#keys.has(key) || [...reachableFrom(graph, [graph.app.get(key) as Wire])].some((id) => this.#nodes.has(id));
    const changed = [...damaged].filter((key) => graph.persisted.has(key) && hasChanged(key));
    this.#keys.clear();
    this.#nodes.clear();
    return changed;
  }
}

export function damagedRecordError(key: string): BusinessError {
  return new BusinessError(
    ErrorCode.DamagedRecord,
    `The saved value of ${JSON.stringify(key)} cannot be read. It is kept as it is, so that key is not being saved. ` +
      `To give it up, call PersistentStorage.deleteProp(${JSON.stringify(key)}) and then persistProp again.`,
  );
}
