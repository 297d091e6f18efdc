/** The part of `util` that pages use to make keys and to read raw files. */

import { identityOf } from '../../core/observe/registry.ts';

const hashes = new WeakMap<object, number>();
let lastHash = 0;

/** `crypto.randomUUID` does not exist on plain HTTP. */
export function generateRandomUUID(): string {
  const digits = crypto.getRandomValues(new Uint8Array(36));
  return 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, (place, index) =>
    (place === 'x' ? digits[index] % 16 : 8 + (digits[index] % 4)).toString(16),
  );
}

/** A number that is the object's own. */
export function getHash(object: object): number {
  const identity = identityOf(object) as object;
  if (!hashes.has(identity)) hashes.set(identity, ++lastHash);
  return hashes.get(identity) as number;
}

export class TextDecoder extends globalThis.TextDecoder {
  /** A byte-order mark is always dropped. Apps pass `ignoreBOM` to be rid of it, but on the web that would keep it. */
  static create(encoding?: string, { fatal = false } = {}): TextDecoder {
    return new TextDecoder(encoding, { fatal });
  }

  decodeToString(bytes: Uint8Array, options?: { stream?: boolean }): string {
    return this.decode(bytes, options);
  }

  decodeWithStream(bytes: Uint8Array, options?: { stream?: boolean }): string {
    return this.decode(bytes, options);
  }
}
