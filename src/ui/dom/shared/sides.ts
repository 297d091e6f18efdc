import type { Look, Rule } from '../look.ts';
import { isRecord } from '../values.ts';

/** Each CSS name, with the options that set it. */
export type Parts = Record<string, string[]>;

export const SIDES: Parts = { top: ['top'], right: ['right', 'end'], bottom: ['bottom'], left: ['left', 'start'] };

/** A rule that takes one value for all the parts, or an object with a value for each. */
export function around(parts: Parts, property: string, convert: (value: unknown) => string | undefined): Rule {
  return (value) => {
    const look: Look = {};
    for (const [part, [name, alias]] of Object.entries(parts)) {
      const own = isRecord(value) && !('value' in value) ? (value[name] ?? value[alias]) : value;
      look[property.replace('*', part)] = convert(own);
    }
    return look;
  };
}
