import { type LaunchParam, LaunchReason } from '../../core/ability/common/ability-constant.ts';
import { UIAbility } from '../../core/ability/common/ui-ability.ts';
import { OwnAbility } from '../../core/ability/common/window-content.ts';
import type { RunningAbility } from '../../core/ability/worker/running-ability.ts';
import { type Cancel, type Clock, systemClock } from '../../core/base/platform.ts';
import { ignore } from '../../core/base/waiting.ts';
import type { Context } from '../../core/binding/context.ts';
import { type LocalStorage, WindowStorage } from '../../core/stores/v1/local-storage.ts';
import type { WindowView } from '../../ui/dom/window-view.ts';
import type { PageEntry } from '../../ui/navigation/page.ts';
import type { Pages } from '../../ui/pages.ts';
import type { Frame, Input } from '../../ui/protocol.ts';
import { FrameClock } from './frame-clock.ts';
import { loneAbility } from './lone-ability.ts';
import type { PageKit } from './page-kit.ts';

const LAUNCH = { launchReason: LaunchReason.START_ABILITY } as LaunchParam;

/** happy-dom skips nested rules. These are the ones that queries and user-event go by. */
const FLAT_CSS = `
.ark-Root > :not(:last-child) { display: none; }
.ark-Navigation[data-covered]:not([data-mode='split']) > .ark-nav-home { display: none; }
.ark-Overlay > :not(.ark-Toasts), .ark[data-untouchable='self'] > * { pointer-events: auto; }`;

let current: TestWindow | undefined;

/** A context is one ability, so there is one window at a time. */
export function closeTestWindow(): void {
  current?.close();
}

/** An ability's pages and the window that draws them, both in this thread. */
export class TestWindow {
  readonly element: HTMLElement = document.createElement('section');
  readonly ability: RunningAbility;
  readonly #context: Context;
  readonly #errors: unknown[] = [];
  readonly #inputs: Input[] = [];
  readonly #timers = new Set<Cancel>();
  readonly #cleanUps: (() => void)[] = [];
  #pages: Pages | undefined;
  #view: WindowView | undefined;

  /** The ability comes before the page is imported, since a module's top level may ask for its context or storage. */
  constructor(context: Context, storage: LocalStorage | undefined) {
    closeTestWindow();
    current = this;
    this.#context = context;
    this.ability = loneAbility(context, { draw: (frame) => this.#draw(frame), terminate: () => this.close() });
    context.part(WindowStorage).storage = storage;
  }

  get isOpen(): boolean {
    return current === this;
  }

  async show(kit: PageKit, entry: PageEntry, params: unknown): Promise<void> {
    const { reporter } = this.#context;
    const { log, onUnheard } = reporter;
    this.#cleanUps.push(() => Object.assign(reporter, { log, onUnheard }));
    document.body.append(this.element);
    this.#view = kit.default(this.element, { send: (input) => this.send(input), close: ignore });
    // A query for a button or a text is meant for the page, and must not find the window's own.
    this.element.querySelector('.ark-window-bar')?.remove();
    this.#adoptFlatStyles();
    const pages = new kit.Pages(this.#context, this.ability, kit.manifest, this.#clock(), new FrameClock());
    this.#pages = this.ability.window.content = pages;
    reporter.log = ignore;
    reporter.onUnheard = (error) => this.#errors.push(error);
    await this.ability.create(UIAbility, {}, LAUNCH, true);
    pages.stack.open([], kit.url, entry, params);
    pages.scene.scheduler.runFrame();
  }

  /** As in a browser, an input is handled only after the DOM event or the frame that caused it. */
  send(input: Input): void {
    if (this.#inputs.push(structuredClone(input)) > 1) return;
    Promise.resolve().then(() => {
      for (const each of this.#inputs.splice(0)) if (this.isOpen) this.#pages?.receive(each);
      if (this.isOpen) this.#pages?.scene.scheduler.runFrame();
    });
  }

  /** Throws what the page has thrown since the last call. */
  throwErrors(): void {
    const errors = this.#errors.splice(0);
    if (errors.length > 1) throw new AggregateError(errors, errors.join('\n'));
    if (errors.length) throw errors[0];
  }

  close(): void {
    if (!this.isOpen) return;
    // Unlike the ability's own `destroy`, this leaves the test's links to the stores alone.
    this.ability.phase = 'terminating';
    this.ability.lifecycle?.destroy();
    this.ability.phase = 'ended';
    this.ability.application.stop();
    current = undefined;
    for (const cleanUp of [...this.#timers, ...this.#cleanUps]) cleanUp();
    this.#view?.dispose();
    this.element.remove();
    this.#context.part(OwnAbility).ability = undefined;
    this.#context.part(WindowStorage).storage = undefined;
  }

  #draw(frame: Frame): void {
    if (!this.isOpen) return;
    this.#view?.draw(structuredClone(frame));
    // happy-dom plays animations in real time, which fake timers cannot move.
    for (const leaving of this.element.querySelectorAll('[data-leaving]')) leaving.remove();
    // The window lists what it could not draw, for a user to read and dismiss.
    for (const failure of this.element.querySelectorAll('.ark-failure')) {
      this.#errors.push(new Error(failure.querySelector('p')?.textContent ?? ''));
      failure.querySelector('button')?.click();
    }
  }

  #adoptFlatStyles(): void {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(FLAT_CSS);
    document.adoptedStyleSheets = [...document.adoptedStyleSheets, sheet];
    this.#cleanUps.push(() => {
      document.adoptedStyleSheets = document.adoptedStyleSheets.filter((each) => each !== sheet);
    });
  }

  /** The global timers, faked or not. Those that are left, as of a toast, end with the window. */
  #clock(): Clock {
    return {
      now: systemClock.now,
      after: (ms, callback) => {
        const cancel = systemClock.after(ms, callback);
        this.#timers.add(cancel);
        return cancel;
      },
    };
  }
}
