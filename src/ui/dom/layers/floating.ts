import { arrow, autoUpdate, computePosition, flip, offset, shift, type Placement as Where } from '@floating-ui/dom';
import { Placement } from '../../enums.ts';
import type { View } from '../component.ts';
import { number, options, pick } from '../values.ts';

/** How near the window's edge a panel may come. */
const MARGIN = 8;
/** Keeps an arrow off the panel's rounded corners. */
const ARROW_MARGIN = 16;

const PLACEMENTS: Record<number, Where> = {
  [Placement.Left]: 'left',
  [Placement.Right]: 'right',
  [Placement.Top]: 'top',
  [Placement.Bottom]: 'bottom',
  [Placement.TopLeft]: 'top-start',
  [Placement.TopRight]: 'top-end',
  [Placement.BottomLeft]: 'bottom-start',
  [Placement.BottomRight]: 'bottom-end',
  [Placement.LeftTop]: 'left-start',
  [Placement.LeftBottom]: 'left-end',
  [Placement.RightTop]: 'right-start',
  [Placement.RightBottom]: 'right-end',
};

export interface Wish {
  /** A `Placement`. */
  placement: unknown;
  gap: number;
  /** `{ x, y }`, by which it is moved from its place. */
  offset?: unknown;
  /** `{ x, y }` within the anchor, to stand by instead of the whole. */
  point?: unknown;
  /** It is moved along the panel's edge, and told in `data-side` which side of the anchor the panel is on. */
  arrow?: HTMLElement;
}

/**
 * Keeps `panel` beside `anchor` and inside `frame`, until `signal` aborts. Returns a function that places it anew, for
 * when the wish has changed.
 */
export function keepBeside(
  anchor: HTMLElement,
  panel: HTMLElement,
  frame: HTMLElement,
  wish: () => Wish,
  signal: AbortSignal,
): () => void {
  const place = async (): Promise<void> => {
    // An anchor that has just gone has no place to follow.
    if (!anchor.isConnected || signal.aborted) return;
    const { placement, gap, offset: by, point, arrow: tip } = wish();
    const limits = { boundary: frame, padding: MARGIN };
    const [dx, dy] = coordinatesOf(by);
    const placed = await computePosition(point ? pointIn(anchor, point) : anchor, panel, {
      placement: pick(PLACEMENTS, placement) ?? 'bottom',
      middleware: [
        offset(gap),
        { name: 'moved', fn: ({ x, y }) => ({ x: x + dx, y: y + dy }) },
        flip({ ...limits, crossAxis: 'alignment', fallbackAxisSideDirection: 'end' }),
        shift({ ...limits, crossAxis: true }),
        tip && arrow({ element: tip, padding: ARROW_MARGIN }),
      ],
    });
    Object.assign(panel.style, { left: `${placed.x}px`, top: `${placed.y}px` });
    const { x, y } = placed.middlewareData.arrow ?? {};
    tip?.style.setProperty('--ark-along', `${x ?? y}px`);
    tip?.setAttribute('data-side', placed.placement.split('-')[0]);
  };
  signal.addEventListener('abort', autoUpdate(anchor, panel, place));
  return place;
}

/** For a layer whose options name its anchor. Call the result at each update. */
export function anchoredPanel(view: View, panel: HTMLElement, wish: () => Wish): () => void {
  let place: (() => void) | undefined;
  // Neither it nor its anchor has a size until the whole frame has been drawn.
  return () =>
    queueMicrotask(() => {
      const anchor = view.slot(options(view.get('args')).anchorNode);
      if (place) place();
      else if (anchor && !view.signal.aborted) place = keepBeside(anchor, panel, view.element, wish, view.signal);
    });
}

function coordinatesOf(position: unknown): [number, number] {
  const { x, y } = options(position);
  return [number(x) ?? 0, number(y) ?? 0];
}

function pointIn(anchor: HTMLElement, point: unknown): { getBoundingClientRect(): DOMRect } {
  const [x, y] = coordinatesOf(point);
  return {
    getBoundingClientRect() {
      const { left, top } = anchor.getBoundingClientRect();
      return new DOMRect(left + x, top + y, 0, 0);
    },
  };
}
