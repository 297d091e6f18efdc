/** Reads and writes a Blob as lines of text, a piece at a time, so that a large file is never one string. */

import { ErrorCode, messageOf } from '../../base/errors.ts';
import { Crc32 } from './crc32.ts';
import { refusal } from './refusals.ts';

const PIECE_SIZE = 2 ** 20;
/** Just under the longest string that every engine can make. */
export const MAX_LINE_LENGTH = 500_000_000;

export class LineWriter {
  readonly #pieces: Blob[] = [];
  readonly #checksum = new Crc32();
  #lines: string[] = [];
  #length = 0;

  /** Of all the lines so far. */
  get checksum(): string {
    this.#flush();
    return this.#checksum.digest;
  }

  add(line: string): void {
    this.#lines.push(line);
    this.#length += line.length;
    if (this.#length >= PIECE_SIZE) this.#flush();
  }

  toBlob(type: string): Blob {
    this.#flush();
    return new Blob(this.#pieces, { type });
  }

  #flush(): void {
    const bytes = bytesOfLines(this.#lines);
    this.#checksum.add(bytes);
    this.#pieces.push(new Blob([bytes]));
    this.#lines = [];
    this.#length = 0;
  }
}

/** The lines in UTF-8, each with a line feed after it. */
export function bytesOfLines(lines: string[]): Uint8Array<ArrayBuffer> {
  return new TextEncoder().encode([...lines, ''].join('\n'));
}

/**
 * Gives the file's text in pieces. A byte order mark is dropped, and may choose UTF-16, as some Windows editors do.
 */
export async function* textOf(file: Blob, pieceSize = PIECE_SIZE): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  for (let at = 0; at < file.size; at += pieceSize) {
    const bytes = await bytesIn(file.slice(at, at + pieceSize));
    const mark = (bytes[0] << 8) | bytes[1];
    decoder ??= new TextDecoder(mark === 0xfffe ? 'utf-16le' : mark === 0xfeff ? 'utf-16be' : 'utf-8');
    yield decoder.decode(bytes, { stream: at + pieceSize < file.size });
  }
}

/** Gives the file's lines, many at a time. Any kind of line break will do, and white space at a line's ends is cut. */
export async function* linesOf(file: Blob): AsyncGenerator<string[]> {
  let unfinished = '';
  let endedInReturn = false;
  for await (const text of textOf(file)) {
    // A CRLF that two pieces share is one line break.
    const lines: string[] = (endedInReturn && text[0] === '\n' ? text.slice(1) : text).split(/\r\n?|\n/);
    endedInReturn = text.endsWith('\r');
    if (unfinished.length + lines[0].length > MAX_LINE_LENGTH) {
      const problem = `The file has a line of more than ${MAX_LINE_LENGTH} characters, which is the limit`;
      throw refusal(problem, 'Export the data again.', ErrorCode.OverLimit);
    }
    lines[0] = unfinished + lines[0];
    unfinished = lines.pop() as string;
    yield lines.map((line) => line.trim());
  }
  yield [unfinished.trim()];
}

async function bytesIn(piece: Blob): Promise<Uint8Array> {
  try {
    return new Uint8Array(await piece.arrayBuffer());
  } catch (cause) {
    throw refusal(`The file cannot be read (${messageOf(cause)})`, 'It may have been moved. Choose it again.');
  }
}
