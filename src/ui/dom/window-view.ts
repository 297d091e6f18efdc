import type { Failure, Frame, Input, WindowState } from '../protocol.ts';
import type { Catalog } from './component.ts';
import { create, iconButton, setText } from './elements.ts';
import { structure } from './structure.ts';
import { adoptStyles } from './style-sheet.ts';
import { ViewTree } from './view-tree.ts';
import { FailurePanel } from './window/failure-panel.ts';
import { FocusKeeper } from './window/focus.ts';

export interface WindowHost {
  send(input: Input): void;
  close(): void;
}

/** Draws an ability's window inside its element: the title bar, the pages, the overlay and errors. */
export class WindowView {
  readonly #element: HTMLElement;
  readonly #tree: ViewTree;
  readonly #title = create('span', 'ark-window-title');
  readonly #back = iconButton('back', 'Back', () => this.#tree.send(['back']));
  readonly #failures = new FailurePanel();
  readonly #focus: FocusKeeper;
  readonly #parts: HTMLElement[];

  constructor(element: HTMLElement, host: WindowHost, { components, attributes }: Catalog) {
    const catalog = { components: { ...structure, ...components }, attributes };
    this.#element = element;
    this.#tree = new ViewTree(
      {
        send: (input) => host.send(input),
        fail: (type, error) => this.#failures.add(drawingFailure(type, error)),
      },
      catalog,
    );
    const content = create('div', 'ark-window-content', this.#tree.root.element, this.#tree.overlay.element);
    this.#focus = new FocusKeeper(content);
    const close = iconButton('close', 'Close', () => host.close());
    const bar = create('header', 'ark-window-bar', this.#back, this.#title, close);
    this.#parts = [bar, this.#failures.element, content];
    setText(this.#title, element.dataset.ability ?? '');
    adoptStyles(element, catalog);
    element.classList.add('ark-window');
    element.append(...this.#parts);
  }

  draw(frame: Frame): void {
    this.#focus.during(() => this.#tree.draw(frame));
    for (const patch of frame.patches) {
      if (patch[0] === 'window') this.#setState(patch[1]);
      else if (patch[0] === 'failure') this.#failures.add(patch[1]);
    }
  }

  /** The ability has died. Shows why, over what it last drew. */
  showEnd(failure: Failure): void {
    this.#tree.end();
    this.#tree.root.element.toggleAttribute('inert', true);
    this.#back.disabled = true;
    this.#failures.addLast(failure);
  }

  dispose(): void {
    this.#tree.end();
    for (const part of this.#parts) part.remove();
    this.#element.classList.remove('ark-window');
  }

  #setState({ title, isDark, language }: WindowState): void {
    setText(this.#title, title);
    this.#element.setAttribute('aria-label', title);
    this.#element.toggleAttribute('data-dark', isDark);
    this.#element.lang = language;
  }
}

function drawingFailure(type: string, error: unknown): Failure {
  const { message, stack } = error instanceof Error ? error : new Error(String(error));
  return { message: `${type} could not be drawn: ${message}`, stack };
}
