import { ignore } from '../../core/base/waiting.ts';
import type { Instance } from '../structs/instance.ts';
import { fieldsOf, type StructClass } from '../structs/struct.ts';
import { providerKeyOf } from '../structs/v2-fields.ts';

/** Gives a V2 component's variables the values that a new one would have. Fields with no decorator stay as they are. */
export function resetVariables(type: StructClass, instance: Instance, passed: Record<string, unknown>): void {
  const { struct, variables } = instance;
  for (const field of fieldsOf(type)) {
    const { name, kind } = field;
    const initial = (): unknown => field.initial?.call(struct);
    // The component's unit has passed such a parameter on already.
    if (kind.name === 'Param' && name in passed) continue;
    if (kind.name === 'Consumer' && instance.findProvided(providerKeyOf(field))) continue;
    if (kind.name === 'Event') Reflect.set(struct, name, passed[name] ?? initial() ?? ignore);
    else if (kind.name !== 'Env')
      variables.get(name)?.set(kind.name === 'Once' && name in passed ? passed[name] : initial());
  }
}
