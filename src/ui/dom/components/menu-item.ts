import { type Component, elementsOf } from '../component.ts';
import { create, setAttribute, setText } from '../elements.ts';
import { picture } from '../layers/layer.ts';
import { MENU_ROW_CSS } from '../layers/menu-keys.ts';
import { Submenu } from '../layers/submenu.ts';
import { changeLook, type Look } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { onActivate } from '../shared/activation.ts';
import { font } from '../shared/font.ts';
import { color, options, text } from '../values.ts';

export const MenuItem: Component = {
  css: `
    ${MENU_ROW_CSS}
    &:has(> .ark-submenu) { flex-wrap: wrap; padding-top: 12px; background-color: transparent; }
    & > .ark-submenu { flex-basis: 100%; }
    & > .ark-menu-content { flex: 1; }
    & > .ark-menu-label { color: var(--ark-text-secondary); font-size: 14px; font-weight: 400; }
    & > .ark-menu-tick {
      display: grid; flex: none; place-items: center; width: 24px; height: 24px; visibility: hidden;
      & > img { width: 24px; height: 24px; }
      &:empty::before { content: ''; width: 6px; height: 12px; border: solid; border-width: 0 2px 2px 0; rotate: 45deg; }
    }
    &[aria-checked='true'] > .ark-menu-tick { visibility: inherit; }
    & > .ark-menu-more { width: 7px; height: 7px; border: solid; border-width: 1.5px 1.5px 0 0; rotate: 45deg; opacity: 0.5; }`,
  optionNames: ['content', 'startIcon', 'endIcon', 'labelInfo', 'builder'],
  builders: ['args.0', 'args.0.builder', 'subMenuBuilder.0'],
  uses: [
    ...['selected', 'selectIcon', 'onChange', 'subMenuBuilder'],
    ...['contentFont', 'contentFontColor', 'labelFont', 'labelFontColor'],
  ],
  args: () => ({ '@tabindex': 0 }),
  mount(view) {
    const { element } = view;
    const [tick, more] = [create('span', 'ark-menu-tick'), create('span', 'ark-menu-more')];
    const texts = { content: create('span', 'ark-menu-content'), label: create('span', 'ark-menu-label') };
    const looks: Record<string, Look> = { content: {}, label: {} };
    const submenu = new Submenu(view);
    let isSelected = false;

    const showSelection = (): void => {
      const isCheckable = Boolean(view.get('selectIcon'));
      element.setAttribute('role', isCheckable ? 'menuitemcheckbox' : 'menuitem');
      setAttribute(element, 'aria-checked', isCheckable ? String(isSelected) : undefined);
    };
    onActivate(view, view.signal, (event) => {
      if (submenu.takeClick(event)) return;
      isSelected = !isSelected;
      showSelection();
      view.emitChange({ $selected: [isSelected], onChange: [isSelected] });
    });

    return {
      update(changed) {
        if (changed.has('selected') && !view.isAhead) isSelected = view.get('selected') === true;
        showSelection();
        for (const [part, span] of Object.entries(texts)) {
          const look = { ...font(view.get(`${part}Font`)), color: color(view.get(`${part}FontColor`)) };
          changeLook(span, looks[part], look);
          looks[part] = look;
        }
      },
      arrange() {
        const given = options(view.get('args'));
        const custom = given.$slot === undefined ? undefined : view.slot(given);
        const nested = view.slot(view.get('subMenuBuilder') ?? given.builder);
        setText(texts.content, text(given.content) ?? '');
        setText(texts.label, text(given.labelInfo) ?? '');
        placeChildren(tick, typeof view.get('selectIcon') === 'string' ? picture(view.get('selectIcon')) : []);
        const own = [
          ...(view.get('selectIcon') ? [tick] : []),
          ...picture(given.startIcon),
          ...Object.values(texts).filter((span) => span.textContent),
          ...picture(given.endIcon),
          ...(nested && !given.endIcon ? [more] : []),
        ];
        placeChildren(element, [...(custom ? [custom] : own), ...elementsOf(view.children), ...submenu.fill(nested)]);
      },
    };
  },
};
