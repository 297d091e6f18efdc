/** Where a list takes a ComponentContent in place of a builder, it is given to the page as a builder. */

import type { ComponentContent } from '../builder-nodes/component-content.ts';
import type { Attributes } from '../protocol.ts';
import { BuiltIn } from '../tree/built-in.ts';
import type { Call } from '../tree/call.ts';
import type { Translation } from '../tree/translation.ts';
import { type View, viewBeingBuilt } from '../tree/view.ts';

function withBuilder(options: unknown, name: string): unknown {
  const { [name]: content, ...others }: Record<string, ComponentContent> = Object(options);
  return content ? { ...others, builder: () => content.drawUnder(viewBeingBuilt() as View) } : options;
}

export function swipeAction(call: Call, options?: { start?: unknown; end?: unknown }): void {
  const [start, end] = [options?.start, options?.end].map((side) => withBuilder(side, 'builderComponent'));
  call.set('swipeAction', { ...options, start, end });
}

export class Refresh extends BuiltIn {
  override translate(attributes: Attributes, builderPlaces?: string[]): Translation {
    return super.translate(
      { ...attributes, args: [withBuilder(attributes.args[0], 'refreshingContent')] },
      builderPlaces,
    );
  }
}
