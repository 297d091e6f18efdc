/**
 * A worker's own encoders and compressors are asynchronous, and `toDataURL` has to answer at once. This compresses only
 * runs of one colour, which is what drawings mostly have.
 */

const SIGNATURE = [0x89, 0x50, 0x4e, 0x47, 0x0d, 0x0a, 0x1a, 0x0a];
const EIGHT_BIT_RGBA = [8, 6, 0, 0, 0];
/** The filter that stores each byte as its difference from the pixel to its left. */
const SUB_FILTER = 1;
const ZLIB_HEADER = [0x78, 0x01];
const SHORTEST_RUN = 3;
const LONGEST_RUN = 257;

export function dataUrlOf({ width, height, data }: ImageData): string {
  const stride = width * 4;
  const rows = new Uint8Array((stride + 1) * height);
  for (let y = 0, at = 0; y < height; y++) {
    rows[at++] = SUB_FILTER;
    for (let x = 0, from = y * stride; x < stride; x++, from++) rows[at++] = data[from] - (x < 4 ? 0 : data[from - 4]);
  }
  const file = SIGNATURE.concat(
    chunk('IHDR', [...bigEndian(width), ...bigEndian(height), ...EIGHT_BIT_RGBA]),
    chunk('IDAT', ZLIB_HEADER.concat(deflate(rows), bigEndian(adler32(rows)))),
    chunk('IEND', []),
  );
  return `data:image/png;base64,${btoa(file.map((byte) => String.fromCharCode(byte)).join(''))}`;
}

function bigEndian(value: number): number[] {
  return [24, 16, 8, 0].map((shift) => (value >>> shift) & 0xff);
}

function chunk(type: string, content: number[]): number[] {
  const body = Array.from(type, (letter) => letter.charCodeAt(0)).concat(content);
  let crc = ~0;
  for (const byte of body) {
    crc ^= byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >>> 1) ^ (crc & 1 ? 0xedb88320 : 0);
  }
  return bigEndian(content.length).concat(body, bigEndian(~crc));
}

function adler32(bytes: Uint8Array): number {
  let [low, high] = [1, 0];
  for (const byte of bytes) {
    low = (low + byte) % 65521;
    high = (high + low) % 65521;
  }
  return (high << 16) | low;
}

/** One block with the fixed codes of RFC 1951, section 3.2.6. */
function deflate(bytes: Uint8Array): number[] {
  const output: number[] = [];
  let bitCount = 0;
  const writeBit = (bit: number): void => {
    output[bitCount >> 3] |= (bit & 1) << (bitCount++ & 7);
  };
  const writeNumber = (value: number, bits: number): void => {
    for (let bit = 0; bit < bits; bit++) writeBit(value >> bit);
  };
  const writeSymbol = (symbol: number): void => {
    const [offset, bits] = symbol < 144 ? [48, 8] : symbol < 256 ? [256, 9] : symbol < 280 ? [-256, 7] : [-88, 8];
    for (let bit = bits - 1; bit >= 0; bit--) writeBit((symbol + offset) >> bit);
  };
  // The last block, of type 1.
  writeNumber(0b011, 3);
  for (let at = 0; at < bytes.length; ) {
    let run = 0;
    while (run < LONGEST_RUN && at + run < bytes.length && bytes[at + run] === bytes[at - 1]) run++;
    if (run < SHORTEST_RUN) {
      writeSymbol(bytes[at++]);
      continue;
    }
    const extraBits = Math.max(29 - Math.clz32(run - SHORTEST_RUN), 0);
    writeSymbol(257 + 4 * extraBits + ((run - SHORTEST_RUN) >> extraBits));
    writeNumber(run - SHORTEST_RUN, extraBits);
    // The distance 1.
    writeNumber(0, 5);
    at += run;
  }
  writeSymbol(256);
  return output;
}
