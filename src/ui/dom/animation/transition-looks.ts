/** Plays the parts of a transition. They are laid over the element's own opacity and transforms. */

import type { TimedPart } from '../../animation/transitions.ts';
import { TransitionEdge } from '../../enums.ts';
import { axisOf, origin, rotation, scaling, translation } from '../shared/transforms.ts';
import { isRecord, number, options } from '../values.ts';
import { play } from './play.ts';

const DIP = 0.8;

/** Measures now, and gives a function that starts the animations. */
export function prepareTransition(element: HTMLElement, parts: TimedPart[], isAppearing: boolean): () => Animation[] {
  const own = Number(element.style.opacity || 1);
  const fill = isAppearing ? 'backwards' : 'both';
  const starts = parts.flatMap(([{ opacity, translate, scale, rotate, move, dips }, timing]) => {
    const between = (away: Keyframe, present: Keyframe): Keyframe[] =>
      isAppearing ? [away, present] : [present, away];
    const alpha = number(opacity);
    const center = { ...origin(options(scale)), ...origin(options(rotate)) }['transform-origin'];
    const added = [
      isRecord(translate) && between({ translate: translation(translate) }, { translate: '0px 0px' }),
      move !== undefined && between({ translate: beyondEdge(element, move) }, { translate: '0px 0px' }),
      isRecord(scale) && between({ scale: scaling(scale) }, { scale: '1 1' }),
      dips && [{ scale: '1' }, { scale: `${DIP}` }, { scale: '1' }],
      isRecord(rotate) && between({ rotate: rotation(rotate) ?? '0deg' }, { rotate: `${axisOf(rotate)}0deg` }),
    ];
    const replaced = [
      // With one keyframe, the other end is what lies below: the element's own opacity, or an animation of it.
      alpha !== undefined && alpha >= 0 && alpha <= 1 && [{ opacity: alpha * own, offset: isAppearing ? 0 : 1 }],
      center !== undefined && [{ transformOrigin: center }, { transformOrigin: center }],
    ];
    const startsOf = (lists: (Keyframe[] | false | undefined)[], composite: CompositeOperation): (() => Animation)[] =>
      lists.flatMap((keyframes) => (keyframes ? () => play(element, keyframes, timing, { fill, composite }) : []));
    return [...startsOf(added, 'add'), ...startsOf(replaced, 'replace')];
  });
  return () => starts.map((start) => start());
}

/** The translation that takes it just out of its window. */
function beyondEdge(element: HTMLElement, edge: unknown): string {
  const box = element.getBoundingClientRect();
  const window = (element.closest('.ark-window-content') ?? element).getBoundingClientRect();
  if (edge === TransitionEdge.TOP) return `0px ${window.top - box.bottom}px`;
  if (edge === TransitionEdge.BOTTOM) return `0px ${window.bottom - box.top}px`;
  const isLeft = (edge === TransitionEdge.START) === (getComputedStyle(element).direction === 'ltr');
  return `${isLeft ? window.left - box.right : window.right - box.left}px 0px`;
}
