import { type Component, elementsOf } from '../component.ts';
import { button, create } from '../elements.ts';
import { placeChildren } from '../place-children.ts';
import { GLYPH_CSS, glyph, labelled, PLAIN_BUTTON_CSS } from '../shared/glyphs.ts';

export const Counter: Component = {
  css: `
    display: flex; overflow: hidden; border: 1px solid var(--ark-line); border-radius: 4px; color: var(--ark-text);
    &:not([data-wide]) { min-width: 100px; }
    &:not([data-tall]) { min-height: 32px; }
    &[inert] { opacity: 0.4; }
    & > button {
      ${PLAIN_BUTTON_CSS} display: grid; flex: none; place-items: center; width: 32px; font-size: 18px;
      outline-offset: -2px;
    }
    & > .ark-counted {
      display: flex; flex: auto; align-items: center; justify-content: center; min-width: 0; padding: 0 4px;
      border-inline: 1px solid var(--ark-line);
    }
    ${GLYPH_CSS}`,
  args: () => ({ '@role': 'group' }),
  uses: ['onInc', 'onDec', 'enableInc', 'enableDec'],
  mount(view) {
    const less = button('', () => view.emit('onDec'), glyph('M5 12h14'));
    const more = button('', () => view.emit('onInc'), glyph('M5 12h14M12 5v14'));
    const content = create('div', 'ark-counted');
    content.setAttribute('aria-live', 'polite');
    view.element.append(labelled(less, 'Decrease'), content, labelled(more, 'Increase'));
    return {
      update() {
        less.disabled = view.get('enableDec') === false;
        more.disabled = view.get('enableInc') === false;
      },
      arrange: () => placeChildren(content, elementsOf(view.children)),
    };
  },
};
