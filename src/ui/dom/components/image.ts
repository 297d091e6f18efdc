import { ImageFit } from '../../enums.ts';
import type { Behaviour, Component, View } from '../component.ts';
import { create, setAttribute } from '../elements.ts';
import { changeLook, flag, type Look } from '../look.ts';
import { objectFit } from '../shared/object-fit.ts';
import { color, imageUrl, quoted } from '../values.ts';

/** The `loadingStatus` of an image that has been decoded. */
const LOADED = 1;
const SVG_URL = /^data:image\/svg|\.svg([?#]|$)/i;

/** An `<img>` never runs script, not even that of an SVG file. */
export const Image: Component = {
  tag: 'img',
  isLeaf: true,
  canBeButton: true,
  // As a query container it would lose the proportions of its file.
  css: `
    display: block; object-fit: cover; container-type: normal !important;
    & > img { display: block; width: 100%; height: 100%; object-fit: inherit; border-radius: inherit; }
    /* With a percentage as the width, WebKit would size the frame by the file's width, whatever its height. */
    &[data-tall]:not([data-wide]) > img { width: auto; min-width: 100%; max-width: 100%; }
    /* Browsers draw a frame in place of an image that has no source. */
    &:is(img):not([src]), & > img:not([src]) { content: linear-gradient(#0000 0 0); contain: size; }
    /* The image's own pixels are moved out of sight, and its colour shows through its shape. */
    &[data-tinted], & > [data-tinted] {
      object-position: -99999px 0; background-image: linear-gradient(var(--ark-tint) 0 0);
      mask: var(--ark-shape) center / var(--ark-mask-size, cover) no-repeat content-box;
    }`,
  args: () => ({ '@alt': '', '@draggable': 'false' }),
  styles: { objectFit, fillColor: (value) => ({ '--ark-tint': color(value) }) },
  uses: ['alt', 'onComplete', 'onError'],
  accepts: [
    ...['interpolation', 'renderMode', 'objectRepeat', 'autoResize', 'syncLoad', 'sourceSize', 'copyOption'],
    ...['enableAnalyzer', 'supportSvg2', 'edgeAntialiasing', 'antialiased'],
  ],
  mount: (view) => showImage(view, view.element as HTMLImageElement),
  variant({ fillColor }) {
    return fillColor && framed(this);
  },
};

/** A mask on the Image's own element would also hide its background, its border and its focus ring. */
function framed(plain: Component): Component {
  return {
    ...plain,
    tag: 'div',
    args: undefined,
    styles: {
      ...plain.styles,
      // The name belongs to the image inside, unless the frame is a button, which takes it from there.
      accessibilityText: () => ({}),
    },
    mount(view) {
      const image = Object.assign(create('img', ''), { draggable: false });
      view.element.append(image);
      const { update } = showImage(view, image);
      return {
        update(changed) {
          image.alt = String(view.get('accessibilityText') ?? '');
          update?.(changed);
        },
      };
    },
  };
}

function showImage(view: View, image: HTMLImageElement): Behaviour {
  let source: string | undefined;
  let hasFailed = false;
  let tint: Look = {};
  /** The last URL of another origin that has been asked for as a mask, and whether it allows that. */
  let foreign: { url: string; isAllowed?: boolean } | undefined;
  const canMask = (url: string): boolean => {
    if (url.startsWith('data:') || new URL(url).origin === location.origin) return true;
    if (foreign?.url !== url) {
      const asked: typeof foreign = { url };
      foreign = asked;
      Object.assign(create('img', ''), { crossOrigin: '', src: url }).addEventListener('load', () => {
        asked.isAllowed = true;
        show();
      });
    }
    return foreign.isAllowed === true;
  };
  const show = (): void => {
    const url = source && !hasFailed ? source : imageUrl(view.get('alt'));
    setAttribute(image, 'src', url);
    const isTinted = url && color(view.get('fillColor')) && SVG_URL.test(url) && canMask(url);
    const before = tint;
    // A mask has no `scale-down`, so its size is capped at the file's by hand.
    const isCapped = isTinted && view.get('objectFit') === ImageFit.ScaleDown && image.naturalWidth;
    tint = {
      '@data-tinted': flag(isTinted),
      '--ark-shape': isTinted ? `url(${quoted(url)})` : undefined,
      'mask-size': isCapped ? `min(100%, ${image.naturalWidth}px) min(100%, ${image.naturalHeight}px)` : undefined,
    };
    changeLook(image, before, tint);
  };
  const sizes = (): object => ({
    componentWidth: view.element.clientWidth,
    componentHeight: view.element.clientHeight,
  });
  image.addEventListener('load', () => {
    // The cap on the mask needs the file's size, which is known only now.
    show();
    if (image.src !== source) return;
    const { naturalWidth: width, naturalHeight: height } = image;
    view.emit('onComplete', { width, height, loadingStatus: LOADED, ...sizes() });
  });
  image.addEventListener('error', () => {
    if (image.src !== source) return;
    hasFailed = true;
    show();
    const message = `The image ${source} could not be loaded.`;
    // A browser logs a file that is missing, but not one that it cannot decode.
    if (!view.has('onError')) console.warn(`arkstage: ${message}`);
    view.emit('onError', { message, ...sizes() });
  });
  return {
    update() {
      const wanted = imageUrl(view.get('args'));
      hasFailed &&= wanted === source;
      source = wanted;
      show();
    },
  };
}
