import { type Component, unwrap, type View } from '../component.ts';
import { changeLook, type Look } from '../look.ts';
import { LAYERS_CSS } from '../shared/areas.ts';
import { placeInFlow, placeInTable, type Request } from '../shared/cells.ts';
import { trackCount } from '../shared/grids.ts';
import { number } from '../values.ts';

const places = new WeakMap<View, Look>();
/** By Grid: what has its items placed once the frame has been drawn. */
const watched = new WeakMap<View, () => void>();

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
  for (const [index, item] of items.entries()) setPlace(item, looks[index]);
}

function setPlace(item: View, look: Look): void {
  changeLook(item.element, places.get(item) ?? {}, look);
  places.set(item, look);
}

/**
 * The attributes of a custom component put a Wrapper around its GridItem, which then does not hear when the Grid
 * arranges its children. So the Grid's element is watched, for other children and for other templates.
 */
function watch(grid: View): () => void {
  let items: readonly View[] = [];
  let isDue = false;
  const place = (): void => {
    isDue = false;
    const staying = new Set(grid.children);
    // One that has gone to a pool must not take its place along.
    for (const item of items) if (!staying.has(item) && item.parent === grid) setPlace(item, {});
    items = grid.children;
    placeItems(grid);
  };
  const placeSoon = (): void => {
    if (!isDue) queueMicrotask(place);
    isDue = true;
  };
  const observer = new MutationObserver(place);
  observer.observe(grid.element, { childList: true, attributeFilter: ['style'], attributes: true });
  grid.signal.addEventListener('abort', () => observer.disconnect());
  return placeSoon;
}

function placeIfWrapped(item: View): void {
  let grid = item.parent;
  while (grid?.type === 'Wrapper') grid = grid.parent;
  if (grid === item.parent || grid?.type !== 'Grid') return;
  const placeSoon = watched.get(grid) ?? watch(grid);
  watched.set(grid, placeSoon);
  placeSoon();
}

export const GridItem: Component = {
  css: LAYERS_CSS,
  uses: ['rowStart', 'rowEnd', 'columnStart', 'columnEnd'],
  accepts: ['selectable'],
  mount: (view) => ({
    update: () => placeIfWrapped(view),
    // An item's place depends on those before it, so the first one places them all.
    placed() {
      const grid = view.parent;
      if (grid?.type !== 'Grid') placeIfWrapped(view);
      else if (grid.children.find(({ type }) => type === 'GridItem') === view) placeItems(grid);
    },
  }),
};
