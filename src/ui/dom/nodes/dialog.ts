import { DialogAlignment, DialogButtonDirection, DialogButtonStyle } from '../../dialogs/enums.ts';
import { WordBreak } from '../../enums.ts';
import { type Component, elementsOf } from '../component.ts';
import { button, create, setAttribute, setText } from '../elements.ts';
import { isTextField, Layer, layerNode, maskLook, panelLook, picture } from '../layers/layer.ts';
import { changeLook, flag, type Look } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { color, length, list, number, options, pick, text } from '../values.ts';

type Given = Record<string, unknown>;

/** Down, and then across. */
const PLACES = {
  [DialogAlignment.Top]: ['start', 'center'],
  [DialogAlignment.Bottom]: ['end', 'center'],
  [DialogAlignment.TopStart]: ['start', 'start'],
  [DialogAlignment.TopEnd]: ['start', 'end'],
  [DialogAlignment.CenterStart]: ['center', 'start'],
  [DialogAlignment.CenterEnd]: ['center', 'end'],
  [DialogAlignment.BottomStart]: ['end', 'start'],
  [DialogAlignment.BottomEnd]: ['end', 'end'],
};

const CSS = `
  & > .ark-dialog-frame {
    --ark-columns: 4;
    position: absolute; inset: 0; display: flex; flex-direction: column; padding: 16px; overflow: hidden auto;
    justify-content: safe var(--ark-down); align-items: var(--ark-across); scrollbar-width: none;
    @container (min-width: 600px) { --ark-columns: 8; }
    @container (min-width: 840px) { --ark-columns: 12; }
    &:has(> [data-bare]) { padding: 0; }
  }
  & .ark-panel:not([data-bare]) {
    --ark-room: 90cqh; width: 400px; max-width: 100%; max-height: 90cqh; border-radius: 32px; overflow: hidden;
    container-type: inline-size;
    &[data-floating] { box-shadow: 0 4px 24px #0004; }
    & > .ark-dialog-content { min-height: 0; overflow: hidden auto; scrollbar-width: thin; }
    &[data-tall] > .ark-dialog-content { flex: 1; & > .ark { --ark-height: 100%; } }
  }
  & .ark-panel[data-bare] {
    flex: none; width: 100%; background: none; pointer-events: none !important;
    & > .ark-dialog-content { align-items: var(--ark-across); & > * { pointer-events: auto; } }
  }
  & .ark-dialog-content { display: flex; flex-direction: column; align-items: safe center; }
  & :is(.ark-dialog-title, .ark-dialog-subtitle, .ark-dialog-message) {
    flex: none; margin: 0; padding: 0 24px; white-space: pre-wrap; overflow-wrap: anywhere; text-align: center;
  }
  & .ark-dialog-title { padding-top: 16px; font-size: 20px; font-weight: 700; }
  & .ark-dialog-subtitle { color: var(--ark-text-secondary); font-size: 14px; }
  & .ark-dialog-message { padding-top: 14px; text-align: start; &:last-child { padding-bottom: 8px; } }
  & .ark-dialog-content:first-child > .ark-dialog-message { padding-top: 24px; }
  & .ark-dialog-content:last-child > :is(.ark-dialog-message, .ark-dialog-choice):last-child { margin-bottom: 16px; }
  & :is(.ark-dialog-choice, .ark-dialog-button) {
    flex: none; border: 0; background: none; color: inherit; font: inherit; cursor: pointer; overflow-wrap: anywhere;
    &:enabled:hover { box-shadow: inset 0 0 0 100vmax #80808026; }
    &:disabled { opacity: 0.4; cursor: default; }
  }
  & .ark-dialog-choice {
    display: flex; align-items: center; gap: 16px; width: calc(100% - 24px); min-height: 48px; padding: 0 12px;
    border-radius: 12px; outline-offset: -2px; text-align: start;
    & > img { width: 24px; height: 24px; object-fit: contain; }
  }
  & .ark-dialog-buttons {
    display: flex; flex: none; flex-wrap: wrap; gap: 4px 16px; padding: 8px 16px 16px;
    &[data-stacked] > * { flex-basis: 100%; }
  }
  & .ark-dialog-button {
    flex: 1 1 0; min-width: fit-content; min-height: 40px; padding: 4px 8px; border-radius: 20px;
    color: var(--ark-accent); font-weight: 500;
    &[data-highlight] { background: var(--ark-accent); color: #fff; }
  }`;

