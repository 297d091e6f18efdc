import type { UIAbilityContext } from '../../core/ability/common/ability-context.ts';
import type { LocalStorage } from '../../core/stores/v1/local-storage.ts';

export interface RenderPageOptions {
  /** The window's shared LocalStorage, as `loadContent` takes it. */
  storage?: LocalStorage;
  /** What `router.getParams()` gives the page. */
  params?: object;
}

export interface RenderedPage {
  /** The element in `document.body` that holds the window. */
  readonly container: HTMLElement;
  /** What `getContext(this)` gives the page. */
  readonly context: UIAbilityContext;
  /** Presses the window's Back, and resolves once the result is drawn. */
  back(): Promise<void>;
  /** Closes the window now. The end of the test does so in any case. */
  unmount(): void;
}
