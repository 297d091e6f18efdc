import type { AbilityInstance } from '../core/ability/page/ability-instance.ts';
import type { AbilityWorker, PageWindow, WindowEvents } from '../core/ability/page/surroundings.ts';
import type { AbilityEnd } from '../core/ability/page/types.ts';
import type { BusinessError } from '../core/base/errors.ts';
import { systemClock } from '../core/base/platform.ts';
import type { Reporter } from '../core/base/reporter.ts';
import { within } from '../core/base/waiting.ts';
import type { WindowHost, WindowView } from '../ui/dom/window-view.ts';
import type { Frame } from '../ui/protocol.ts';
import { refusalFor } from './browser-support.ts';

/** The Vite plugin puts this on the worker of an ability with pages. It fetches the components that those use. */
interface WorkerWithPages {
  loadWindow(): Promise<{ default(element: HTMLElement, host: WindowHost): WindowView }>;
}

/** How long an ability has to say whether its window may close. A device gives it the same. */
const ANSWER_MS = 10_000;

/**
 * An ability's place in the container. If the ability has no ArkTS pages it stays empty and unstyled, for the page to
 * fill, and the code that draws pages is never fetched.
 */
export class WindowElement implements PageWindow {
  readonly #element: HTMLElement;
  readonly #instance: AbilityInstance;
  readonly #host: WindowEvents;
  readonly #reporter: Reporter;
  #view: Promise<WindowView | undefined> | undefined;
  #isClosing = false;

  constructor(container: HTMLElement, instance: AbilityInstance, host: WindowEvents, reporter: Reporter) {
    const { id, name } = instance.handle;
    this.#instance = instance;
    this.#host = host;
    this.#reporter = reporter;
    this.#element = container.ownerDocument.createElement('section');
    Object.assign(this.#element.dataset, { ability: name, instance: id });
    this.#element.setAttribute('aria-label', name);
    this.#element.addEventListener('pointerdown', host.activated);
    this.#element.addEventListener('focusin', host.activated);
    container.appendChild(this.#element);
  }

  setForeground(inFront: boolean): void {
    this.#element.toggleAttribute('data-foreground', inFront);
  }

  draw(frame: Frame): void {
    this.#view ??= this.#openView();
    this.#view.then((view) => view?.draw(frame));
  }

  /** The window of an ability that has crashed stays, to say why, until it is closed. */
  abilityEnded({ how, why }: AbilityEnd): void {
    this.setForeground(false);
    if (how === 'crashed' && this.#view) this.#view.then((view) => view?.showEnd({ message: why }));
    else this.remove();
  }

  remove(): void {
    this.#element.remove();
    this.#view?.then((view) => view?.dispose());
    this.#host.removed();
  }

  /** Asks the ability first. A second press while it is deciding does nothing. */
  async #close(): Promise<void> {
    const instance = this.#instance;
    if (this.#isClosing || instance.isTerminating) return;
    this.#isClosing = true;
    const stays = await within(systemClock, ANSWER_MS, instance.prepareToTerminate()).catch(() => false);
    this.#isClosing = false;
    if (stays === undefined) instance.end({ how: 'unresponsive', why: `It did not end within ${ANSWER_MS / 1000} s.` });
    else if (!stays) instance.terminate('Its window was closed.');
  }

  async #openView(): Promise<WindowView | undefined> {
    const instance = this.#instance;
    const refusal = refusalOfPages();
    if (refusal) {
      this.#element.textContent = refusal.message;
      this.#reporter.report(refusal);
      return undefined;
    }
    try {
      const { default: open } = await (instance.worker as AbilityWorker & WorkerWithPages).loadWindow();
      return open(this.#element, {
        send: (input) => instance.sendInput(input),
        close: () => (instance.state === 'ended' ? this.remove() : void this.#close()),
      });
    } catch (cause) {
      this.#reporter.reportThrown('Loading the code that draws pages', cause);
      return undefined;
    }
  }
}

/** Why this browser cannot draw ArkTS pages, if it cannot. */
function refusalOfPages(): BusinessError | undefined {
  return refusalFor('ArkTS pages need', 'Chrome 120, Firefox 125 or Safari 17', {
    'URL.canParse': 'canParse' in URL,
    'Popover API': 'showPopover' in HTMLElement.prototype,
  });
}
