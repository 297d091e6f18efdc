import type { ComponentContent } from '../builder-nodes/component-content.ts';
import type { Call } from '../tree/call.ts';
import { type View, viewBeingBuilt } from '../tree/view.ts';

/** A ComponentContent is given to the page as a builder. It is known by its method, so that its class need not ship. */
export function overlay(call: Call, value?: unknown, options?: unknown): void {
  const content = value as Partial<ComponentContent> | undefined;
  call.set('overlay', content?.drawUnder ? () => content.drawUnder?.(viewBeingBuilt() as View) : value, options);
}
