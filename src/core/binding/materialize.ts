import { snapshotOf } from '../base/bytes.ts';
import { BusinessError, ErrorCode } from '../base/errors.ts';
import { type Id, mapValues } from '../base/kinds.ts';
import { type Definition, decodePrimitive, isId, type Wire } from '../graph/wire.ts';
import { blank } from '../observe/access.ts';
import { prototypeNamed } from '../observe/classes/names.ts';
import { tracedClassOf } from '../observe/classes/traced-classes.ts';
import { fillObserved } from '../observe/late-classes.ts';
import { observableOf } from '../observe/registry.ts';

export interface ObjectSource {
  /** The object that already stands for `id`, if one does. */
  existing(id: Id): object | undefined;
  definitionOf(id: Id): Definition;
  /** Called with each new object while it is still empty. Returns the value that references to it should get. */
  created(raw: object, definition: Definition): object;
}

/** Decodes a value, creating its objects. It does not recurse, so deep values cannot overflow the stack. */
export function materialize(root: Wire, source: ObjectSource): unknown {
  const unfilled: [object, Definition][] = [];

  function decode(wire: Wire): unknown {
    if (!isId(wire)) return decodePrimitive(wire);
    const existing = source.existing(wire);
    if (existing) return existing;
    const definition = source.definitionOf(wire);
    const raw = create(definition);
    if (definition[1] !== 'opaque') unfilled.push([raw, definition]);
    return source.created(raw, definition);
  }

  const value = decode(root);
  for (const [raw, [, kind, , contents]] of unfilled) {
    fillObserved(raw, kind, mapValues(kind, contents, decode));
    tracedClassOf(raw).start?.(observableOf(raw)?.view ?? raw);
  }
  return value;
}

function create([, kind, className, contents]: Definition): object {
  if (kind === 'opaque') return snapshotOf(contents[1] as object);
  if (kind !== 'function') return blank(kind, prototypeNamed(className));
  // A function in a collection gets a placeholder. If it were left out, an edit here would remove it for its owner.
  return () => {
    throw new BusinessError(
      ErrorCode.UnsupportedValue,
      'This function belongs to another context and can only be called there. Pass it to `remote` in callback().',
    );
  };
}
