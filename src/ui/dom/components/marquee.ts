import type { Component } from '../component.ts';
import { create, setText } from '../elements.ts';
import { fontStyles, typefaceStyles } from '../shared/font.ts';
import { contentWidth, followSize } from '../shared/widths.ts';
import { number, options, text } from '../values.ts';

const DEFAULT_STEP = 6;
/** How long the text takes to move by its `step`. */
const STEP_MS = 85;

export const Marquee: Component = {
  isLeaf: true,
  css: `
    display: flex; align-items: center; width: 100cqw; min-width: 0; overflow: hidden; color: var(--ark-text);
    font-size: 16px; font-weight: 400;
    .ark-Row > &:not([data-wide]) { flex-shrink: 1; }
    & > span { flex: none; white-space: pre; }`,
  optionNames: ['src', 'start', 'step', 'loop', 'fromStart'],
  args: () => ({ '@role': 'marquee' }),
  styles: { ...fontStyles, ...typefaceStyles },
  uses: ['onStart', 'onBounce', 'onFinish'],
  accepts: ['allowScale', 'marqueeUpdateStrategy'],
  mount(view) {
    const line = create('span', '');
    let animation: Animation | undefined;
    let plan = '';
    let rounds = 0;
    const run = (): void => {
      const { start, step, loop, fromStart, src } = options(view.get('args'));
      const [room, width] = [contentWidth(view.element), line.offsetWidth];
      // On a covered page it has no size, and must not start over when it has one again.
      if (!room) return;
      const wanted = JSON.stringify([room, width, step, loop, fromStart, src]);
      const isOver = animation?.playState === 'finished';
      if (wanted !== plan || (isOver && !start)) {
        animation?.cancel();
        [animation, plan, rounds] = [undefined, wanted, 0];
      }
      // A text that fits stays still.
      const moves = start && width > room && !matchMedia('(prefers-reduced-motion: reduce)').matches;
      if (!moves) animation?.pause();
      else if (animation?.playState === 'paused') animation.play();
      else if (!animation) {
        const speed = Math.max(number(step) ?? 0, 0) || DEFAULT_STEP;
        const timing: KeyframeAnimationOptions = {
          duration: ((room + width) / speed) * STEP_MS,
          direction: fromStart === false ? 'reverse' : 'normal',
        };
        animation = line.animate({ translate: [`${room}px`, `${-width}px`] }, timing);
        animation.onfinish = () => {
          view.emit('onBounce');
          if (++rounds === number(loop)) view.emit('onFinish');
          else animation?.play();
        };
        view.emit('onStart');
      }
    };
    const runSoon = followSize(view, run);
    view.element.append(line);
    view.signal.addEventListener('abort', () => animation?.cancel());
    return {
      update() {
        setText(line, text(options(view.get('args')).src) ?? '');
        runSoon();
      },
    };
  },
};
