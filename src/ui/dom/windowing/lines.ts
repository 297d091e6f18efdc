/** Measures the rows that a loop has built. In a grid, or a list with lanes, several share a line. */

import type { Axis } from '../shared/axis.ts';
import type { Loop } from '../shared/items.ts';

export interface Line {
  /** That of its first row. */
  index: number;
  count: number;
  start: number;
  /** Includes the gap after it. */
  end: number;
}

/** A stretch of the scroller's content, such as the part that shows. */
export type Span = [start: number, end: number];

/** Says along which axis, and in whose content, positions are measured. */
export interface Ruler {
  axis: Axis;
  scroller: HTMLElement;
}

export function gapOf({ head }: Loop, { axis }: Ruler): number {
  return Number.parseFloat(styleOfContainer(head.element)[axis.names.gap]) || 0;
}

export function linesOf(loop: Loop, ruler: Ruler): Line[] {
  const { display, flexWrap } = styleOfContainer(loop.head.element);
  const [hasLanes, gap] = [display === 'grid' || flexWrap === 'wrap', gapOf(loop, ruler)];
  const lines: Line[] = [];
  /** Where the shortest row of the last line ends. A row that starts before that is beside it. */
  let shortest = 0;
  for (const [place, { element }] of loop.nodes.entries()) {
    if (!element.offsetParent) continue;
    const [index, line] = [loop.indexes[place], lines.at(-1)];
    const [start, end] = ruler.axis.spanOf(element, ruler.scroller);
    const isSameRow = index === loop.indexes[place - 1];
    if (line && (isSameRow || (hasLanes && start < shortest - 1))) {
      line.count += Number(!isSameRow);
      [line.start, line.end, shortest] = [
        Math.min(line.start, start),
        Math.max(line.end, end + gap),
        Math.min(shortest, end),
      ];
    } else {
      lines.push({ index, count: 1, start, end: end + gap });
      shortest = end;
    }
  }
  return lines;
}

function styleOfContainer(child: HTMLElement): CSSStyleDeclaration {
  return getComputedStyle(child.parentElement ?? child);
}
