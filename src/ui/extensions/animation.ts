import { badArgument, checkFunction } from '../../core/base/errors.ts';
import { AnimatedClosures } from '../animation/closures.ts';
import { Finishes } from '../animation/finishes.ts';
import { type AnimateParam, endOf, type FrameAnimation, type Timing, timingOf } from '../animation/timing.ts';
import type { Pages } from '../pages.ts';

export type { AnimateParam };

interface KeyframeState {
  duration: number;
  curve?: unknown;
  event(): void;
}

export interface AnimationTools {
  animateTo(options: AnimateParam, change: () => void): void;
  animateToImmediately(options: AnimateParam, change: () => void): void;
  keyframeAnimateTo(options: AnimateParam, keyframes: KeyframeState[]): void;
}

/** A closure, with what its frame is labelled with beyond the timing of the whole call. */
type Stage = [change: () => void, label?: Partial<FrameAnimation>];

export function addAnimation({ scene, timers }: Pages): void {
  const { surface, scheduler, reporter } = scene;
  const [closures, finishes] = [new AnimatedClosures(scheduler), new Finishes(surface, timers)];
  const takeFrame = surface.takeFrame.bind(surface);
  let calls = 0;
  surface.takeFrame = () => {
    const frame = takeFrame();
    if (frame) closures.label(frame);
    if (frame) finishes.follow(frame);
    return frame;
  };

  /** `onFinish` goes by the clock, so it comes whatever the page plays. Only the page knows when an endless one stops. */
  const play = (timing: Timing, onFinish: (() => void) | undefined, stages: Stage[]): void => {
    const animation: FrameAnimation = { timing, serial: ++calls };
    const finish = (): unknown => onFinish && reporter.guard("animateTo's onFinish", onFinish);
    const isEndless = !Number.isFinite(endOf(timing));
    if (onFinish && isEndless) animation.listener = listenOnce(finish);
    for (const [change, label] of stages) closures.run({ ...animation, ...label }, change);
    if (onFinish && !isEndless) timers.after(endOf(timing), finish);
  };
  const listenOnce = (callback: () => void): number => {
    const handle = (): void => {
      surface.remove(id);
      callback();
    };
    const id = surface.add({ childrenPatch: () => undefined, handle });
    return id;
  };

  const animateTo: AnimationTools['animateTo'] = (options, change) => {
    checkFunction(change, 'The second argument of animateTo');
    play(timingOf(options), options?.onFinish, [[change]]);
  };
  const keyframeAnimateTo: AnimationTools['keyframeAnimateTo'] = (options, keyframes) => {
    if (!Array.isArray(keyframes)) throw badArgument('The second argument of keyframeAnimateTo', 'an array', keyframes);
    for (const keyframe of keyframes) checkFunction(keyframe?.event, 'The event of a keyframe');
    const lengths = keyframes.map(({ duration }) => timingOf({ duration: duration ?? 0 }).duration);
    const duration = lengths.reduce((sum, each) => sum + each, 0);
    const timing = timingOf({ duration, delay: options?.delay, iterations: options?.iterations });
    let elapsed = 0;
    const stages = keyframes.map(({ curve, event }, index): Stage => {
      const start = elapsed / (duration || 1);
      elapsed += lengths[index];
      const { easing } = timingOf({ curve });
      return [event, { timing: { ...timing, easing }, span: [start, elapsed / (duration || 1)] }];
    });
    play(timing, options?.onFinish, stages);
  };
  const tools: AnimationTools = { animateTo, animateToImmediately: animateTo, keyframeAnimateTo };
  Object.assign(scene.uiContext, tools);
}
