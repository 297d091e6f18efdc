import { currentTools } from '../pages.ts';
import type { FieldKind } from '../structs/field.ts';
import { StateVariable } from '../structs/state-variable.ts';
import { badComponent } from '../structs/struct.ts';
import { environments } from './window-environment.ts';

/** The same in V1 and V2. It is a V1 variable so that it can have a `@Watch`, and a `@Monitor` follows those too. */
export const EnvField: FieldKind = {
  name: 'Env',
  refuseAssignment,
  variable({ field, label, onRelease }) {
    const [environment, key] = [environments.get(currentTools<object>()), String(field.option?.())];
    // `renderPage` opens its page without importing it through the window.
    environment?.measure();
    const variable = new StateVariable(label, {
      get: () => environment?.read(key),
      set: () => refuseAssignment(label),
    });
    onRelease(() => variable.release());
    return variable;
  },
};

function refuseAssignment(label: string): never {
  throw badComponent(`${label} cannot be assigned, since it follows the window.`);
}
