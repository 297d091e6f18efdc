import { BusinessError, ErrorCode } from '../../core/base/errors.ts';

/** No window has room for more, and the limit ends a cycle. */
const MAX_COLUMNS = 16;

/** One choice of a cascade. `parent` is the place in the list of the choice that leads to it, or -1. */
export interface CascadeEntry {
  text: unknown;
  parent: number;
}

/** Replaces a `range` that is a tree with the list `cascade`, since a window is not sent deeply nested options. */
export function withFlatCascade(options: unknown): unknown {
  const { range, ...others } = Object(options);
  if (!Array.isArray(range) || !range.some((item) => Array.isArray(item?.children))) return options;
  const cascade: CascadeEntry[] = [];
  const add = (items: unknown[], parent: number, column: number): void => {
    if (column > MAX_COLUMNS) {
      const message = `A TextPicker's range has over ${MAX_COLUMNS} levels. Check that no item is among its own children.`;
      throw new BusinessError(ErrorCode.BadArgument, message);
    }
    for (const { text, children } of items.map(Object)) {
      const place = cascade.push({ text, parent }) - 1;
      if (Array.isArray(children)) add(children, place, column + 1);
    }
  };
  add(range, -1, 1);
  return { ...others, cascade };
}
