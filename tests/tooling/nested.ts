export const nested = (open: string, inside: string, close: string, count: number) =>
  open.repeat(count) + inside + close.repeat(count);
