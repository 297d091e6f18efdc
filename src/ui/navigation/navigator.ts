import type { RouterTools } from '../extensions/router.ts';
import type { Attributes } from '../protocol.ts';
import { BuiltIn } from '../tree/built-in.ts';
import type { Call } from '../tree/call.ts';
import type { Translation } from '../tree/translation.ts';
import { Presence } from '../tree/view.ts';
import { NavigationType } from './enums.ts';

/** A link to one of the router's pages. */
export class Navigator extends BuiltIn {
  /** As the app gave them: the next page gets its resources and objects, and not what a window would. */
  #given: Attributes = {};
  #isActive = false;
  /** Until the page has loaded, the link is still there for the second half of a double click. */
  #isOpening = false;

  override translate({ params: _, ...drawn }: Attributes, builderPlaces?: string[]): Translation {
    return super.translate(drawn, builderPlaces);
  }

  override handle(event: string, args: unknown[]): void {
    if (event !== 'follow') {
      super.handle(event, args);
      return;
    }
    // An onClick of the same click may have changed the parameters.
    this.scene.scheduler.runFrame();
    if (this.presence === Presence.Shown) this.#follow();
  }

  protected override described(call: Call): void {
    const wasActive = this.#isActive;
    this.#given = call.attributes;
    this.#isActive = call.attributes.active?.[0] === true;
    if (this.#isActive && !wasActive) this.scene.scheduler.afterPass(() => this.#follow());
    super.described(call);
  }

  #follow(): void {
    if (this.isDestroyed || this.#isOpening) return;
    const { args, target, type, params } = this.#given;
    const route = { url: target?.[0] ?? Object(args[0]).target, params: params?.[0] };
    const how = type?.[0] ?? Object(args[0]).type;
    const router = (this.scene.uiContext as RouterTools).getRouter();
    this.guard(() => {
      if (how === NavigationType.Back) return router.back(route);
      // A link with no target leads nowhere, and only wraps its content.
      if (!route.url) return undefined;
      const opened = how === NavigationType.Replace ? router.replaceUrl(route) : router.pushUrl(route);
      this.#isOpening = true;
      return opened?.finally(() => {
        this.#isOpening = false;
      });
    }, 'Navigator');
  }
}
