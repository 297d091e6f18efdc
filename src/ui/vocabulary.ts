/** What the compiler must know of the runtime. The package's build saves it as JSON, so that the tooling loads none. */

import * as units from './built-ins.ts';
import * as nodes from './dom/nodes/index.ts';
import { type ExtensionEntry, extensions } from './extensions/needs.ts';
import * as globals from './globals.ts';
import * as kits from './kits/index.ts';
import { modules } from './kits/modules.ts';
import { components, groups, type Part } from './parts.ts';
import * as workerAttributes from './worker-attributes.ts';

export interface Vocabulary {
  components: Record<string, Part>;
  groups: Record<string, Part>;
  /** The components that have a class of their own in the worker. */
  units: string[];
  /** The attributes that have a function of their own in the worker. */
  workerAttributes: string[];
  /** The other nodes that a window can draw. */
  otherNodes: string[];
  extensions: Record<string, ExtensionEntry>;
  kits: typeof modules;
  globals: string[];
  /** The members of the enums, and of what the kits offer, where they are known before the app runs. */
  members: Record<string, string[]>;
}

// The router is a proxy, whose members are not there to be listed.
const { router: _, ...known } = kits;
const enums = Object.entries(globals).filter(([, value]) => typeof value === 'object');
const members = [...Object.entries(known), ...enums].map(([name, value]) => [name, Object.getOwnPropertyNames(value)]);

export const vocabulary: Vocabulary = {
  components,
  groups,
  units: Object.keys(units),
  workerAttributes: Object.keys(workerAttributes),
  otherNodes: Object.keys(nodes),
  extensions,
  kits: modules,
  globals: Object.keys(globals),
  members: Object.fromEntries(members),
};
