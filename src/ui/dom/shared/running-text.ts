import { type Behaviour, elementsOf, type View } from '../component.ts';
import { setText } from '../elements.ts';
import { placeChildren } from '../place-children.ts';
import { text } from '../values.ts';

/** Shows the children, and the first argument only if there are none. */
export function textOrChildren(view: View): Behaviour {
  const own = document.createTextNode('');
  return {
    arrange() {
      setText(own, text(view.get('args')) ?? '');
      placeChildren(view.element, view.children.length ? elementsOf(view.children) : [own]);
    },
  };
}
