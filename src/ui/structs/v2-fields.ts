/** The variables of a `@ComponentV2`. */

import { type FieldKind, keyOf, type StructField } from './field.ts';
import { refuseAssignment } from './struct.ts';
import { TracedValue } from './traced-value.ts';

export const LocalField: FieldKind = { name: 'Local', variable: ({ initial }) => new TracedValue(initial()) };

export const OnceField: FieldKind = {
  name: 'Once',
  variable: ({ field: { name }, passed, initial }) => new TracedValue(name in passed ? passed[name] : initial()),
};

export const ParamField: FieldKind = {
  name: 'Param',
  isFollowed: true,
  refuseAssignment,
  variable({ field: { name }, followed, initial, follow }) {
    const variable = new TracedValue(followed.has(name) ? followed.get(name) : initial());
    follow((value) => variable.follow(value));
    return variable;
  },
};

export const ProviderField: FieldKind = {
  name: 'Provider',
  variable(creation) {
    const variable = new TracedValue(creation.initial());
    creation.provide(providerKeyOf(creation.field), variable);
    return variable;
  },
};

export const ConsumerField: FieldKind = {
  name: 'Consumer',
  variable: (creation) => creation.findProvided(providerKeyOf(creation.field)) ?? new TracedValue(creation.initial()),
};

export function providerKeyOf(field: StructField): string {
  return `V2 ${keyOf(field)}`;
}
