import { DismissReason } from '../../dialogs/enums.ts';
import { Placement } from '../../enums.ts';
import { type Component, elementsOf } from '../component.ts';
import { button, create, setAttribute, setText } from '../elements.ts';
import { anchoredPanel } from '../layers/floating.ts';
import { isTextField, Layer, layerNode, maskLook, panelLook, picture } from '../layers/layer.ts';
import { itemsIn, keptOpen, MENU_BOX_CSS, MENU_ROW_CSS, moveByKeys } from '../layers/menu-keys.ts';
import { placeChildren } from '../place-children.ts';
import { vertical } from '../shared/sizes.ts';
import { list, number, options, text } from '../values.ts';

const GAP = 4;

const CSS = `
  & > .ark-panel { ${MENU_BOX_CSS} }
  & > .ark-panel[role='menu'] { min-width: 160px; padding: 4px; }
  & .ark-menu-title { padding: 12px; font-size: 18px; font-weight: 700; }
  & .ark-menu-row {
    border: 0; background: none; color: inherit; font: inherit; text-align: start;
    ${MENU_ROW_CSS}
    &:disabled { background: none; opacity: 0.4; cursor: default; }
  }`;

/** An open menu: a row for each of its items, or a builder's content. */
export const MenuPanel: Component = /* @__PURE__ */ layerNode(CSS, (view) => {
  const layer = new Layer(view);
  const { panel } = layer;
  const title = create('div', 'ark-menu-title');
  const rows: HTMLButtonElement[] = [];
  const items = (): Record<string, unknown>[] => list(layer.given.menuItems).map(options);
  const place = anchoredPanel(view, panel, () => {
    const { placement, offset, pressPoint, anchorPosition, targetSpace } = layer.given;
    const point = anchorPosition ?? (placement === undefined ? pressPoint : undefined);
    const gap = point ? 0 : (number(options(targetSpace).value) ?? GAP);
    return { placement: point ? Placement.BottomLeft : (placement ?? Placement.BottomLeft), gap, offset, point };
  });

  layer.firstFocus = () => itemsIn(panel)[0] ?? layer.focusable[0] ?? panel;
  moveByKeys(panel);
  // As on a device, a click on a builder's content closes it too, once that content has had the click.
  view.element.addEventListener('click', (event) => {
    const target = event.target as Element;
    const isInContent = target.closest('.ark-panel') && !target.closest('.ark-menu-title, .ark-menu-heading');
    if (isInContent && view.children.length && !keptOpen.has(event) && !isTextField(target)) layer.choose();
  });
  view.element.addEventListener('contextmenu', (event) => {
    event.preventDefault();
    // A finger that is still held down brings this event too, a moment after it has opened the menu.
    if (event.button === 2 && !(event.target as Element).closest('.ark-panel')) {
      layer.dismiss(DismissReason.TOUCH_OUTSIDE);
    }
  });

  return {
    update() {
      const { given } = layer;
      const isTinted = Boolean(given.mask ?? given.preview);
      layer.update({
        isModal: true,
        mask: maskLook(isTinted ? options(given.mask).color : 'transparent'),
        autoCancel: true,
        panel: {
          ...panelLook(given, given.backgroundColor, given.borderRadius),
          'max-height': vertical(given.maxHeight),
        },
      });
      setText(title, text(given.title) ?? '');
      for (const [index, { value, icon, enabled, isEnabled }] of items().entries()) {
        rows[index] ??= button('ark-menu-row', () => layer.choose(items()[index].action));
        rows[index].setAttribute('role', 'menuitem');
        rows[index].replaceChildren(...picture(icon), text(value) ?? '');
        rows[index].disabled = (enabled ?? isEnabled) === false;
      }
      place();
    },
    arrange() {
      const own = [...(title.textContent ? [title] : []), ...rows.slice(0, items().length)];
      placeChildren(panel, view.children.length ? elementsOf(view.children) : own);
      queueMicrotask(() => {
        // A Menu inside has the role itself.
        const role = view.children.length ? (panel.querySelector('.ark-Menu') ? undefined : 'dialog') : 'menu';
        setAttribute(panel, 'role', role);
        const anchor = view.slot(layer.given.anchorNode);
        const name = title.textContent || anchor?.getAttribute('aria-label') || anchor?.textContent;
        layer.name(name, panel.querySelector('.ark-Menu') ?? panel);
      });
    },
    leave: () => layer.leave(),
  };
});
