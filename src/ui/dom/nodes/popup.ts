import { ArrowPointPosition, DismissReason } from '../../dialogs/enums.ts';
import { Placement } from '../../enums.ts';
import { type Component, elementsOf } from '../component.ts';
import { button, create, setAttribute, setText } from '../elements.ts';
import { anchoredPanel } from '../layers/floating.ts';
import { isTextField, Layer, layerNode, maskLook, panelLook } from '../layers/layer.ts';
import { changeLook, type Look } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { font } from '../shared/font.ts';
import { horizontal } from '../shared/sizes.ts';
import { color, isRecord, length, number, options, pick, text } from '../values.ts';

const TARGET_SPACE = 8;
const ARROW_HEIGHT = 8;
const BUTTONS = ['primaryButton', 'secondaryButton'];
const ARROW_PLACES = {
  [ArrowPointPosition.START]: '16px',
  [ArrowPointPosition.CENTER]: 'calc(50% - var(--ark-wide) / 2)',
  [ArrowPointPosition.END]: 'calc(100% - var(--ark-wide) - 16px)',
};

const CSS = `
  & > .ark-panel {
    position: absolute; width: max-content; max-width: min(400px, 100cqw - 16px); max-height: calc(100cqh - 16px);
    border-radius: 20px; filter: drop-shadow(0 2px 10px #0004);
    &[data-wide] { max-width: calc(100cqw - 16px); container-type: inline-size; }
  }
  & .ark-popup-content {
    display: flex; flex-direction: column; align-items: safe center; border-radius: inherit; overflow: auto;
    scrollbar-width: thin;
  }
  & .ark-popup-message { margin: 0; padding: 12px 16px; font-size: 14px; white-space: pre-wrap; overflow-wrap: anywhere; }
  & .ark-popup-buttons {
    align-self: end; margin: -8px 8px 4px;
    & > button {
      min-height: 32px; padding: 0 8px; border: 0; border-radius: 16px; background: none; color: var(--ark-accent);
      font: inherit; font-size: 14px; font-weight: 500; cursor: pointer;
      &:hover { background: var(--ark-control); }
    }
  }
  & .ark-popup-arrow {
    --ark-wide: 16px; --ark-high: 8px; --ark-at: var(--ark-along);
    position: absolute; width: var(--ark-wide); height: var(--ark-wide); background: inherit; pointer-events: none;
    &[data-side='top'] { top: 100%; left: var(--ark-at); clip-path: polygon(0 0, 100% 0, 50% var(--ark-high)); }
    &[data-side='bottom'] {
      bottom: 100%; left: var(--ark-at); clip-path: polygon(0 100%, 100% 100%, 50% calc(100% - var(--ark-high)));
    }
    &[data-side='left'] { left: 100%; top: var(--ark-at); clip-path: polygon(0 0, 0 100%, var(--ark-high) 50%); }
    &[data-side='right'] {
      right: 100%; top: var(--ark-at); clip-path: polygon(100% 0, 100% 100%, calc(100% - var(--ark-high)) 50%);
    }
  }`;

/** A bubble that points at a component, with a message and buttons, or a builder's content. */
export const Popup: Component = /* @__PURE__ */ layerNode(CSS, (view) => {
  const layer = new Layer(view);
  const { panel } = layer;
  const [content, tip] = [create('div', 'ark-popup-content'), create('div', 'ark-popup-arrow')];
  const [message, row] = [create('p', 'ark-popup-message'), create('div', 'ark-popup-buttons')];
  const buttons = BUTTONS.map((name) => button('', () => layer.choose(options(layer.given[name]).action)));
  const place = anchoredPanel(view, panel, () => {
    const { placement, placementOnTop, targetSpace, arrowHeight, offset } = layer.given;
    return {
      placement: placement ?? (placementOnTop ? Placement.Top : Placement.Bottom),
      gap: (number(targetSpace) ?? TARGET_SPACE) + (tip.hidden ? 0 : (number(arrowHeight) ?? ARROW_HEIGHT)),
      offset,
      arrow: tip,
    };
  });
  let looks: Look[] = [{}, {}];

  panel.append(content, tip);
  // A hint must not take the keyboard from the field that it is about.
  layer.firstFocus = () =>
    isTextField(layer.opener?.element) && !layer.given.focusable ? undefined : layer.focusable[0];
  // With no mask to catch it, a press outside closes it, and still reaches what was pressed.
  const onPress = (event: PointerEvent): void => {
    const [path, { mask, autoCancel, anchorNode }] = [event.composedPath(), layer.given];
    const passes = (element: EventTarget | null | undefined): boolean => path.includes(element as EventTarget);
    const isOnPage = passes(view.parent?.element.previousElementSibling) || passes(view.element.previousElementSibling);
    // A press on its own component is left to that, which would otherwise toggle it open again.
    if (mask === false && autoCancel !== false && isOnPage && !passes(view.slot(anchorNode))) {
      layer.dismiss(DismissReason.TOUCH_OUTSIDE);
    }
  };
  document.addEventListener('pointerdown', onPress, { signal: view.signal, capture: true });

  return {
    update() {
      const { given } = layer;
      const { mask = true, maskColor, messageOptions } = given;
      const width = horizontal(given.width);
      layer.update({
        isModal: false,
        mask: mask ? maskLook((isRecord(mask) ? mask.color : maskColor) ?? 'transparent') : undefined,
        autoCancel: given.autoCancel !== false,
        panel: { ...panelLook(given, given.popupColor, given.radius), width, '@data-wide': width && '' },
      });
      const now = [
        { ...font(options(messageOptions).font), color: color(options(messageOptions).textColor) },
        {
          '--ark-wide': length(given.arrowWidth),
          '--ark-high': length(given.arrowHeight),
          '--ark-at': pick(ARROW_PLACES, given.arrowPointPosition) ?? length(given.arrowOffset),
        },
      ];
      for (const [index, element] of [message, tip].entries()) changeLook(element, looks[index], now[index]);
      looks = now;
      tip.hidden = given.enableArrow === false;
      setText(message, text(given.message) ?? '');
      for (const [index, name] of BUTTONS.entries()) setText(buttons[index], text(options(given[name]).value) ?? '');
      placeChildren(
        row,
        buttons.filter((each) => each.textContent),
      );
      place();
    },
    arrange() {
      const isPlain = !view.children.length && !row.children.length;
      placeChildren(content, view.children.length ? elementsOf(view.children) : [message, ...(isPlain ? [] : [row])]);
      // Nothing in a plain one takes the focus, so it has to be announced.
      setAttribute(panel, 'role', isPlain ? 'alert' : 'dialog');
      if (!isPlain) layer.name(message.textContent);
    },
    leave: () => layer.leave(),
  };
});
