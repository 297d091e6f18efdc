import type { NodeId } from '../../protocol.ts';
import { type BuiltRows, FIRST_ROWS, type RowRange, type RowRequest } from '../../row-protocol.ts';
import { Element } from '../../tree/element.ts';
import { Presence, type View } from '../../tree/view.ts';
import { indexesFrom, type RowWindow } from './row-window.ts';

/** A list may have many groups, most of them out of sight, and a Swiper's page may be a whole screen. */
const FIRST_ROWS_IN: Record<string, number> = { ListItemGroup: 4, Swiper: 1 };

/** Builds the rows that the window asks for: those in view, and a cache on either side. See `row-protocol.ts`. */
export class Viewport implements RowWindow {
  readonly #container: Element;
  readonly #loop: View;
  readonly #spacers: Element[];
  #rows: ReadonlyMap<number, View> = new Map();
  #request: RowRequest;
  #shift = 0;
  #revision = 0;
  #total = 0;
  #isTelling = false;

  constructor(loop: View, container: Element) {
    const start = firstIndexIn(container);
    const count = FIRST_ROWS_IN[container.type] ?? FIRST_ROWS;
    this.#container = container;
    this.#request = { build: [start, start + count], show: [start, start], wraps: false, shift: 0 };
    this.#loop = loop;
    this.#spacers = [new Element(loop, 'Spacer').draw(), new Element(loop, 'Spacer').draw()];
  }

  /** A Swiper stays at its index, whichever page that now is. An empty list has no row to stay on. */
  get anchor(): number | undefined {
    return this.#container.type === 'Swiper' || !this.#total ? undefined : this.#rebased(this.#request.show)[0];
  }

  get holdsPosition(): boolean {
    const list = this.#container.type === 'ListItemGroup' ? this.#container.parent?.closest(Element) : this.#container;
    return list?.attributes?.maintainVisibleContentPosition?.[0] === true;
  }

  indexes(total: number): number[] {
    const [start, end] = this.#rebased(this.#request.build);
    if (this.#request.wraps) return wrapped(start, end, total);
    // When the data has shrunk from under the rows in view, its last rows come into view.
    const from = start >= total && end > start ? total - (end - start) : start;
    return indexesFrom(clamp(from, 0, total), clamp(end, 0, total));
  }

  show(rows: ReadonlyMap<number, View>, total: number): void {
    const known = new Set(this.#rows.values());
    // Only the window can tell whether a new row is in view.
    for (const row of rows.values()) if (!known.has(row)) row.presence = Presence.Detached;
    if (rows.size !== known.size || [...rows].some(([index, row]) => this.#rows.get(index) !== row)) this.#revision++;
    this.#rows = rows;
    this.#total = total;
    this.#loop.setChildren([this.#spacers[0], ...rows.values(), this.#spacers[1]]);
  }

  moveAnchor(index: number): void {
    this.#shift += index - (this.anchor ?? index);
  }

  /** Tells the window after the pass, since a row's nodes may change until then. */
  nodesChanged(): void {
    if (this.#isTelling) return;
    this.#isTelling = true;
    this.#loop.scene.scheduler.afterPass(() => this.#tell());
  }

  #tell(): void {
    this.#isTelling = false;
    if (this.#loop.isDestroyed) return;
    const built = [...this.#rows.keys()];
    const start = built[0] ?? clamp(this.#rebased(this.#request.build)[0], 0, this.#total);
    const indexes = [...this.#rows].flatMap(([index, row]) => nodesOf(row).map(() => index));
    const state: BuiltRows = {
      total: this.#total,
      start,
      end: start + built.length,
      indexes,
      shift: this.#shift,
      revision: this.#revision,
    };
    const [head] = this.#spacers;
    head.draw(head.translate({ args: [state], onRange: [(request: RowRequest) => this.#take(request)] }));
  }

  #take(request: RowRequest): void {
    this.#request = request;
    const [start, end] = this.#rebased(request.show);
    const shown = new Set(request.wraps ? wrapped(start, end, this.#total) : indexesFrom(start, end));
    for (const [index, row] of this.#rows) row.presence = shown.has(index) ? Presence.Shown : Presence.Detached;
    if (String(this.indexes(this.#total)) !== String([...this.#rows.keys()])) this.#loop.invalidate();
  }

  #rebased([start, end]: RowRange): RowRange {
    const distance = this.#shift - this.#request.shift;
    return [start + distance, end + distance];
  }
}

/** Only a guess, since other children may come before the loop. The window corrects it. */
function firstIndexIn({ attributes }: Element): number {
  const given: unknown = attributes?.index?.[0] ?? Object(attributes?.args[0]).initialIndex;
  return Math.max(Math.trunc(Number(given)) || 0, 0);
}

function wrapped(start: number, end: number, total: number): number[] {
  const indexes = indexesFrom(start, Math.min(end, start + total)).map((index) => ((index % total) + total) % total);
  return indexes.sort((a, b) => a - b);
}

function nodesOf(row: View): NodeId[] {
  const ids: NodeId[] = [];
  row.listNodes(ids);
  return ids;
}

function clamp(value: number, low: number, high: number): number {
  return Math.max(low, Math.min(high, value));
}
