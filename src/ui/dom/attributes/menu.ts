import type { AttributeGroup } from '../component.ts';
import { ACTIVATABLE_CSS, activatable } from '../shared/activation.ts';
import { isRecord } from '../values.ts';

/** The worker opens what these attributes bind. This only lets the keyboard reach a component that has a menu. */
export const menu: AttributeGroup = {
  css: `${ACTIVATABLE_CSS} .ark[data-holdable] { user-select: none; -webkit-user-select: none; -webkit-touch-callout: none; }`,
  uses: ['bindMenu', 'bindContextMenu'],
  settle(look, view) {
    // With a flag as the first argument, only state opens it.
    const [isClicked, isHeld] = ['bindMenu', 'bindContextMenu'].map((name) => isRecord(view.get(name)));
    return {
      ...(isHeld && { '@tabindex': look['@tabindex'] ?? 0, '@data-holdable': '' }),
      ...(isClicked && { ...activatable(look, view), '@aria-haspopup': 'menu' }),
    };
  },
};

/** These need no code in the window. See `dialogs/binding.ts`. */
export const layers: AttributeGroup = { uses: ['bindPopup', 'bindSheet', 'bindContentCover'] };
