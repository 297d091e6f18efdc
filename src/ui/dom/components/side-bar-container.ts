import { SideBarContainerType, SideBarPosition } from '../../containers/enums.ts';
import { type Behaviour, type Component, elementsOf, type View } from '../component.ts';
import { button, create, setAttribute } from '../elements.ts';
import { flag } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { choose, whenSet } from '../shared/control.ts';
import { fillOnce, GLYPH_CSS, glyph, labelled, PLAIN_BUTTON_CSS, picture } from '../shared/glyphs.ts';
import { splitter } from '../shared/splitter.ts';
import { contentWidth, followSize } from '../shared/widths.ts';
import { clamp, color, length, number, options } from '../values.ts';

const DEFAULT_WIDTH = 240;
const DEFAULT_MAX_WIDTH = 280;
const DEFAULT_MIN_CONTENT = 360;
/** Under this width, the type `AUTO` lays the bar over the content. */
const MIN_AUTO_WIDTH = 600;
/** How far under its minimum the bar has to be dragged to hide. */
const HIDING_DRAG = 60;
const PANEL_GLYPH = 'M5 5h14a2 2 0 0 1 2 2v10a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2V7a2 2 0 0 1 2-2zM9 5v14';

class SideBar {
  readonly #view: View;
  readonly #bar = create('div', 'ark-side-bar');
  readonly #content = create('div', 'ark-side-content');
  readonly #divider = splitter('Width of the sidebar', () => this.#beginResize());
  readonly #toggle = labelled(
    button('ark-side-toggle', () => this.#choose(!this.#isShown)),
    'Sidebar',
  );
  /** Undefined while neither the app nor the user has said, and the room decides. */
  #isWanted: boolean | undefined;
  #isShown: boolean | undefined;
  #wantedWidth: unknown;
  #limits = { least: 0, most: 0, now: 0 };

