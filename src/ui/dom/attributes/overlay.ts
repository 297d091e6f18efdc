import { Alignment } from '../../enums.ts';
import type { AttributeGroup, Feature } from '../component.ts';
import { claim, create, setText } from '../elements.ts';
import { placeChildren } from '../place-children.ts';
import { cellOf } from '../shared/alignment.ts';
import { length, options, text } from '../values.ts';

/** The elements that show no children. */
const CHILDLESS = 'img, input, select, textarea, canvas, video, iframe, svg';
const PLACES = ['start', 'center', 'end'];

/** A component that places its children takes out all else, so the layer is put back, before anything is painted. */
function keepIn(holder: Element, put: () => void, signal: AbortSignal): void {
  const observer = new MutationObserver(put);
  observer.observe(holder, { childList: true });
  signal.addEventListener('abort', () => observer.disconnect());
  put();
}

function layInside(host: HTMLElement, layer: HTMLElement, signal: AbortSignal): void {
  const holdStill = (): void => {
    layer.style.translate = `${host.scrollLeft}px ${host.scrollTop}px`;
  };
  host.addEventListener('scroll', holdStill, { signal });
  keepIn(host, () => layer.parentNode === host || host.append(layer), signal);
}

/** As its sibling, which follows it as it and its neighbours change size. */
function layBeside(host: HTMLElement, layer: HTMLElement, signal: AbortSignal): void {
  const cover = (): void => {
    const { offsetLeft: left, offsetTop: top, offsetWidth: width, offsetHeight: height } = host;
    for (const [name, value] of Object.entries({ left, top, width, height }))
      layer.style.setProperty(name, `${value}px`);
    layer.hidden = !width && !height;
  };
  let holder: HTMLElement | null = null;
  const put = (): void => {
    if (layer.parentNode !== holder) host.after(layer);
    for (const each of [holder, ...(holder?.children ?? [])]) if (each && each !== layer) sizes.observe(each);
    cover();
  };
  const settle = (): void => {
    if (signal.aborted || holder) return;
    holder = host.parentElement;
    if (holder) keepIn(holder, put, signal);
  };
  const sizes = new ResizeObserver(() => (holder ? cover() : requestAnimationFrame(settle)));
  sizes.observe(host);
  signal.addEventListener('abort', () => sizes.disconnect());
  layer.addEventListener('click', (event) => claim(event) && host.click());
  // A new component has no parent until the whole frame has been drawn.
  queueMicrotask(settle);
}

const feature: Feature = (view, signal) => {
  const caption = document.createTextNode('');
  const content = create('div', '');
  const layer = create('div', 'ark-overlaid', content);
  (view.element.matches(CHILDLESS) ? layBeside : layInside)(view.element, layer, signal);
  signal.addEventListener('abort', () => layer.remove());
  return {
    update() {
      const [value, given] = view.all('overlay');
      const { align, offset } = options(given);
      const { x, y } = cellOf(align) ?? cellOf(Alignment.TopStart) ?? { x: 0, y: 0 };
      setText(caption, text(value) ?? '');
      placeChildren(content, [view.slot(value) ?? caption]);
      content.style.placeItems = `${PLACES[y]} ${PLACES[x]}`;
      content.style.translate = [options(offset).x, options(offset).y].map((each) => length(each) ?? '0px').join(' ');
    },
  };
};

export const overlay: AttributeGroup = {
  css: `
    .ark-overlaid {
      position: absolute; inset: 0; grid-area: auto !important; container-type: size; pointer-events: none;
      color: var(--ark-text); font-size: 16px; font-weight: 400; white-space: pre;
      & > div { --ark-room: 100cqh; display: grid; grid-template: 100% / 100%; height: 100%; }
      :where(&) > div > * > * { grid-area: 1 / 1; pointer-events: auto; }
    }`,
  features: { overlay: feature },
  builders: ['overlay.0'],
};
