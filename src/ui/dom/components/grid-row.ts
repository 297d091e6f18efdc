import { BreakpointsReference, GridRowDirection } from '../../containers/enums.ts';
import { type Component, elementsOf, unwrap, type View } from '../component.ts';
import { placeChildren } from '../place-children.ts';
import { ITEM_ALIGN } from '../shared/alignment.ts';
import { BREAKPOINTS, breakpointAt, type Cell, cellAfter, nearestValue, valueAt } from '../shared/breakpoints.ts';
import { contentWidth, followSize, windowContentOf } from '../shared/widths.ts';
import { isRecord, length, number, options, pick } from '../values.ts';

const DEFAULT_COLUMNS = 12;

function count(value: unknown, fallback: number): number {
  const given = number(value) ?? -1;
  return given < 0 ? fallback : Math.floor(given);
}

function claimOf(child: View, breakpoint: number): { child: View; span: number; offset: number; order: number } {
  const column = unwrap(child);
  const given = options(column.get('args'));
  return {
    child,
    span: count(nearestValue(column.get('span') ?? given.span, breakpoint), 1),
    offset: count(valueAt(column.get('gridColOffset') ?? given.offset, breakpoint), 0),
    order: count(valueAt(column.get('order') ?? given.order, breakpoint), 0),
  };
}

function placeColumns(view: View, breakpoint: number): void {
  const { gutter, direction, columns: givenColumns } = options(view.get('args'));
  const columns = count(nearestValue(givenColumns, breakpoint), 0) || DEFAULT_COLUMNS;
  const { x, y } = isRecord(gutter) && !('value' in gutter) ? gutter : { x: gutter, y: gutter };
  const claims = view.children.map((child) => claimOf(child, breakpoint)).sort((a, b) => a.order - b.order);
  let end: Cell = { row: 0, column: 0 };
  for (const { child, offset, span: wanted } of claims) {
    const span = Math.min(wanted, columns);
    child.element.toggleAttribute('data-no-span', !span);
    if (!span) continue;
    const { row, column } = cellAfter(end, offset, span, columns);
    const first = direction === GridRowDirection.RowReverse ? columns - column - span : column;
    child.element.style.gridArea = `${row + 1} / ${first + 1} / auto / span ${span}`;
    end = { row, column: column + span };
  }
  Object.assign(view.element.style, {
    gridTemplateColumns: `repeat(${columns}, minmax(0, 1fr))`,
    // In a GridRow with a height, the last row gets no more than the others leave.
    gridTemplateRows: `${'max-content '.repeat(end.row)}minmax(0, max-content)`,
    gap: [y, x].map((each) => length(valueAt(each, breakpoint)) ?? '0px').join(' '),
  });
  // In the order in which they show, which the keyboard then follows.
  placeChildren(view.element, elementsOf(claims.map(({ child }) => child)));
}

export const GridRow: Component = {
  css: `
    display: grid; align-content: start; align-items: start;
    .ark-Row > & { flex-shrink: 1; }
    & > .ark { --ark-height: var(--ark-room); min-width: 0; }
    &[data-tall] > .ark, &[data-tall] > .ark > .ark:not([data-tall='fixed']) { max-height: 100%; }
    & > .ark-Wrapper { justify-items: stretch; }
    & > .ark[data-no-span] { display: none; }`,
  optionNames: ['columns', 'gutter', 'breakpoints', 'direction'],
  args: () => ({ width: '100cqw' }),
  styles: { alignItems: (alignment) => ({ 'align-items': pick(ITEM_ALIGN, alignment) }) },
  uses: ['onBreakpointChange'],
  mount(view) {
    const { element } = view;
    let breakpoint: number | undefined;
    const measureSoon = followSize(view, () => {
      const { value, reference } = options(options(view.get('args')).breakpoints);
      const isOwn = reference === BreakpointsReference.ComponentSize;
      const width = isOwn ? contentWidth(element) : windowContentOf(element)?.clientWidth;
      // One that is not displayed has no width, and keeps its breakpoint.
      if (!width || breakpointAt(width, value) === breakpoint) return;
      breakpoint = breakpointAt(width, value);
      placeColumns(view, breakpoint);
      view.emit('onBreakpointChange', BREAKPOINTS[breakpoint]);
    });
    return {
      update: measureSoon,
      arrange: () => placeColumns(view, breakpoint ?? 0),
    };
  },
};