  constructor(view: View) {
    this.#view = view;
    view.element.append(this.#toggle, this.#bar, this.#divider, this.#content);
  }

  behaviour(): Behaviour {
    const view = this.#view;
    const [isShowSet, isWidthSet] = [whenSet(view, 'showSideBar'), whenSet(view, 'sideBarWidth')];
    const layOutSoon = followSize(view, () => this.#layOut());
    return {
      update: (changed) => {
        const shows = view.get('showSideBar');
        if (isShowSet(changed)) this.#isWanted = shows === undefined ? undefined : Boolean(shows);
        if (isWidthSet(changed)) this.#wantedWidth = view.get('sideBarWidth');
        this.#toggle.hidden = view.get('showControlButton') === false;
        layOutSoon();
      },
      arrange: () => {
        placeChildren(this.#bar, elementsOf(view.children.slice(0, 1)));
        placeChildren(this.#content, elementsOf(view.children.slice(1, 2)));
      },
    };
  }

  #layOut(): void {
    const view = this.#view;
    const room = contentWidth(view.element);
    if (!room) {
      // It is not displayed, so nothing is known of its room.
      this.#show(this.#isWanted ?? this.#isShown ?? true);
      return;
    }
    const pixels = (value: unknown): number | undefined => {
      const amount = number(length(value, (percent) => String((room * percent) / 100))) ?? -1;
      return amount < 0 ? undefined : Math.min(amount, room);
    };
    const [wanted, max] = [pixels(this.#wantedWidth) ?? DEFAULT_WIDTH, pixels(view.get('maxSideBarWidth'))];
    const least = pixels(view.get('minSideBarWidth')) ?? Math.min(DEFAULT_WIDTH, max ?? room);
    const minContent = view.has('minContentWidth') ? (pixels(view.get('minContentWidth')) ?? DEFAULT_MIN_CONTENT) : 0;
    const type = view.get('args');
    const isTight = room < Math.max(least + minContent, type === SideBarContainerType.AUTO ? MIN_AUTO_WIDTH : 0);
    const isOver = type === SideBarContainerType.Overlay || (isTight && type !== SideBarContainerType.DISPLACE);
    const most = Math.max(least, Math.min(max ?? DEFAULT_MAX_WIDTH, isOver ? room : room - minContent));
    const now = clamp(wanted, least, most);
    this.#limits = { least, most, now };
    view.element.style.setProperty('--ark-side-width', `${now}px`);
    view.element.toggleAttribute('data-over', isOver);
    for (const [name, value] of Object.entries({ min: least, max: most, now })) {
      setAttribute(this.#divider, `aria-value${name}`, Math.round(value));
    }
    setAttribute(this.#divider, 'tabindex', least < most ? 0 : undefined);
    this.#show(this.#isWanted ?? !isTight);
  }

  #show(isShown: boolean): void {
    const { shown, hidden } = options(options(this.#view.get('controlButton')).icons);
    const icon = isShown ? shown : hidden;
    fillOnce(this.#toggle, icon, () => [picture(icon, glyph(PANEL_GLYPH), false)]);
    this.#toggle.setAttribute('aria-expanded', String(isShown));
    [this.#bar.hidden, this.#divider.hidden] = [!isShown, !isShown];
    if (this.#isShown === !isShown) this.#view.emit('onChange', isShown);
    this.#isShown = isShown;
  }

  #choose(isShown: boolean): void {
    this.#isWanted = isShown;
    choose(this.#view, 'showSideBar', isShown, {});
    this.#layOut();
  }

  #beginResize(): (distance: number) => void {
    const { least, most, now } = this.#limits;
    const isOnRight = this.#bar.offsetLeft > this.#divider.offsetLeft - now / 2;
    return (distance) => {
      if (!this.#isShown) return;
      const width = now + (isOnRight ? -distance : distance);
      if (width < least - HIDING_DRAG && this.#view.get('autoHide') !== false) this.#choose(false);
      if (clamp(width, least, most) === this.#limits.now) return;
      this.#wantedWidth = clamp(width, least, most);
      choose(this.#view, 'sideBarWidth', this.#wantedWidth, {});
      this.#layOut();
    };
  }
}

export const SideBarContainer: Component = {
  css: `
    --ark-side-width: ${DEFAULT_WIDTH}px;
    display: flex; width: 100cqw; height: var(--ark-height); overflow: hidden; isolation: isolate;
    &[data-end] { flex-direction: row-reverse; }
    & > :is(.ark-side-bar, .ark-side-content) {
      position: relative; display: grid; grid-template: minmax(0, 1fr) / minmax(0, 1fr); container-type: size;
      isolation: isolate;
      & > .ark { --ark-room: 100cqh; --ark-limit: initial; width: auto !important; height: auto !important; }
    }
    & > .ark-side-bar { z-index: 1; flex: none; width: var(--ark-side-width); }
    & > .ark-side-content { flex: 1; }
    &[data-displaces] > .ark-side-content { flex: 0 0 100%; }
    &[data-over] > .ark-side-content { position: absolute; inset: 0; }
    & > .ark-splitter {
      position: relative; z-index: 1; flex: none; width: var(--ark-side-stroke, 1px);
      margin-block: var(--ark-side-margins); background: var(--ark-side-line, var(--ark-control));
      touch-action: pan-y; -webkit-user-select: none; user-select: none;
      &[tabindex]::after { content: ''; position: absolute; inset: 0 -4px; cursor: col-resize; }
    }
    & > .ark-side-toggle {
      ${PLAIN_BUTTON_CSS} position: absolute; z-index: 2; top: var(--ark-toggle-top, 48px); border-radius: 4px;
      inset-inline-start: var(--ark-toggle-left, 16px); width: var(--ark-toggle-width, 24px);
      height: var(--ark-toggle-height, 24px); color: var(--ark-text);
      & > .ark-glyph { width: 100%; height: 100%; }
    }
    &[data-end] > .ark-side-toggle { inset-inline: auto var(--ark-toggle-left, 16px); }
    ${GLYPH_CSS}`,
  optionNames: ['type'],
  args: (type) => ({ '@data-displaces': flag(type === SideBarContainerType.DISPLACE) }),
  styles: {
    sideBarPosition: (side) => ({ '@data-end': flag(side === SideBarPosition.End) }),
    controlButton(style) {
      const sides = ['left', 'top', 'width', 'height'];
      return Object.fromEntries(sides.map((side) => [`--ark-toggle-${side}`, length(options(style)[side])]));
    },
    divider(style) {
      const { strokeWidth, color: line, startMargin, endMargin } = options(style);
      return {
        '--ark-side-stroke': style === null ? '0px' : length(strokeWidth),
        '--ark-side-line': color(line),
        '--ark-side-margins': `${length(startMargin) ?? 0} ${length(endMargin) ?? 0}`,
      };
    },
  },
  uses: [
    ...['showSideBar', 'showControlButton', 'autoHide', 'onChange'],
    ...['sideBarWidth', 'minSideBarWidth', 'maxSideBarWidth', 'minContentWidth'],
  ],
  accepts: ['showSideBarWithGesture'],
  mount: (view) => new SideBar(view).behaviour(),
};
