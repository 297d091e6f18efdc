/** The kinds of object that can be shared, and how their contents are laid out as one flat list. */

export const KINDS = ['object', 'error', 'array', 'map', 'set', 'date', 'opaque', 'function'] as const;
export type Kind = (typeof KINDS)[number];

/** An object's id, which is also how other values refer to it. */
export type Id = string;

/**
 * The first character of every id. A string value that starts with it is escaped by doubling it. The character is `§`,
 * which a page that is not UTF-8 would misread as a literal. Minifiers turn an escape sequence, or a call of
 * `fromCodePoint`, back into the literal, but leave `JSON.parse` alone.
 */
export const ID_MARK: string = /* @__PURE__ */ JSON.parse('"\\u00a7"');

/** Map keys and Set members are values; the keys of every other kind are plain names. */
export function hasValueKeys(kind: Kind): boolean {
  return kind === 'map' || kind === 'set';
}

/** Whether that place in an object's contents holds a value, rather than a name or an opaque payload. */
export function holdsValue(kind: Kind, index: number): boolean {
  return kind === 'array' || hasValueKeys(kind) || (index % 2 === 1 && kind !== 'opaque');
}

export function mapValues<From, To>(kind: Kind, contents: readonly From[], convert: (value: From) => To): To[] {
  return contents.map((item, index) => (holdsValue(kind, index) ? convert(item) : (item as unknown as To)));
}
