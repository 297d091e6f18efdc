/** The seam between an ability and the pages in its window, which an app without pages does not ship. */

import type { Part } from '../../binding/plugins.ts';
import type { AbilityInfo, UIAbilityContext } from './ability-context.ts';
import type { Configuration } from './configuration.ts';

export interface WindowContent {
  /** Replaces all pages with this one. */
  load(path: string): Promise<void>;
  setActive(isActive: boolean): void;
  configurationChanged(): void;
  /** Takes what the user has done in the window. */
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
  /** No page has wanted a press of Back. */
  back(): void;
}

/** The ability that a context is, if it is one. */
export class OwnAbility implements Part {
  ability: ContentHost | undefined;

  redraw(): void {
    this.ability?.window.content?.redraw();
  }
}
