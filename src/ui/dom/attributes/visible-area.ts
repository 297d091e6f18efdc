import type { AttributeGroup, Feature } from '../component.ts';
import { clamp, list, number } from '../values.ts';

/** An observer counts touching an edge as a ratio of 0, and rounding can keep it from 1. So both move in by this. */
const MARGIN = 0.001;

function whenRatioCrosses(event: string, ratios: string): Feature {
  return (view, signal) => {
    let observer: IntersectionObserver | undefined;
    let last = 0;
    const observe = (): void => {
      const threshold = list(view.get(ratios)).map((ratio) => clamp(number(ratio) ?? 0, MARGIN, 1 - MARGIN));
      const tell = ({ intersectionRatio: ratio }: IntersectionObserverEntry): void => {
        const hasCrossed = threshold.some((each) => ratio >= each !== last >= each);
        if (hasCrossed) view.emit(event, ratio > last, ratio < MARGIN ? 0 : ratio >= 1 - MARGIN ? 1 : ratio);
        last = ratio;
      };
      observer?.disconnect();
      observer = new IntersectionObserver((entries) => entries.forEach(tell), { threshold });
      observer.observe(view.element);
    };
    signal.addEventListener('abort', () => observer?.disconnect());
    return { update: (changed) => (!observer || changed.has(ratios)) && observe() };
  };
}

export const visibleArea: AttributeGroup = {
  features: {
    onVisibleAreaChange: whenRatioCrosses('onVisibleAreaChange', 'visibleRatios'),
    onVisibleAreaApproximateChange: whenRatioCrosses('onVisibleAreaApproximateChange', 'approximateRatios'),
  },
};
