/** The values of `@Env` in one window. */

import { ignore } from '../../core/base/waiting.ts';
import { Trace } from '../../core/decorators/observed-v2.ts';
import { declareV2Class } from '../../core/observe/classes/traced-classes.ts';
import { observeInstance } from '../../core/observe/views/instances.ts';
import { Observer } from '../../core/signals/signal.ts';
import type { Pages } from '../pages.ts';
import { Element } from '../tree/element.ts';
import { ReadonlyEnvKey, SystemProperties, WritableEnvKey } from './keys.ts';

/** Where each breakpoint after the first starts: by width in vp, and by height over width. */
const WIDTH_STEPS = [320, 600, 840, 1440];
const RATIO_STEPS = [0.8, 1.2];
/** A page that has not told its size by then may never draw the window. Its pages start with a size of 0. */
const MAX_WAIT_MS = 30_000;

/** By the window's UIContext. */
export const environments = new WeakMap<object, WindowEnvironment>();
let isDeclared = false;

/** Compiled code calls this for a struct that has an `@Env`. */
export function declareEnv(): void {
  isDeclared = true;
}

/** A page is not built until the window's size is known, if any struct that has been imported by then can read it. */
export function addEnvironment(pages: Pages): void {
  const { stack, scene } = pages;
  const environment = new WindowEnvironment(pages);
  const entryAt = stack.entryAt.bind(stack);
  environments.set(scene.uiContext, environment);
  stack.entryAt = async (...args) => {
    const measured = environment.measure();
    const entry = await entryAt(...args);
    if (isDeclared) await measured;
    return entry;
  };
}

class WindowEnvironment {
  readonly #pages: Pages;
  readonly #size = traced({ width: 0, height: 0 });
  readonly #sizeInPx = traced({ width: 0, height: 0 });
  readonly #breakpoints = traced({ widthBreakpoint: 0, heightBreakpoint: 0 });
  /** A window's content lies under no bar and no cutout. */
  readonly #avoidAreas = traced({
    statusBar: noArea(),
    cutout: noArea(),
    keyboard: noArea(),
    navigationIndicator: noArea(),
  });
  /** A copy, so that a variable is notified of its own setting alone, and not of every change of the configuration. */
  readonly #settings = traced({ fontScale: 1, displayId: 0 });
  readonly #ofConfig: Observer = new Observer(() => this.#pages.scene.scheduler.afterPass(() => this.#followConfig()));
  #measured: Promise<void> | undefined;

  constructor(pages: Pages) {
    this.#pages = pages;
    this.#followConfig();
  }

  read(key: string): unknown {
    switch (key) {
      case SystemProperties.BREAK_POINT:
        return this.#breakpoints;
      case SystemProperties.WINDOW_SIZE:
        return this.#size;
      case SystemProperties.WINDOW_SIZE_PX:
        return this.#sizeInPx;
      case ReadonlyEnvKey.WINDOW_DISPLAY_ID:
        return this.#settings.displayId;
      // One vp is one CSS pixel, and so is one px.
      case ReadonlyEnvKey.WINDOW_SYSTEM_DENSITY:
        return 1;
      case WritableEnvKey.FONT_SCALE:
        return this.#settings.fontScale;
      default:
        return this.#avoidAreas;
    }
  }

  /** Starts to follow the size. That waits for the first page, since an ability may have no window until then. */
  measure(): Promise<void> {
    this.#measured ??= new Promise((resolve) => {
      const { overlay, timers } = this.#pages;
      const stopWaiting = timers.after(MAX_WAIT_MS, resolve);
      const onResize = (width: number, height: number): void => {
        this.#resize(width, height);
        stopWaiting();
        resolve();
      };
      const gauge = new Element(overlay, 'WindowGauge').mount();
      gauge.draw(gauge.translate({ args: [], onResize: [onResize] }));
    });
    return this.#measured;
  }

  #followConfig(): void {
    const { fontSizeScale, displayId } = this.#ofConfig.track(() => this.#pages.config);
    Object.assign(this.#settings, { fontScale: fontSizeScale, displayId });
  }

  #resize(width: number, height: number): void {
    Object.assign(this.#size, { width, height });
    Object.assign(this.#sizeInPx, { width: Math.round(width), height: Math.round(height) });
    Object.assign(this.#breakpoints, {
      widthBreakpoint: WIDTH_STEPS.filter((step) => width >= step).length,
      heightBreakpoint: RATIO_STEPS.filter((step) => height / width >= step).length,
    });
  }
}

/** An object whose fields are all observed as `@Trace` ones are, so that `addMonitor` takes it. */
function traced<T extends object>(fields: T): T {
  const prototype = {};
  declareV2Class(prototype, { start: ignore, observe: observeInstance });
  for (const name of Object.keys(fields)) Trace(prototype, name);
  return Object.assign(Object.create(prototype), fields);
}

function noArea(): object {
  const rect = (): object => ({ left: 0, top: 0, width: 0, height: 0 });
  return { visible: false, leftRect: rect(), topRect: rect(), rightRect: rect(), bottomRect: rect() };
}
