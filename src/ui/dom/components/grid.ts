import { type Component, unwrap, type View } from '../component.ts';
import { changeLook, type Look } from '../look.ts';
import { placeInFlow, placeInTable, type Request } from '../shared/cells.ts';
import { grid, trackCount } from '../shared/grids.ts';
import { itemsOf } from '../shared/items.ts';
import { Scrolling } from '../shared/scrolling.ts';
import { number } from '../values.ts';

const places = new WeakMap<View, Look>();

function requestOf(child: View): Request {
  const track = (attribute: string): number | undefined => {
    const given = number(unwrap(child).get(attribute));
    return given && Math.trunc(given);
  };
  return {
    rows: { start: track('rowStart'), end: track('rowEnd') },
    columns: { start: track('columnStart'), end: track('columnEnd') },
  };
}

function setPlace(item: View, look: Look): void {
  changeLook(item.element, places.get(item) ?? {}, look);
  places.set(item, look);
}

/** An item's place depends on those before it, so the Grid places them all. */
function placeItems(view: View, items: View[]): void {
  const [rows, columns] = [trackCount(view.get('rowsTemplate')), trackCount(view.get('columnsTemplate'))];
  const requests = items.map(requestOf);
  const looks =
    rows && columns && Number.isFinite(rows + columns)
      ? placeInTable(requests, rows, columns)
      : requests.map((request) => placeInFlow(request, rows, columns));
  for (const [index, item] of items.entries()) setPlace(item, looks[index]);
}

export const Grid: Component = {
  ...grid,
  mount(view) {
    const scrolling = new Scrolling(view);
    let placed: View[] = [];
    return {
      commands: scrolling.commands,
      arrange() {
        const staying = new Set(view.children);
        // One that has gone to a pool must not take its place along.
        for (const item of placed) if (!staying.has(item) && item.parent === view) setPlace(item, {});
        placed = itemsOf(view).built.map(([item]) => item);
        placeItems(view, placed);
        scrolling.arrange();
      },
    };
  },
};
