/** What the compiler must know of the runtime. The package's build saves it as JSON, so that the tooling loads none. */

import { builtIns } from './dom/vocabulary.ts';
import * as globals from './globals.ts';
import * as kits from './kits/index.ts';

export interface Vocabulary {
  /** Each built-in component, with the attributes that are its own. */
  components: Record<string, string[]>;
  /** The attributes of every component. */
  common: string[];
  globals: string[];
  /** The members of the enums, and of what the kits offer, where they are known before the app runs. */
  members: Record<string, string[]>;
}

// The router is a proxy, whose members are not there to be listed.
const { router: _, ...known } = kits;
const enums = Object.entries(globals).filter(([, value]) => typeof value === 'object');
const members = [...Object.entries(known), ...enums].map(([name, value]) => [name, Object.getOwnPropertyNames(value)]);

export const vocabulary: Vocabulary = {
  ...builtIns,
  globals: Object.keys(globals),
  members: Object.fromEntries(members),
};
