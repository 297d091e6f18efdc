/** `typeNode`, which makes built-in components by hand. */

import {
  Checkbox,
  CheckboxGroup,
  Image,
  Radio,
  Rating,
  Search,
  Select,
  Slider,
  TextArea,
  TextInput,
  Toggle,
} from '../built-ins.ts';
import type { AttributeSetters } from '../modifiers/setters.ts';
import { components } from '../parts.ts';
import { refusal } from '../refusal.ts';
import type { BuiltIn } from '../tree/built-in.ts';
import { Box } from './box.ts';
import { FrameNode } from './frame-node.ts';

/** Only the types that `createNode` takes on a device are named, so that a site ships no other units. */
const UNITS: Record<string, typeof BuiltIn> = {
  Checkbox,
  CheckboxGroup,
  Image,
  Radio,
  Rating,
  Search,
  Select,
  Slider,
  TextArea,
  TextInput,
  Toggle,
};

class TypedFrameNode extends FrameNode {
  readonly #box: Box;

  constructor(uiContext: object, box: Box) {
    super(uiContext, box);
    this.#box = box;
  }

  get attribute(): AttributeSetters {
    return this.#box.setters(this.#box.type);
  }

  initialize(...args: unknown[]): AttributeSetters {
    this.#box.setArguments(args, components[this.#box.type].builders);
    return this.attribute;
  }
}

export function createNode(uiContext: object, type: string, options?: object): TypedFrameNode {
  if (!Object.hasOwn(components, type)) {
    throw refusal(`A node of the type ${type}`, 'docs/components.md lists the components that are.');
  }
  const box = new Box(type, UNITS[type]);
  if (options) box.setArguments([options], []);
  return new TypedFrameNode(uiContext, box);
}

export function getAttribute(node: unknown, type: string): AttributeSetters | undefined {
  return node instanceof TypedFrameNode && node.getNodeType() === type ? node.attribute : undefined;
}
