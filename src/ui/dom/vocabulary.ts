import { common } from './attributes/index.ts';
import { attributesOf } from './component.ts';
import { components } from './components/index.ts';

/** What the compiler accepts: each component with its own attributes, and those that every component has. */
export const builtIns: { components: Record<string, string[]>; common: string[] } = {
  components: Object.fromEntries(Object.entries(components).map(([name, each]) => [name, attributesOf(each)])),
  common: attributesOf(common),
};
