import { BusinessError, ErrorCode } from '../errors.ts';
import { reachableFrom } from '../model/traverse.ts';
import { ABSENT } from '../values/identity.ts';
import type { Id } from '../values/wire.ts';
import type { Loaded } from './load.ts';
import { appKeyOf, quoteKey, valueToSave } from './stored-format.ts';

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
    const changed = [...damaged].filter((key) => {
      const value = valueToSave(graph, key);
      if (value === ABSENT) return false;
      return this.#keys.has(key) || [...reachableFrom(graph, [value])].some((id) => this.#nodes.has(id));
    });
    this.#keys.clear();
    this.#nodes.clear();
    return changed;
  }
}

export function damagedRecordError(diskKey: string): BusinessError {
  const key = quoteKey(diskKey);
  const remedy =
    appKeyOf(diskKey) === undefined
      ? `PersistenceV2.remove(${key}) and then connect again`
      : `PersistentStorage.deleteProp(${key}) and then persistProp again`;
  return new BusinessError(
    ErrorCode.DamagedRecord,
    `The saved value of ${key} cannot be read. It is kept as it is, so that key is not being saved. ` +
      `To give it up, call ${remedy}.`,
  );
}
