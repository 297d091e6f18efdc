import { isUtf8 } from 'node:buffer';
import { readFileSync } from 'node:fs';
import { SourceError } from './source-error.ts';

const FILE_FAULTS: Record<string, string> = {
  ENOENT: 'The file does not exist.',
  ENOTDIR: 'The file does not exist.',
  EISDIR: 'This is a folder, where a file is needed.',
  EACCES: 'The file may not be read. Check its permissions.',
};
const REMEDY = 'Save it as UTF-8 (in DevEco Studio: File > File Properties > File Encoding).';

/** The everyday letters of the alphabets that UTF-8 writes in two bytes. */
const ALPHABETS = [
  /^([\u00a0-\u013e\u0141-\u017f\u01a0-\u01dc\u0218-\u021b\u0259]|[\u0300-\u0323])+$/, // Latin
  /^[\u00a0-\u00bb\u0386-\u03ce]+$/, // Greek
  /^[\u00a0-\u00bb\u0400-\u045f]+$/, // Cyrillic
  /^[\u0531-\u0587]+$/, // Armenian
  /^[\u05d0-\u05ea]+$/, // Hebrew
  /^[\u0600-\u06ff]+$/, // Arabic
];

/**
 * The text of one of the user's files, without a byte-order mark. It reads UTF-8 and UTF-16. Code pages such as GBK
 * are refused, because nothing in a file tells one from another.
 */
export function readText(file: string): string {
  const bytes = readBytes(file);
  const encoding = encodingOf(bytes);
  if (encoding === 'utf-32') throw new SourceError({ file }, `The file is UTF-32, or is not text. ${REMEDY}`);
  if (encoding === 'utf-8') refuseCodePage(file, bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    throw new SourceError({ file }, `The file is damaged UTF-16, or is not text. ${REMEDY}`);
  }
}

function readBytes(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    const { code = '', message } = error as NodeJS.ErrnoException;
    throw new SourceError({ file }, FILE_FAULTS[code] ?? message);
  }
}

/** Source and JSON start with ASCII, so without a byte-order mark the zero bytes at the start tell. */
function encodingOf(bytes: Buffer): 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32' {
  const start = bytes.toString('hex', 0, 4);
  if (/^(0000|....0000)/.test(start)) return 'utf-32';
  if (/^(fffe|..00)/.test(start)) return 'utf-16le';
  return /^(feff|00)/.test(start) ? 'utf-16be' : 'utf-8';
}

function refuseCodePage(file: string, bytes: Buffer): void {
  const isValid = isUtf8(bytes);
  if (isValid && !isGbkInDisguise(bytes)) return;
  const lines = bytes.toString('latin1').split(/\r\n?|\n/);
  const isAtFault = isValid ? isGbkInDisguise : isNotUtf8;
  const index = lines.findIndex((line) => isAtFault(Buffer.from(line, 'latin1')));
  const cause = isValid
    ? `The file looks like GBK. ${REMEDY} If it is UTF-8 already, add a byte-order mark.`
    : `The file is not UTF-8. It may be GBK, or another code page such as Windows-1252. ${REMEDY}`;
  throw new SourceError({ file, line: index + 1 }, cause);
}

function isNotUtf8(bytes: Buffer): boolean {
  return !isUtf8(bytes);
}

/** Some Chinese words in GBK are valid UTF-8 too, where they spell nonsense: 学习 reads as "ѧϰ". */
function isGbkInDisguise(bytes: Buffer): boolean {
  if (/[\x80-\xa0\xe0-\xff]/.test(bytes.toString('latin1'))) return false;
  const words = bytes.toString().match(/[\u0080-\u07ff]{2,}/g) ?? [];
  return words.some((word) => !ALPHABETS.some((alphabet) => alphabet.test(word)));
}
