import type { AttributeGroup, Feature, View } from '../component.ts';
import { focusInto, mayTakeFocus } from '../shared/focusing.ts';

const SCREENS = '[data-screen], dialog, [role=dialog], [popover]';

function drawnAncestor(view: View | undefined): HTMLElement | undefined {
  return !view || view.element.isConnected ? view?.element : drawnAncestor(view.parent);
}

/** It counts only when its page, destination or dialog first shows, and not when the component joins one later. */
const takeFocus: Feature = (view, signal) => {
  const { element } = view;
  const older = drawnAncestor(view);
  // By then the frame has been drawn, and a dialog has opened.
  requestAnimationFrame(() => {
    const isScreenNew = !older || !element.closest(SCREENS)?.contains(older);
    if (!signal.aborted && view.get('defaultFocus') === true && isScreenNew && mayTakeFocus(element))
      focusInto(element);
  });
};

export const defaultFocus: AttributeGroup = {
  features: { defaultFocus: takeFocus },
  accepts: ['groupDefaultFocus'],
};
