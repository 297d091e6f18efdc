import type { StateVariable } from '../structs/state-variable.ts';
import { hostOf } from '../structs/struct.ts';

interface Handle {
  aboutToBeDeleted(): void;
}

/** For each handle that is being kept: how many dialogs keep it, and its release once that has been asked for. */
const kept = new WeakMap<Handle, { keepers: number; putOff?: () => void }>();

/**
 * A dialog may outlive its owner, whose `@StorageLink` it may have as a `@Link`. So the owner's handles on the stores are
 * not released until the function that this returns has been called.
 */
export function keepStoreLinks(owner: unknown): () => void {
  const sources = [...(hostOf(owner)?.variables.values() ?? [])].map((variable) => (variable as StateVariable).source);
  const endings = sources.flatMap((source) => (source && 'aboutToBeDeleted' in source ? keep(source as Handle) : []));
  return () => {
    for (const end of endings) end();
  };
}

function keep(handle: Handle): () => void {
  const keeping = kept.get(handle) ?? { keepers: 0 };
  if (!kept.has(handle)) {
    const release = handle.aboutToBeDeleted.bind(handle);
    kept.set(handle, keeping);
    handle.aboutToBeDeleted = () => {
      if (keeping.keepers) keeping.putOff = release;
      else release();
    };
  }
  keeping.keepers++;
  return () => --keeping.keepers || keeping.putOff?.();
}
