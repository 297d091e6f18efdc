import type { ContentHost, WindowContent } from '../core/ability/common/window-content.ts';
import { OwnAbility } from '../core/ability/common/window-content.ts';
import { BusinessError, ErrorCode, messageOf } from '../core/base/errors.ts';
import { type Clock, systemClock } from '../core/base/platform.ts';
import type { Context } from '../core/binding/context.ts';
import { currentContext } from '../core/binding/current-context.ts';
import { handlerClock, resumed } from '../core/features/serial/handlers.ts';
import { Signal } from '../core/signals/signal.ts';
import type { Manifest } from './manifest.ts';
import { PageStack } from './navigation/page-stack.ts';
import { Router } from './navigation/router.ts';
import type { Input } from './protocol.ts';
import { isDark } from './resources/qualifiers.ts';
import { createResourceManager } from './resources/resource-manager.ts';
import { Resources } from './resources/resources.ts';
import type { Scene } from './tree/scene.ts';
import { Scheduler } from './tree/scheduler.ts';
import { Surface } from './tree/surface.ts';
import { type PageTools, pageTools } from './ui-context.ts';

/** The events by which the user asks for something to be done. */
const ACTIONS = ['onClick', 'onSubmit'];

/** The ArkTS pages of one ability, as its window's content. */
class Pages implements WindowContent {
  readonly tools: PageTools;
  readonly #ability: ContentHost;
  readonly #scene: Scene;
  readonly #stack: PageStack;
  readonly #label: string | undefined;
  readonly #configChanged = new Signal();
  #loads = 0;
  #followsAction = false;

  constructor({ reporter, updates }: Context, ability: ContentHost, manifest: Manifest, clock: Clock) {
    const { uiContext } = ability.window;
    const surface = new Surface(() => scheduler.requestFrame());
    const scheduler: Scheduler = new Scheduler(clock, {
      beforePass: () => updates.flush(),
      afterFrame: () => this.#sendFrame(),
    });
    const resources = new Resources(manifest.resources, () => {
      this.#configChanged.track();
      return ability.config;
    });
    this.#ability = ability;
    this.#label = manifest.labels[ability.info.name];
    this.#scene = { surface, scheduler, reporter, resources, routes: manifest.routes, uiContext };
    this.#stack = new PageStack(this.#scene, manifest.pages);
    this.tools = Object.assign(uiContext, pageTools(this.#scene, new Router(this.#stack), clock));
    Object.assign(ability.context, { resourceManager: createResourceManager(resources) });
    reporter.onUnheard = (error) => this.showFailure(error);
    this.configurationChanged();
    // At once, so that there is a window to show the failure if the ability's module throws.
    this.#sendFrame();
  }

  async load(path: string): Promise<void> {
    const load = ++this.#loads;
    // The app may well only log the rejection, and the window would then be blank with no word of why.
    const entry = await resumed(currentContext(), this.#stack.entryAt(path, ErrorCode.BadArgument)).catch((error) => {
      if (this.#stack.isDestroyed) return undefined;
      this.showFailure(error);
      throw error;
    });
    if (!entry || load !== this.#loads) return;
    // An ability that was started by a call has had no window so far, so its first frame went nowhere.
    this.#sendWindowState();
    this.#stack.keep([]);
    this.#stack.open([], path, entry);
    this.#scene.scheduler.runFrame();
  }

  setActive(isActive: boolean): void {
    this.#stack.top?.setShown(isActive);
  }

  configurationChanged(): void {
    this.#configChanged.changed();
    this.#sendWindowState();
  }

  receive(input: Input): void {
    const { surface, scheduler } = this.#scene;
    // Inputs queue up while the worker is busy. A second click must still find the @Param that the first has changed.
    const isAction = input[0] === 'back' || ACTIONS.includes(input[2]);
    if (isAction || this.#followsAction) scheduler.runFrame();
    this.#followsAction = isAction;
    surface.heard++;
    if (input[0] === 'event') surface.find(input[1])?.handle(input[2], input[3]);
    else if (!this.#stack.takeBack()) this.#ability.back();
  }

  redraw(): void {
    this.#scene.scheduler.runFrame({ withMonitors: false });
  }

  destroy(): void {
    this.#stack.keep([]);
    this.#stack.isDestroyed = true;
  }

  showFailure(error: unknown): void {
    const { cause, stack } = Object(error);
    this.#scene.surface.send(['failure', { message: messageOf(error), stack: String(cause?.stack ?? stack ?? '') }]);
  }

  #sendWindowState(): void {
    const { config, info } = this.#ability;
    const title = this.#label ? this.#scene.resources.text(this.#label) : info.name;
    this.#scene.surface.send(['window', { title, isDark: isDark(config), language: config.language ?? '' }]);
  }

  #sendFrame(): void {
    const frame = this.#scene.surface.takeFrame();
    if (frame) this.#ability.draw(frame);
  }
}

/** Gives this ability pages. The Vite plugin calls it before the ability's module is imported. */
export function installPages(manifest: Manifest, clock: Clock = systemClock): void {
  const context = currentContext();
  // A frame is a handler, since it runs `aboutToAppear` and `onAppear`.
  const pages = new Pages(context, currentAbility(), manifest, handlerClock(context, clock));
  currentAbility().window.content = pages;
  globalThis.addEventListener?.('error', (event) => pages.showFailure(event.error ?? event.message));
  globalThis.addEventListener?.('unhandledrejection', (event) => pages.showFailure(event.reason));
}

export function currentAbility(): ContentHost {
  return currentContext().part(OwnAbility).ability ?? outsideAnAbility();
}

export function currentTools(): PageTools {
  const { content } = currentAbility().window;
  return content instanceof Pages ? content.tools : outsideAnAbility();
}

function outsideAnAbility(): never {
  throw new BusinessError(
    ErrorCode.WindowGone,
    'This call needs a window with pages. Make it from a page or an ability that has one.',
  );
}
