/** The CRC-32 of zip and PNG. Most languages can compute it, and unlike `crypto.subtle` it works on any page. */
export class Crc32 {
  readonly #table = Int32Array.from({ length: 256 }, (_, byte) => {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = crc & 1 ? 0xedb88320 ^ (crc >>> 1) : crc >>> 1;
    return crc;
  });
  #state = -1;

  add(bytes: Uint8Array): void {
    const table = this.#table;
    let crc = this.#state;
    for (let index = 0; index < bytes.length; index++) crc = table[(crc ^ bytes[index]) & 255] ^ (crc >>> 8);
    this.#state = crc;
  }

  /** Eight hexadecimal digits, for all the bytes so far. */
  get digest(): string {
    return (~this.#state >>> 0).toString(16).padStart(8, '0');
  }
}
