/** The bytes of an ArrayBuffer or a view of one; undefined for anything else. */
export function bytesOf(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return tagOf(value) === 'ArrayBuffer' ? new Uint8Array(value as ArrayBuffer) : undefined;
}

/** The platform's name for a value's type, which unlike `instanceof` holds across frames. */
export function tagOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice(8, -1);
}

/**
 * Copies binary data, which can be changed unobserved. Other opaque values are treated as immutable, and not copied.
 */
export function snapshotOf<T>(opaque: T): T {
  return bytesOf(opaque) ? structuredClone(opaque) : opaque;
}

export function bytesDiffer(a: unknown, b: unknown): boolean {
  const left = bytesOf(a);
  const right = bytesOf(b);
  if (!left || !right) return false;
  if (left.length !== right.length) return true;
  for (let index = 0; index < left.length; index++) if (left[index] !== right[index]) return true;
  return false;
}
