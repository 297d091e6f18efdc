import { DEPARTURE_CSS } from '../animation/departures.ts';
import { FrameMotion } from '../animation/frame-motion.ts';
import { OVERFLOW_CSS } from '../animation/overflow.ts';
import { animateStates } from '../animation/state-changes.ts';
import type { AttributeGroup } from '../component.ts';

/** It also plays the frames of `animateTo`. */
export const animation: AttributeGroup = {
  css: DEPARTURE_CSS + OVERFLOW_CSS,
  features: { animation: animateStates },
  uses: ['transition'],
  around(frame, views) {
    const motion = new FrameMotion(frame, views);
    return () => motion.start();
  },
};
