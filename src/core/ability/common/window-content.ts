/**
 * The interfaces between an ability and the ArkTS pages in its window, so that an app without pages ships no UI code.
 */

import type { Part } from '../../binding/plugins.ts';
import type { AbilityInfo, UIAbilityContext } from './ability-context.ts';
import type { Configuration } from './configuration.ts';

export interface WindowContent {
  /** Replaces all pages with this one. */
  load(path: string): Promise<void>;
  setActive(isActive: boolean): void;
  configurationChanged(): void;
  /** Handles the user's input, which the browser page has forwarded. */
  receive(input: unknown): void;
  /** Brings the page up to date now, and not at the next frame. */
  redraw(): void;
  destroy(): void;
}

/** An ability, as the content of its window sees it. */
export interface ContentHost {
  readonly info: AbilityInfo;
  readonly config: Configuration;
  readonly context: UIAbilityContext;
  readonly window: { readonly uiContext: object; content: WindowContent | undefined };
  draw(frame: unknown): void;
  /** Called when no page has handled a press of Back. */
  back(): void;
}

/** The ability that a context is, if it is one. */
export class OwnAbility implements Part {
  ability: ContentHost | undefined;

  redraw(): void {
    this.ability?.window.content?.redraw();
  }
}
