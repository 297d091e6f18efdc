/** The variables of a `@ComponentV2`. */

import { type FieldKind, keyOf } from './field.ts';
import { TracedValue } from './traced-value.ts';

export const LocalField: FieldKind = { name: 'Local', variable: ({ initial }) => new TracedValue(initial()) };

export const OnceField: FieldKind = {
  name: 'Once',
  variable: ({ field: { name }, passed, initial }) => new TracedValue(name in passed ? passed[name] : initial()),
};

export const ParamField: FieldKind = {
  name: 'Param',
  isFollowed: true,
  isReadOnly: true,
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
    creation.provide(`V2 ${keyOf(creation)}`, variable);
    return variable;
  },
};

export const ConsumerField: FieldKind = {
  name: 'Consumer',
  variable: (creation) => creation.findProvided(`V2 ${keyOf(creation)}`) ?? new TracedValue(creation.initial()),
};
