/** The kinds of field that nothing observes. */

import { ignore } from '../../core/base/waiting.ts';
import type { FieldKind } from './field.ts';

export const PlainField: FieldKind = { name: 'Plain', isAssignedLast: true };

export const BuilderParamField: FieldKind = { name: 'BuilderParam', isAssignedLast: true };

export const EventField: FieldKind = {
  name: 'Event',
  value: ({ field, passed, initial }) => passed[field.name] ?? initial() ?? ignore,
};
