import { BusinessError, badArgument, ErrorCode } from '../../base/errors.ts';
import type { Context } from '../../binding/context.ts';
import { keepAsIs } from '../../observe/keep-as-is.ts';
import { LocalStorage, WindowStorage } from '../../stores/v1/local-storage.ts';
import type { UIAbilityContext } from './ability-context.ts';
import { type AsyncCallback, toCallbackOrPromise } from './async-callback.ts';
import { Emitter } from './event-hub.ts';
import type { WindowContent } from './window-content.ts';

export enum WindowStageEvent {
  Shown = 1,
  Active = 2,
  Inactive = 3,
  Hidden = 4,
}

/** What a window's content knows of its surroundings. */
export interface UIContext {
  /** The very storage that was given to `loadContent`, if one was. */
  getSharedLocalStorage(): LocalStorage | undefined;
  getHostContext(): UIAbilityContext;
  /** An ability has one window, so all its code is in that window's scope already. */
  runScopedTask(task: () => void): void;
}

interface MainWindow {
  getUIContext(): UIContext;
}

/** An ability's window. */
export interface WindowStage {
  /**
   * Shows a page, if the ability has ArkTS pages, and gives the window the LocalStorage that `getSharedLocalStorage`
   * returns.
   */
  loadContent(path: string, storage: LocalStorage, callback: AsyncCallback<void>): void;
  loadContent(path: string, callback: AsyncCallback<void>): void;
  loadContent(path: string, storage?: LocalStorage): Promise<void>;
  getMainWindow(callback: AsyncCallback<MainWindow>): void;
  getMainWindow(): Promise<MainWindow>;
  getMainWindowSync(): MainWindow;
  /** The listener gets 1 when the window is shown, 2 when it becomes active, 3 when inactive and 4 when hidden. */
  on(type: 'windowStageEvent', listener: (event: number) => void): void;
  off(type: 'windowStageEvent', listener?: (event: number) => void): void;
}

/** An ability's window, with the controls that only its lifecycle gets. */
export class AbilityWindow {
  readonly stage: WindowStage;
  readonly uiContext: UIContext;
  content: WindowContent | undefined;
  readonly #owner: Context;
  readonly #events: Emitter;
  #isDestroyed = false;

  constructor(owner: Context, hostContext: () => UIAbilityContext) {
    this.uiContext = keepAsIs('UIContext', {
      getSharedLocalStorage: () => owner.part(WindowStorage).storage,
      getHostContext: hostContext,
      runScopedTask: (task: () => void) => task(),
    });
    const window: MainWindow = keepAsIs('Window', { getUIContext: () => this.uiContext });
    this.#owner = owner;
    this.#events = new Emitter(owner.reporter);
    this.stage = keepAsIs('WindowStage', {
      loadContent: (path: string, ...rest: unknown[]) => toCallbackOrPromise(owner, rest, this.#load(path, rest[0])),
      getMainWindow: (...args: unknown[]) => toCallbackOrPromise(owner, args, Promise.resolve(window)),
      getMainWindowSync: () => window,
      on: (type, listener) => this.#events.on(type, listener),
      off: (type, listener) => this.#events.off(type, listener),
    } as WindowStage);
  }

  announce(event: WindowStageEvent): void {
    this.#events.emit('windowStageEvent', event);
    if (event !== WindowStageEvent.Shown) this.content?.setActive(event === WindowStageEvent.Active);
  }

  destroy(): void {
    this.#isDestroyed = true;
    this.content?.destroy();
  }

  #load(path: unknown, second: unknown): Promise<void> {
    const storage = typeof second === 'function' ? undefined : second;
    if (typeof path !== 'string' || !path) {
      throw badArgument('The path of loadContent', "a name such as 'pages/Index'", path);
    }
    if (storage !== undefined && !(storage instanceof LocalStorage)) {
      throw badArgument('The storage of loadContent', 'a LocalStorage', storage);
    }
    if (this.#isDestroyed) {
      const message = 'The window has been destroyed. Call loadContent in onWindowStageCreate.';
      return Promise.reject(new BusinessError(ErrorCode.WindowGone, message));
    }
    this.#owner.part(WindowStorage).storage = storage;
    return this.content?.load(path) ?? Promise.resolve();
  }
}
