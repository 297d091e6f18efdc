import type { Component } from '../component.ts';
import { create } from '../elements.ts';
import { FILLING_CSS, labelledPicture } from '../shared/media.ts';

/** The worker draws, and this shows the pictures that it sends. */
export const Canvas: Component = {
  isLeaf: true,
  canBeButton: true,
  css: FILLING_CSS,
  styles: { accessibilityText: labelledPicture },
  uses: ['onReady'],
  accepts: ['enableAnalyzer'],
  mount(view) {
    const { element, signal } = view;
    const canvas = create('canvas', '');
    element.append(canvas);
    let reported: string | undefined;
    const report = (): void => {
      // One that is not displayed keeps its picture.
      if (!canvas.getClientRects().length) return;
      // Unlike a bounding box, these are not changed by a transform.
      const { width, height } = getComputedStyle(canvas);
      const size = [width, height].map((side) => (side.endsWith('px') ? Number.parseFloat(side) : 0));
      const layout = [...size, devicePixelRatio];
      if (reported !== layout.join()) view.send('laidOut', ...layout);
      reported = layout.join();
    };
    const followRatio = (): void => {
      const onChange = (): void => {
        report();
        followRatio();
      };
      matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', onChange, { once: true, signal });
    };
    followRatio();
    const observer = new ResizeObserver(report);
    observer.observe(canvas);
    signal.addEventListener('abort', () => observer.disconnect());
    return {
      // An observer is silent in a hidden tab. The layout is whole only after the frame.
      placed: () => void (reported ?? queueMicrotask(report)),
      commands: {
        showPicture(picture) {
          view.send('pictureShown');
          const { width, height } = picture as ImageBitmap;
          if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
          canvas.getContext('bitmaprenderer')?.transferFromImageBitmap(picture as ImageBitmap);
        },
      },
    };
  },
};