/** A dialog: its texts, its content, its choices and its buttons, each if it has them. */
export const Dialog: Component = /* @__PURE__ */ layerNode(CSS, (view) => {
  const frame = create('div', 'ark-dialog-frame');
  const layer = new Layer(view, (panel) => {
    frame.append(panel);
    return frame;
  });
  const [title, subtitle] = [create('h2', 'ark-dialog-title'), create('p', 'ark-dialog-subtitle')];
  const [message, content] = [create('p', 'ark-dialog-message'), create('div', 'ark-dialog-content')];
  const row = create('div', 'ark-dialog-buttons');
  let choices: HTMLElement[] = [];

  layer.away = { opacity: 0, scale: 0.9 };
  layer.firstFocus = () => {
    const { focusable, panel } = layer;
    return focusable.find((each) => each.hasAttribute('data-default')) ?? focusable.find(isTextField) ?? panel;
  };

  return {
    update() {
      const { given } = layer;
      const [down, across] = pick(PLACES, given.alignment) ?? ['center', 'center'];
      const isMasked = given.isModal !== false;
      frame.style.setProperty('--ark-down', down);
      frame.style.setProperty('--ark-across', across);
      layer.update({
        isModal: isMasked && coversWindow(given.maskRect),
        mask: isMasked ? { ...maskLook(given.maskColor), ...rectangle(given.maskRect) } : undefined,
        autoCancel: given.autoCancel !== false,
        panel: dialogLook(given),
      });
      setText(title, text(given.title) ?? '');
      setText(subtitle, text(given.subtitle) ?? '');
      setText(message, text(given.message) ?? '');
      message.style.wordBreak = options(given.textStyle).wordBreak === WordBreak.BREAK_ALL ? 'break-all' : '';
      choices = list(given.sheets).map((choice) => choiceButton(options(choice), layer));
      fillRow(row, layer);
    },
    arrange() {
      const filled = (...parts: HTMLElement[]): HTMLElement[] => parts.filter((part) => part.textContent);
      placeChildren(content, [...filled(message), ...elementsOf(view.children), ...choices]);
      placeChildren(layer.panel, [...filled(title, subtitle), content, ...(row.children.length ? [row] : [])]);
      layer.name(title.textContent || text(layer.given.accessibilityText) || message.textContent);
      setAttribute(layer.panel, 'aria-description', (title.textContent && message.textContent) || undefined);
    },
    leave: () => layer.leave(),
  };
});

const across = (value: unknown): string | undefined => length(value, (percent) => `${percent}cqw`);
const down = (value: unknown): string | undefined => length(value, (percent) => `${percent}cqh`);

function dialogLook(given: Given): Look {
  const { dx, dy } = options(given.offset);
  const common = {
    '@role': given.isAlert ? 'alertdialog' : 'dialog',
    translate: `${across(dx) ?? '0px'} ${down(dy) ?? '0px'}`,
  };
  if (given.customStyle === true) return { ...common, '@data-bare': '' };
  const columns = number(given.gridCount) ?? 0;
  const [width, height] = [across(given.width), down(given.height)];
  return {
    ...common,
    ...panelLook(given, given.backgroundColor, given.cornerRadius),
    '@data-floating': flag(given.isModal === false),
    '@data-tall': flag(height),
    width: width ?? (columns > 0 ? `calc(100% * ${columns} / var(--ark-columns))` : undefined),
    'max-width': width && '100cqw',
    height,
    'max-height': height && '100cqh',
  };
}

function rectangle(value: unknown): Look {
  const { x, y, width, height } = options(value);
  return { left: across(x), top: down(y), width: across(width) ?? '100%', height: down(height) ?? '100%' };
}

/** Outside a smaller mask the page can still be used. */
function coversWindow(maskRect: unknown): boolean {
  const { x, y, width = '100%', height = '100%' } = options(maskRect);
  return !number(x) && !number(y) && width === '100%' && height === '100%';
}

function choiceButton({ title, icon, action }: Given, layer: Layer): HTMLElement {
  return button('ark-dialog-choice', () => layer.choose(action), ...picture(icon), text(title) ?? '');
}

/** The buttons are kept, and with them the focus, when only their looks change. */
function fillRow(row: HTMLElement, layer: Layer): void {
  const all = (): Given[] => list(layer.given.buttons).map(options);
  const buttons = all();
  const { buttonDirection } = layer.given;
  const isStacked = buttons.length > 2 && buttonDirection !== DialogButtonDirection.HORIZONTAL;
  const isMarked = (each: Given): boolean => each.defaultFocus === true || each.primary === true;
  const chosen = buttons.find(isMarked) ?? (buttons.length === 1 && layer.given.isAlert ? buttons[0] : undefined);
  row.toggleAttribute('data-stacked', isStacked || buttonDirection === DialogButtonDirection.VERTICAL);
  const elements = buttons.map((given, index) => {
    const element =
      (row.children[index] as HTMLElement) ?? button('ark-dialog-button', () => layer.choose(all()[index].action));
    setText(element, text(given.value) ?? '');
    changeLook(
      element,
      {},
      {
        '@disabled': flag(given.enabled === false),
        '@data-default': flag(given === chosen),
        '@data-highlight': flag(given.style === DialogButtonStyle.HIGHLIGHT),
        color: color(given.fontColor),
        'background-color': color(given.backgroundColor),
      },
    );
    return element;
  });
  if (layer.given.hasCancelButton) {
    elements.push(
      (row.children[buttons.length] as HTMLElement) ?? button('ark-dialog-button', () => layer.escape(), 'Cancel'),
    );
  }
  placeChildren(row, elements);
}
