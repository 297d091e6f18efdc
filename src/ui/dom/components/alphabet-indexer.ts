import { IndexerAlign } from '../../lists/enums.ts';
import type { Behaviour, Component, View } from '../component.ts';
import { button, claim, create, setAttribute, setText } from '../elements.ts';
import type { Look, Rule } from '../look.ts';
import { font } from '../shared/font.ts';
import { keepFromSelecting } from '../shared/selection.ts';
import { clamp, color, length, list, number, options, pick, text } from '../values.ts';

/** How long the popup stays after the finger has gone. */
const POPUP_MS = 2000;

const POPUP_SIDES = { [IndexerAlign.Left]: 'right', [IndexerAlign.Right]: 'left', [IndexerAlign.START]: 'end' };
const STEPS = { ArrowUp: -1, ArrowDown: 1, Home: Number.NEGATIVE_INFINITY, End: Number.POSITIVE_INFINITY };

const colorOf =
  (part: string): Rule =>
  (value) => ({ [`--ark-${part}`]: color(value) });

const lengthOf =
  (part: string): Rule =>
  (value) => ({ [`--ark-${part}`]: (number(value) ?? 0) < 0 ? undefined : length(value) });

const fontOf =
  (part: string): Rule =>
  (value): Look =>
    Object.fromEntries(Object.entries(font(value)).map(([name, each]) => [`--ark-${part}-${name}`, each]));

const fontCss = (part: string, size: string, weight: number): string => `
  font-size: var(--ark-${part}-font-size, ${size}); font-weight: var(--ark-${part}-font-weight, ${weight});
  font-style: var(--ark-${part}-font-style); font-family: var(--ark-${part}-font-family);`;

/** It is a slider to the keyboard and to a screen reader: one stop, whose value is a letter. */
class Indexing implements Behaviour {
  readonly #view: View;
  readonly #bar = create('div', 'ark-indexer-bar');
  readonly #title = create('div', 'ark-indexer-title');
  readonly #items = create('div', 'ark-indexer-items');
  readonly #popup = create('div', 'ark-indexer-popup', this.#title, this.#items);
  #letters: string[] = [];
  #index = 0;
  /** The index that the app gave last. A rerun that gives the same one leaves the user's choice alone. */
  #given: number | undefined;
  #timer: ReturnType<typeof setTimeout> | undefined;

  readonly commands: Behaviour['commands'] = {
    showPopupData: (index, items) => index === this.#index && this.#fillPopup(list(items)),
  };

