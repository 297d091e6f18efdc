import { type Component, unwrap, type View } from '../component.ts';
import { changeLook, type Look } from '../look.ts';
import { LAYERS_CSS } from '../shared/areas.ts';
import { placeInFlow, placeInTable, type Request } from '../shared/cells.ts';
import { trackCount } from '../shared/grids.ts';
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

function placeItems(grid: View): void {
  const [rows, columns] = [trackCount(grid.get('rowsTemplate')), trackCount(grid.get('columnsTemplate'))];
  const items = grid.children.filter((child) => !['More', 'Spacer'].includes(child.type));
  const requests = items.map(requestOf);
  const looks =
    rows && columns && Number.isFinite(rows + columns)
      ? placeInTable(requests, rows, columns)
      : requests.map((request) => placeInFlow(request, rows, columns));
  for (const [index, item] of items.entries()) {
    changeLook(item.element, places.get(item) ?? {}, looks[index]);
    places.set(item, looks[index]);
  }
}

export const GridItem: Component = {
  css: LAYERS_CSS,
  uses: ['rowStart', 'rowEnd', 'columnStart', 'columnEnd'],
  accepts: ['selectable'],
  mount: (view) => ({
    // An item's place depends on those before it, so the first one places them all.
    placed() {
      const grid = view.parent;
      if (grid?.type === 'Grid' && grid.children.find(({ type }) => type === 'GridItem') === view) placeItems(grid);
    },
  }),
};
