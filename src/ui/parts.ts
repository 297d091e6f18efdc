/**
 * The names of all attributes, by the component or group that has them. The package's build replaces this module with
 * its values, so that a worker that needs the names does not load the code that draws.
 */

import * as drawnGroups from './dom/attributes/index.ts';
import type { AttributeGroup } from './dom/component.ts';
import * as drawnComponents from './dom/components/index.ts';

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

function partsOf(table: Record<string, AttributeGroup>): Record<string, Part> {
  const parts = Object.entries(table).map(([name, { uses = [], accepts = [], ...drawn }]): [string, Part] => {
    const { styles, features, only, builders = [] } = drawn;
    const attributes = [...Object.keys({ ...styles, ...features }), ...uses, ...accepts];
    return [name, { attributes, only, builders, isDrawn: Object.keys(drawn).length > 0 }];
  });
  return Object.fromEntries(parts);
}

export const components: Record<string, Part> = partsOf(drawnComponents);
export const groups: Record<string, Part> = partsOf(drawnGroups);
