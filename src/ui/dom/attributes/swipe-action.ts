import type { AttributeGroup } from '../component.ts';
import { SIDES, SwipeActions } from '../gestures/swipe-actions.ts';
import { options } from '../values.ts';

export const swipeAction: AttributeGroup = {
  only: ['ListItem'],
  css: `
    .ark[data-swipeable] {
      --ark-swipe: none; -webkit-user-select: none; user-select: none;
      &[data-swiped] { overflow-x: clip; & > .ark { transform: var(--ark-swipe); } }
      @media not (prefers-reduced-motion) {
        &:not([data-dragged]) > .ark { transition: transform 0.2s; }
        &:not([data-dragged]) > .ark-swipe-pane { transition: width 0.2s, height 0.2s; }
      }
    }
    .ark-List[data-horizontal] .ark[data-swiped] { overflow: visible clip; }
    .ark-swipe-pane {
      --ark-uncovered: 0px;
      position: absolute; grid-area: auto; inset-block: 0; display: flex; width: var(--ark-uncovered); overflow: clip;
      & > * { display: flex; flex: none; align-items: center; width: max-content; }
      & > * > * > .ark { --ark-height: 100%; }
      & :focus-visible { outline-offset: -2px; }
    }
    .ark-swipe-start { inset-inline-start: 0; justify-content: flex-end; }
    .ark-swipe-end { inset-inline-end: 0; }
    :is(.ark-List[data-horizontal], .ark-List[data-horizontal] > :not(.ark-ListItem)) > * > .ark-swipe-pane {
      inset: auto 0; flex-direction: column; width: auto; height: var(--ark-uncovered);
      & > * { flex-direction: column; width: auto; & > * > .ark { --ark-height: var(--ark-room); } }
      &.ark-swipe-start { top: 0; }
      &.ark-swipe-end { bottom: 0; }
    }`,
  features: { swipeAction: (view, signal) => new SwipeActions(view, signal) },
  builders: ['swipeAction.0.start', 'swipeAction.0.start.builder', 'swipeAction.0.end', 'swipeAction.0.end.builder'],
  settle(look, view) {
    if (!view.has('swipeAction')) return {};
    const given = options(view.get('swipeAction'));
    // Nothing else stands for `onAction`, so the item itself has to be reached.
    const needsFocus = SIDES.some((side) => options(given[side]).onAction);
    return { '@data-swipeable': '', ...(needsFocus && { '@tabindex': look['@tabindex'] ?? 0 }) };
  },
};
