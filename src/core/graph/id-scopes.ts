import type { Id } from '../base/kinds.ts';

/**
 * The common prefix of the ids of the objects that were made for one default. It tells them from objects that were
 * shared already, which must keep their identity if the default loses. It is empty where no objects were made.
 */
export type IdScope = string;

export const ID_SCOPE_END = ':';

/** The id scope of a value that a context has retained from an earlier hub. Only a saved value may replace it. */
export const RETAINED: IdScope = ID_SCOPE_END;

/** Empty for an object that was not made for a default. */
export function idScopeOf(id: Id): IdScope {
  return id.slice(1, id.indexOf(ID_SCOPE_END) + 1);
}
