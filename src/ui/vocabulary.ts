/** What the compiler must know of the runtime. The package's build saves it as JSON, so that the tooling loads none. */

import { builtIns } from './dom/vocabulary.ts';
import * as globals from './globals.ts';

export interface Vocabulary {
  /** Each built-in component, with the attributes that are its own. */
  components: Record<string, string[]>;
  /** The attributes of every component. */
  common: string[];
  globals: string[];
}

export const vocabulary: Vocabulary = { ...builtIns, globals: Object.keys(globals) };
