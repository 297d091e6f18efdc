import { borders } from '../attributes/borders.ts';
import { type Component, elementsOf } from '../component.ts';
import { create, setAttribute, setText } from '../elements.ts';
import type { Rule } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { font, fontStyles } from '../shared/font.ts';
import { color, isRecord, length, options, text } from '../values.ts';

const divider =
  (name: string): Rule =>
  (given) => {
    const { strokeWidth, color: tint } = options(given);
    const line = `${length(strokeWidth) ?? '1px'} solid ${color(tint) ?? 'var(--ark-line)'}`;
    return { [`--ark-${name}-divider`]: isRecord(given) ? line : undefined };
  };

export const Menu: Component = {
  css: `
    display: flex; flex-direction: column; min-width: 160px; padding: 4px; border-radius: 20px;
    &[data-wide] { min-width: 64px; }
    & .ark-MenuItem + .ark-MenuItem { border-top: var(--ark-item-divider, 0); }
    & > * + .ark-MenuItemGroup, & > .ark-MenuItemGroup + * {
      border-top: var(--ark-group-divider, 1px solid var(--ark-line)); border-top-left-radius: 0; border-top-right-radius: 0;
    }`,
  args: () => ({ '@role': 'menu' }),
  styles: {
    font,
    fontSize: fontStyles.fontSize,
    fontColor: fontStyles.fontColor,
    radius: (radius) => borders.styles?.borderRadius(radius) ?? {},
    menuItemDivider: divider('item'),
    menuItemGroupDivider: divider('group'),
    subMenuExpandingMode: (mode) => ({ '@data-inline': mode ? '' : undefined }),
  },
  accepts: ['subMenuExpandSymbol'],
};

export const MenuItemGroup: Component = {
  css: `
    display: flex; flex-direction: column;
    & > .ark-menu-heading { padding: 12px 12px 4px; color: var(--ark-text-secondary); font-size: 14px; }`,
  optionNames: ['header', 'footer'],
  builders: ['args.0.header', 'args.0.footer'],
  args: () => ({ '@role': 'group' }),
  mount(view) {
    const [header, footer] = [create('div', 'ark-menu-heading'), create('div', 'ark-menu-heading')];
    const filled = (element: HTMLElement, given: unknown): HTMLElement[] => {
      const slot = view.slot(given);
      if (slot) placeChildren(element, [slot]);
      else setText(element, text(given) ?? '');
      return slot || text(given) ? [element] : [];
    };
    return {
      arrange() {
        const given = options(view.get('args'));
        const [before, after] = [filled(header, given.header), filled(footer, given.footer)];
        placeChildren(view.element, [...before, ...elementsOf(view.children), ...after]);
        setAttribute(view.element, 'aria-label', text(given.header));
      },
    };
  },
};
