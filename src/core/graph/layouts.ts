import { hasValueKeys, KINDS, type Kind } from '../base/kinds.ts';
import type { Wire } from './wire.ts';

/** Past this, searching the names is slower than a Map. */
const MAX_FIELDS = 16;
const MAX_REMEMBERED = 256;

/**
 * The kind, class name and field names that objects of one type share. Without this, each object that arrives in a
 * message would keep its own copy of these strings.
 */
export interface Layout {
  readonly kind: Kind;
  readonly className: string;
  /** Undefined for a table that needs a Map. */
  readonly names: readonly Wire[] | undefined;
}

/** Keyed by the last field's name, which tells types apart better than the first. Contexts may share this cache. */
const recent = new Map<Wire, Layout>();

/** `contents` alternates keys and values. */
export function layoutOf(kind: Kind, className: string, contents: readonly Wire[]): Layout {
  const count = contents.length / 2;
  const last = contents.at(-2);
  const known = recent.get(last);
  const isLike = known?.kind === kind && known.className === className && known.names?.length === count;
  if (isLike && known.names?.every((name, index) => name === contents[2 * index])) return known;

  const isSmall = count <= MAX_FIELDS && !hasValueKeys(kind);
  const names = isSmall ? contents.filter((_, index) => index % 2 === 0) : [];
  const isPlain = isSmall && new Set(names).size === count;
  const layout = { kind: KINDS[KINDS.indexOf(kind)], className, names: isPlain ? names : undefined };
  if (recent.size >= MAX_REMEMBERED) recent.clear();
  if (isPlain) recent.set(last, layout);
  return layout;
}
