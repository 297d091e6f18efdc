import { ImageFit } from '../../enums.ts';
import type { Component } from '../component.ts';
import { setAttribute } from '../elements.ts';
import { imageUrl, pick } from '../values.ts';

const FITS = {
  [ImageFit.Fill]: 'fill',
  [ImageFit.Contain]: 'contain',
  [ImageFit.Auto]: 'contain',
  [ImageFit.None]: 'none',
  [ImageFit.ScaleDown]: 'scale-down',
};
/** The `loadingStatus` of an image that has been decoded. */
const LOADED = 1;

/** An `<img>` never runs script, not even that of an SVG file. */
export const Image: Component = {
  tag: 'img',
  isLeaf: true,
  canBeButton: true,
  // As a query container it would lose the proportions of its file.
  css: `
    display: block; object-fit: cover; container-type: normal !important;
    /* Browsers draw a frame in place of an image that has no source. */
    &:not([src]) { content: linear-gradient(#0000 0 0); contain: size; }`,
  args: () => ({ '@alt': '', '@draggable': 'false' }),
  styles: { objectFit: (fit) => ({ 'object-fit': pick(FITS, fit) }) },
  uses: ['alt', 'onComplete', 'onError'],
  accepts: ['fillColor', 'interpolation', 'renderMode', 'objectRepeat', 'autoResize', 'syncLoad', 'sourceSize'],
  mount(view) {
    const image = view.element as HTMLImageElement;
    let source: string | undefined;
    let hasFailed = false;
    const show = (): void => {
      const url = source && !hasFailed ? source : imageUrl(view.get('alt'));
      setAttribute(image, 'src', url);
    };
    const sizes = (): object => ({ componentWidth: image.clientWidth, componentHeight: image.clientHeight });
    image.addEventListener('load', () => {
      if (image.src !== source) return;
      view.emit('onComplete', {
        width: image.naturalWidth,
        height: image.naturalHeight,
        loadingStatus: LOADED,
        ...sizes(),
      });
    });
    image.addEventListener('error', () => {
      if (image.src !== source) return;
      hasFailed = true;
      show();
      view.emit('onError', { message: `The image ${source} could not be loaded.`, ...sizes() });
    });
    return {
      update() {
        const wanted = imageUrl(view.get('args'));
        hasFailed &&= wanted === source;
        source = wanted;
        show();
      },
    };
  },
};
