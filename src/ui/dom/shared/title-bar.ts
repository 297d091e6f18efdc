import type { View } from '../component.ts';
import { create, setText } from '../elements.ts';
import { placeChildren } from '../place-children.ts';
import { options, text } from '../values.ts';
import { VIEWPORT_CSS } from './areas.ts';
import { BarItems } from './bar-items.ts';
import { GLYPH_CSS, PLAIN_BUTTON_CSS } from './glyphs.ts';

export const TITLE_BAR_CSS = `
  & .ark-title-bar {
    display: flex; flex: none; align-items: center; gap: 8px; min-height: 56px; padding: 0 16px;
    & > .ark-icon-button { width: 40px; height: 40px; background: var(--ark-control); }
  }
  & .ark-bar-item {
    ${PLAIN_BUTTON_CSS} display: flex; align-items: center; justify-content: center;
    & > .ark-glyph { font-size: 24px; }
  }
  & .ark-title-menus {
    display: flex; align-items: center; gap: 8px; white-space: nowrap;
    & > .ark-bar-item { height: 40px; padding: 0 8px; border-radius: 20px; }
    & > .ark-bar-item:has(> .ark-glyph) { background: var(--ark-control); }
  }
  ${GLYPH_CSS}
  & .ark-titles { --ark-room: 56px; flex: 1; min-width: 0; container-type: inline-size; }
  & :is(.ark-title, .ark-subtitle) { overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
  & .ark-title { font-size: 20px; font-weight: 700; }
  & .ark-subtitle { color: var(--ark-text-secondary); font-size: 14px; }
`;

export const TITLE_BAR_BUILDERS: string[] = ['title.0', 'title.0.builder', 'menus.0'];

/** The title bar of a Navigation or a NavDestination. */
export class TitleBar {
  readonly element: HTMLElement;
  readonly #view: View;
  readonly #back: HTMLElement | undefined;
  readonly #titles = create('div', 'ark-titles');
  readonly #main = create('div', 'ark-title');
  readonly #sub = create('div', 'ark-subtitle');
  readonly #menus: BarItems;

  constructor(view: View, back?: HTMLElement) {
    this.#view = view;
    this.#back = back;
    this.#menus = new BarItems(view, 'ark-title-menus');
    this.#main.setAttribute('role', 'heading');
    this.#main.setAttribute('aria-level', '2');
    this.element = create('div', 'ark-title-bar', ...(back ? [back] : []), this.#titles, this.#menus.element);
  }

  update(): void {
    const view = this.#view;
    const title = view.get('title');
    const main = text(title) ?? text(options(title).main) ?? '';
    const sub = text(options(title).sub) ?? text(view.get('subTitle')) ?? '';
    const custom = view.slot(title);
    setText(this.#main, main);
    setText(this.#sub, sub);
    this.#main.hidden = !main;
    placeChildren(this.#titles, custom ? [custom] : [this.#main, this.#sub]);
    this.#menus.show(view.get('menus'), false);
    if (this.#back) this.#back.hidden = view.get('hideBackButton') === true;
    const isEmpty = !(main || sub || custom || !this.#menus.element.hidden || (this.#back && !this.#back.hidden));
    this.element.hidden = isEmpty || view.get('hideTitleBar') === true;
  }
}

/** The area under the title bar. */
export const CONTENT_CSS = `& .ark-nav-content { position: relative; flex: 1; align-items: safe center; ${VIEWPORT_CSS} }`;
