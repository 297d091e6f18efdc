/** What the compiler must know of the runtime. The package's build saves it as JSON, so that the tooling loads none. */

import * as units from './built-ins.ts';
import * as groups from './dom/attributes/index.ts';
import type { AttributeGroup } from './dom/component.ts';
import * as components from './dom/components/index.ts';
import * as nodes from './dom/nodes/index.ts';
import { type ExtensionEntry, extensions } from './extensions/index.ts';
import * as globals from './globals.ts';
import * as kits from './kits/index.ts';

/** A built-in component, or a group of attributes. */
export interface Part {
  attributes: string[];
  /** The places among their arguments where a function is a builder. */
  builders: string[];
  /** The components that have a group's attributes, unless all do. */
  only?: string[];
  /** False if the window needs no code for it. */
  isDrawn: boolean;
}

export interface Vocabulary {
  components: Record<string, Part>;
  groups: Record<string, Part>;
  /** The components that have a class of their own in the worker. */
  units: string[];
  /** The other nodes that a window can draw. */
  otherNodes: string[];
  extensions: Record<string, ExtensionEntry>;
  kits: typeof kits.modules;
  globals: string[];
  /** The members of the enums, and of what the kits offer, where they are known before the app runs. */
  members: Record<string, string[]>;
}

function partsOf(table: Record<string, AttributeGroup>): Record<string, Part> {
  const parts = Object.entries(table).map(([name, { uses = [], accepts = [], ...drawn }]): [string, Part] => {
    const { styles, features, only, builders = [] } = drawn;
    const attributes = [...Object.keys({ ...styles, ...features }), ...uses, ...accepts];
    return [name, { attributes, only, builders, isDrawn: Object.keys(drawn).length > 0 }];
  });
  return Object.fromEntries(parts);
}

// The router is a proxy, whose members are not there to be listed.
const { router: _, modules, ...known } = kits;
const enums = Object.entries(globals).filter(([, value]) => typeof value === 'object');
const members = [...Object.entries(known), ...enums].map(([name, value]) => [name, Object.getOwnPropertyNames(value)]);

export const vocabulary: Vocabulary = {
  components: partsOf(components),
  groups: partsOf(groups),
  units: Object.keys(units),
  otherNodes: Object.keys(nodes),
  extensions,
  kits: modules,
  globals: Object.keys(globals),
  members: Object.fromEntries(members),
};
