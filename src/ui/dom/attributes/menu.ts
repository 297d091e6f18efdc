import type { AttributeGroup, Feature } from '../component.ts';
import { create } from '../elements.ts';
import { placeChildren } from '../place-children.ts';
import { ACTIVATABLE_CSS, activatable, onActivate } from '../shared/activation.ts';
import { MENU_ITEM_CSS, menuContent } from '../shared/menu-items.ts';
import { clamp } from '../values.ts';

const GAP = 4;

/** A popover that a click on the component opens, unless a first argument says whether it shows. */
const bindMenu: Feature = (view, signal) => {
  const menu = create('div', 'ark-menu');
  const isControlled = typeof view.get('bindMenu') === 'boolean';
  menu.popover = 'auto';
  menu.addEventListener('click', () => menu.hidePopover());

  const fill = (): void => {
    const content = view.all('bindMenu').find((argument) => typeof argument !== 'boolean');
    placeChildren(menu, menuContent(view, content));
  };
  const open = (): void => {
    view.element.closest('.ark-window')?.append(menu);
    menu.showPopover();
    const { left, bottom } = view.element.getBoundingClientRect();
    menu.style.left = `${clamp(left, GAP, innerWidth - menu.offsetWidth - GAP)}px`;
    menu.style.top = `${clamp(bottom + GAP, GAP, innerHeight - menu.offsetHeight - GAP)}px`;
    menu.querySelector<HTMLElement>('button:enabled, [tabindex]')?.focus();
  };

  const follow = (): void => {
    const isWanted = view.get('bindMenu') === true;
    if (signal.aborted || view.isAhead || isWanted === menu.matches(':popover-open')) return;
    if (isWanted) open();
    else menu.hidePopover();
  };

  if (!isControlled) onActivate(view, signal, open);
  menu.addEventListener('beforetoggle', ({ newState }) => {
    if (newState === 'closed' && view.get('bindMenu') === true) view.emitChange({ $bindMenu: [false] });
  });
  signal.addEventListener('abort', () => menu.remove());
  return {
    update(changed) {
      if (!changed.has('bindMenu')) return;
      fill();
      // The component has no place until the whole frame has been drawn.
      if (isControlled) queueMicrotask(follow);
    },
  };
};

export const menu: AttributeGroup = {
  css: `${ACTIVATABLE_CSS}
    .ark-menu {
      position: fixed; inset: auto; min-width: 120px; max-height: 80vh; margin: 0; padding: 4px; overflow: auto;
      border: 0; border-radius: 16px; background: var(--ark-raised); color: var(--ark-text); box-shadow: 0 4px 24px #0004;
      ${MENU_ITEM_CSS}
    }`,
  features: { bindMenu },
  builders: ['bindMenu.0', 'bindMenu.1'],
  settle: (look, view) => (view.has('bindMenu') ? activatable(look, view) : {}),
};
