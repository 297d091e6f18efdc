import type { Configuration } from '../core/ability/common/configuration.ts';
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
import type { Input, Patch } from './protocol.ts';
import { isDark } from './resources/qualifiers.ts';
import { Element } from './tree/element.ts';
import { Inputs } from './tree/inputs.ts';
import type { Scene } from './tree/scene.ts';
import { Scheduler } from './tree/scheduler.ts';
import { Surface } from './tree/surface.ts';

/** Adds to a window what only some apps use. `extensions/needs.ts` says when an app gets which. */
export type Extension = (pages: Pages) => void;

/** The ArkTS pages of one ability, as its window's content. */
export class Pages implements WindowContent {
  readonly ability: ContentHost;
  readonly scene: Scene;
  readonly stack: PageStack;
  /** Its children lie over all pages. */
  readonly overlay: Element;
  readonly timers: Clock;
  /** Lets an extension add to each frame, once the views are up to date. */
  declare beforeSending?: () => void;
  readonly #label: string | undefined;
  readonly #inputs: Inputs;
  readonly #configChanged = new Signal();
  #loads = 0;
  /** An ability that is started by a call has none at first, and a frame that it sent then would be lost. */
  #hasWindow = false;
  /** It has been shown already, if it turns up again as an unhandled rejection. */
  #loadFailure: unknown;

  constructor({ reporter, updates }: Context, ability: ContentHost, manifest: Manifest, clock: Clock, frames = clock) {
    const { uiContext } = ability.window;
    const surface = new Surface(() => scheduler.requestFrame());
    const scheduler: Scheduler = new Scheduler(frames, {
      beforePass: () => updates.flush(),
      afterFrame: () => this.#sendFrame(),
    });
    this.ability = ability;
    this.timers = clock;
    this.#label = manifest.labels[ability.info.name];
    this.scene = { surface, scheduler, reporter, routes: manifest.routes, uiContext };
    this.stack = new PageStack(this.scene, manifest.pages);
    this.overlay = new Element(this.scene, 'Overlay').draw();
    this.#inputs = new Inputs(this.scene, () => this.overlay.takeBack() || this.stack.takeBack() || ability.back());
    for (const extend of manifest.extensions) extend(this);
    reporter.onUnheard = (error) => this.showFailure(error);
    // At once, so that there is a window to show the failure if the ability's module throws.
    this.configurationChanged();
  }

  /** A unit that reads this follows it. */
  get config(): Configuration {
    this.#configChanged.track();
    return this.ability.config;
  }

  async load(path: string): Promise<void> {
    const load = ++this.#loads;
    this.#windowOpened();
    // The app may well only log the rejection, and the window would then be blank with no word of why.
    const entry = await resumed(currentContext(), this.stack.entryAt(path, ErrorCode.BadArgument)).catch((error) => {
      if (this.stack.isDestroyed) return undefined;
      this.showFailure(error);
      this.#loadFailure = error;
      throw error;
    });
    if (!entry || load !== this.#loads) return;
    this.stack.keep([]);
    this.stack.open([], path, entry);
    this.scene.scheduler.runFrame();
  }

  setActive(isActive: boolean): void {
    this.#windowOpened();
    this.stack.top?.setShown(isActive);
  }

  configurationChanged(): void {
    this.#configChanged.changed();
    this.#sendWindowState();
  }

  receive(input: Input): void {
    this.#inputs.receive(input);
  }

  redraw(): void {
    this.scene.scheduler.runFrame({ withMonitors: false });
  }

  destroy(): void {
    this.stack.keep([]);
    this.stack.isDestroyed = true;
  }

  showFailure(error: unknown): void {
    if (error && error === this.#loadFailure) return;
    const { cause, stack } = Object(error);
    this.#send(['failure', { message: messageOf(error), stack: String(cause?.stack ?? stack ?? '') }]);
  }

  #sendWindowState(): void {
    const { config, info } = this.ability;
    const title = this.#label ? (this.scene.resources?.text(this.#label) ?? this.#label) : info.name;
    this.#send(['window', { title, isDark: isDark(config), language: config.language ?? '' }]);
  }

  #windowOpened(): void {
    if (this.#hasWindow) return;
    this.#hasWindow = true;
    this.#sendWindowState();
  }

  /** For a patch that no later one depends on, and that need not wait until there is sure to be a window. */
  #send(patch: Patch): void {
    if (this.#hasWindow) this.scene.surface.send(patch);
    else this.ability.draw({ patches: [patch], heard: 0 });
  }

  #sendFrame(): void {
    if (!this.#hasWindow) return;
    this.beforeSending?.();
    const frame = this.scene.surface.takeFrame();
    if (frame) this.ability.draw(frame);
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

/** The UIContext, as far as the extension of this type has added to it. */
export function currentTools<Tools>(): Tools {
  const { content, uiContext } = currentAbility().window;
  return content ? (uiContext as Tools) : outsideAnAbility();
}

function outsideAnAbility(): never {
  throw new BusinessError(
    ErrorCode.WindowGone,
    'This call needs a window with pages. Make it from a page or an ability that has one.',
  );
}