  constructor(view: View) {
    this.#view = view;
    const bar = this.#bar;
    const attributes = { role: 'slider', tabindex: 0, 'aria-label': 'Index', 'aria-orientation': 'vertical' };
    for (const [name, value] of Object.entries({ ...attributes, 'aria-valuemin': 0 })) setAttribute(bar, name, value);
    bar.addEventListener('pointerdown', (event) => {
      if (event.button) return;
      keepFromSelecting(event);
      bar.setPointerCapture(event.pointerId);
      this.#choose(this.#indexAt(event));
    });
    bar.addEventListener('pointermove', (event) => {
      if (bar.hasPointerCapture(event.pointerId) && this.#indexAt(event) !== this.#index)
        this.#choose(this.#indexAt(event));
    });
    bar.addEventListener('keydown', (event) => {
      const step = pick(STEPS, event.key);
      if (!step) return;
      event.preventDefault();
      this.#choose(this.#index + step);
    });
    view.element.addEventListener('click', claim);
    this.#popup.hidden = true;
    view.element.append(bar, this.#popup);
    view.signal.addEventListener('abort', () => clearTimeout(this.#timer));
  }

  update(): void {
    const view = this.#view;
    const { arrayValue, selected } = options(view.get('args'));
    const letters = list(arrayValue).map((letter) => text(letter) ?? '');
    if (JSON.stringify(letters) !== JSON.stringify(this.#letters)) {
      this.#letters = letters;
      this.#bar.replaceChildren(...letters.map((letter) => create('span', '', letter)));
    }
    const given = Math.trunc(number(view.get('selected') ?? selected) ?? 0);
    if (given !== this.#given && !view.isAhead) this.#index = given;
    this.#given = given;
    this.#mark();
  }

  #indexAt({ clientY }: PointerEvent): number {
    const letters = [...this.#bar.children];
    return Math.max(
      letters.findLastIndex((letter) => letter.getBoundingClientRect().top <= clientY),
      0,
    );
  }

  #mark(): void {
    const index = this.#index in this.#letters ? this.#index : 0;
    for (const [each, letter] of [...this.#bar.children].entries())
      letter.toggleAttribute('data-selected', each === index);
    setAttribute(this.#bar, 'aria-valuemax', Math.max(this.#letters.length - 1, 0));
    setAttribute(this.#bar, 'aria-valuenow', index);
    setAttribute(this.#bar, 'aria-valuetext', this.#letters[index]);
  }

  #choose(wanted: number): void {
    if (!this.#letters.length) return;
    const index = clamp(wanted, 0, this.#letters.length - 1);
    this.#index = index;
    this.#mark();
    this.#view.emitChange({ $selected: [index], onSelect: [index], onSelected: [index] });
    if (this.#view.get('usingPopup') !== true) return;
    setText(this.#title, this.#letters[index]);
    this.#fillPopup([]);
    this.#popup.hidden = false;
    this.#hidePopupLater();
    this.#view.emit('onRequestPopupData', index);
  }

  #fillPopup(items: unknown[]): void {
    const buttonFor = (item: unknown, index: number): HTMLElement =>
      button('', () => this.#view.emit('onPopupSelect', index), text(item) ?? '');
    this.#items.replaceChildren(...items.map(buttonFor));
  }

  /** It stays for as long as it is in use. */
  #hidePopupLater(): void {
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => {
      const isInUse = this.#view.element.querySelector(':active, :focus-visible, .ark-indexer-popup:hover');
      if (isInUse) this.#hidePopupLater();
      else this.#popup.hidden = true;
    }, POPUP_MS);
  }
}

export const AlphabetIndexer: Component = {
  isLeaf: true,
  css: `
    display: flex; flex-direction: column; align-items: center; justify-content: center;
    max-height: var(--ark-limit, var(--ark-height)); padding: 4px; -webkit-user-select: none; user-select: none;
    --ark-away: calc(50% + var(--ark-popup-offset, var(--ark-popup-x, 60px)));
    & > .ark-indexer-bar {
      display: flex; flex-direction: column; min-height: 0; border-radius: 8px; touch-action: none; cursor: pointer;
      & > * {
        display: flex; align-items: center; justify-content: center; min-height: 0; line-height: 1;
        width: var(--ark-letter-size, 16px); height: var(--ark-letter-size, 16px);
        border-radius: var(--ark-letter-radius, 8px); color: var(--ark-letter-color, var(--ark-text-secondary));
        ${fontCss('letter', '10px', 500)}
      }
      & > [data-selected] {
        background: var(--ark-selected-background, color-mix(in srgb, var(--ark-accent) 10%, #0000));
        color: var(--ark-selected-color, var(--ark-accent)); ${fontCss('selected', '10px', 500)}
      }
    }
    & > .ark-indexer-popup {
      position: absolute; z-index: 1; top: var(--ark-popup-y, 48px); inset-inline-end: var(--ark-away);
      border-radius: calc(var(--ark-popup-radius, 24px) + 4px); padding: 4px; box-shadow: 0 4px 24px #0004;
      background: var(--ark-popup-background, var(--ark-raised));
      & > .ark-indexer-title, & button {
        display: grid; place-items: center; min-width: 48px; height: 48px; border-radius: var(--ark-popup-radius, 24px);
        white-space: nowrap;
      }
      & > .ark-indexer-title {
        background: var(--ark-title-background); color: var(--ark-popup-color, var(--ark-accent));
        ${fontCss('popup', '24px', 500)}
      }
      & > .ark-indexer-items { display: grid; max-height: 240px; overflow: auto; scrollbar-width: none; }
      & button {
        padding: 0; border: 0; background: var(--ark-choice-background, none); outline-offset: -2px; cursor: pointer;
        color: var(--ark-choice-color, var(--ark-text)); ${fontCss('choice', '24px', 500)}
        &:is(:focus, :active) { color: var(--ark-chosen-color, var(--ark-text)); }
      }
    }
    &[data-popup='left'] > .ark-indexer-popup { inset-inline: auto; right: var(--ark-away); }
    &[data-popup='right'] > .ark-indexer-popup { inset-inline: auto; left: var(--ark-away); }
    &[data-popup='end'] > .ark-indexer-popup { inset-inline: var(--ark-away) auto; }`,
  optionNames: ['arrayValue', 'selected'],
  styles: {
    color: colorOf('letter-color'),
    selectedColor: colorOf('selected-color'),
    selectedBackgroundColor: colorOf('selected-background'),
    popupColor: colorOf('popup-color'),
    popupBackground: colorOf('popup-background'),
    popupTitleBackground: colorOf('title-background'),
    popupSelectedColor: colorOf('chosen-color'),
    popupUnselectedColor: colorOf('choice-color'),
    popupItemBackgroundColor: colorOf('choice-background'),
    font: fontOf('letter'),
    selectedFont: fontOf('selected'),
    popupFont: fontOf('popup'),
    popupItemFont: fontOf('choice'),
    itemSize: (size) => lengthOf('letter-size')(number(size) ? size : undefined),
    itemBorderRadius: lengthOf('letter-radius'),
    popupItemBorderRadius: lengthOf('popup-radius'),
    popupPosition: (given) => ({
      '--ark-popup-x': length(options(given).x),
      '--ark-popup-y': length(options(given).y),
    }),
    alignStyle: (side, offset) => ({ '@data-popup': pick(POPUP_SIDES, side), ...lengthOf('popup-offset')(offset) }),
  },
  uses: ['selected', 'usingPopup', 'onSelect', 'onSelected', 'onRequestPopupData', 'onPopupSelect'],
  accepts: ['autoCollapse', 'popupBackgroundBlurStyle', 'enableHapticFeedback'],
  mount: (view) => new Indexing(view),
};
