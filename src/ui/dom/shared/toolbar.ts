import { BarStyle } from '../../navigation/enums.ts';
import type { View } from '../component.ts';
import { color, options } from '../values.ts';
import { BarItems } from './bar-items.ts';

export const TOOLBAR_CSS = `
  & .ark-toolbar {
    --ark-room: 56px;
    display: flex; flex: none; align-items: center; justify-content: center; min-height: 56px;
    container-type: inline-size;
    &:not([data-custom]) { box-shadow: 0 -1px var(--ark-control); }
    &[data-stacked] { position: absolute; inset: auto 0 0; }
    & > .ark-bar-item {
      flex: 1; flex-direction: column; gap: 2px; min-width: 0; max-width: 160px; height: 48px; border-radius: 12px;
      &[aria-current] { color: var(--ark-accent); }
      & > .ark-glyph + .ark-caption { font-size: 10px; }
      & > .ark-caption { max-width: 100%; overflow: hidden; text-overflow: ellipsis; white-space: nowrap; }
    }
  }`;

/** The bar at the bottom of a Navigation or a NavDestination. */
export class Toolbar extends BarItems {
  readonly #view: View;

  constructor(view: View) {
    super(view, 'ark-toolbar');
    this.#view = view;
    this.element.setAttribute('role', 'toolbar');
  }

  update(): void {
    const view = this.#view;
    const [content = view.get('toolBar'), given] = view.all('toolbarConfiguration');
    const { backgroundColor, barStyle, hideItemValue } = options(given);
    // The older `toolBar` takes its list as `{ items }`.
    this.show(options(content).items ?? content, hideItemValue !== true);
    this.element.style.backgroundColor = color(backgroundColor) ?? '';
    this.element.toggleAttribute('data-stacked', barStyle === BarStyle.STACK);
    if (view.get('hideToolBar') === true) this.element.hidden = true;
  }
}
