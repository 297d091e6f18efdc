import { HitTestMode } from '../../enums.ts';
import type { AttributeGroup, Feature } from '../component.ts';
import { pick } from '../values.ts';

/** Which elements a touch passes through. */
const SKIPPED = { [HitTestMode.Block]: 'children', [HitTestMode.Transparent]: 'self', [HitTestMode.None]: 'self' };
const HANDLERS = ['onClick', 'onTouch', 'gesture'];

/** On a device a `Transparent` component shares a touch with what lies under it. A browser gives it to only one. */
const warnOfLostTouches: Feature = (view) => {
  let hasWarned = false;
  return {
    update() {
      const mode = view.get('hitTestBehavior');
      if (hasWarned || mode !== HitTestMode.Transparent || !HANDLERS.some((name) => view.has(name))) return;
      hasWarned = true;
      console.warn(
        `arkstage: A ${view.type} with HitTestMode.Transparent hears only of touches on its children. ` +
          'To hear of those on what lies under it, use onTouch or parallelGesture on a parent of both.',
      );
    },
  };
};

export const hitTest: AttributeGroup = {
  css: `
    .ark[data-untouchable='self'] { pointer-events: none; & > * { pointer-events: auto; } }
    .ark[data-untouchable='children'] .ark, .ark[data-untouchable='children'] .ark * { pointer-events: none !important; }`,
  styles: { hitTestBehavior: (mode) => ({ '@data-untouchable': pick(SKIPPED, mode) }) },
  features: { hitTestBehavior: warnOfLostTouches },
};
