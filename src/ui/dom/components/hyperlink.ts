import { type Component, elementsOf } from '../component.ts';
import { claim, setText } from '../elements.ts';
import { placeChildren } from '../place-children.ts';
import { color, text } from '../values.ts';

/** An address of any other kind, such as `javascript:`, could run code in the app's page. */
const ADDRESS = /^(https?:\/\/|mailto:|tel:)/i;

export const Hyperlink: Component = {
  tag: 'a',
  css: `
    display: block; color: var(--ark-accent); font-size: 16px; text-decoration: none; overflow-wrap: anywhere;
    &[href]:hover { text-decoration: underline; }
    &:not([href]) { opacity: 0.4; }`,
  optionNames: ['address', 'content'],
  args: (address) => ({
    '@href': ADDRESS.test(text(address) ?? '') ? text(address) : undefined,
    '@target': '_blank',
    '@rel': 'noopener noreferrer',
  }),
  styles: { color: (value) => ({ color: color(value) }) },
  mount(view) {
    const own = document.createTextNode('');
    view.element.addEventListener('click', claim);
    return {
      arrange() {
        const [address, content] = view.all('args');
        setText(own, text(content) || (text(address) ?? ''));
        placeChildren(view.element, view.children.length ? elementsOf(view.children) : [own]);
      },
    };
  },
};
