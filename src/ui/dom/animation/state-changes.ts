import type { Feature } from '../component.ts';
import type { Look } from '../look.ts';
import { animationOf } from './coverage.ts';
import { mayAnimate } from './play.ts';
import { isContinuous, PropertyChange } from './tracks.ts';

/** `stateStyles` lays its looks over a view between frames, so `animation` has to meet them there. */
export const animateStates: Feature = (view, signal) => {
  const { overlay } = view;
  let before: Look | undefined;
  view.overlay = (look) => {
    const names = Object.keys({ ...before, ...look });
    const differs = before !== undefined && names.some((name) => before?.[name] !== look[name]);
    const animation = differs && animationOf(view.all('animation'), 'stateStyles');
    const changes =
      animation && mayAnimate(view.element)
        ? names.filter(isContinuous).map((property) => new PropertyChange(view, property, animation, false))
        : [];
    before = look;
    overlay.call(view, look);
    for (const step of ['release', 'measure', 'start'] as const) for (const change of changes) change[step]();
  };
  signal.addEventListener('abort', () => Object.assign(view, { overlay }));
};
