/** How an export holds the values that the platform clones whole: binary data, RegExps, boxed primitives and keys. */

import { tagOf } from '../../base/bytes.ts';
import { describe, ErrorCode } from '../../base/errors.ts';
import { asInteger, asList, asObject, asString, type Json, primitiveFromJson, primitiveToJson } from './json-values.ts';
import { demand, refusal } from './refusals.ts';

/** A multiple of three, so that only the last line of a value has padding. */
const BYTES_PER_LINE = 3 * 2 ** 16;
/** Few enough to be the arguments of one call. */
const BYTES_PER_CALL = 8192;
/** The only globals that a file can name. */
const VIEW = /^(DataView|((Ui|I)nt(8|16|32)|Uint8Clamped|Float(16|32|64)|Big(Ui|I)nt64)Array)$/;
const BOXED = /^(Boolean|Number|String|BigInt)$/;

type ViewType = { new (buffer: ArrayBuffer, offset: number, length: number): object; BYTES_PER_ELEMENT?: number };
export type Bytes = Uint8Array<ArrayBuffer>;

export function isBinaryKind(kind: string): boolean {
  return VIEW.test(kind) || /^(ArrayBuffer|Blob|File)$/.test(kind);
}

/** The fields of the value's line. Throws if it has no form outside this browser. */
export async function opaqueToJson(value: object): Promise<Json> {
  const kind = tagOf(value);
  if (ArrayBuffer.isView(value)) return { kind, byteOffset: value.byteOffset, byteLength: value.byteLength };
  if (BOXED.test(kind)) return { kind, value: primitiveToJson(value.valueOf()) };
  const { type, name, lastModified, source, flags } = value as File & RegExp;
  switch (kind) {
    case 'ArrayBuffer':
      return { kind };
    case 'Blob':
      return { kind, type };
    case 'File':
      return { kind, type, name, lastModified };
    case 'RegExp':
      return { kind, source, flags };
    case 'CryptoKey':
      return { kind, ...(await keyToJson(value as CryptoKey)) };
    default:
      throw new Error(`it is a ${kind}, which works only in this browser`);
  }
}

/** The value's bytes in Base64, a line's worth at a time. For a view they are those of its whole buffer. */
export async function* base64Of(value: object): AsyncGenerator<string> {
  const data = (ArrayBuffer.isView(value) ? value.buffer : value) as ArrayBuffer | Blob;
  const isBlob = 'size' in data;
  for (let at = 0; at < (isBlob ? data.size : data.byteLength); at += BYTES_PER_LINE) {
    const end = at + BYTES_PER_LINE;
    const bytes = new Uint8Array(isBlob ? await data.slice(at, end).arrayBuffer() : data.slice(at, end));
    let text = '';
    for (let start = 0; start < bytes.length; start += BYTES_PER_CALL) {
      text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(start, start + BYTES_PER_CALL));
    }
    yield btoa(text);
  }
}

export function fromBase64(base64: string): Bytes {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = text.charCodeAt(index);
  return bytes;
}

export async function opaqueFromJson(kind: string, json: Json, pieces: Bytes[]): Promise<object> {
  if (VIEW.test(kind)) return viewFromJson(kind, json, joined(pieces));
  if (BOXED.test(kind)) {
    const boxed: object = Object(primitiveFromJson(json.value));
    demand(tagOf(boxed) === kind, `"value" is not a ${kind}`);
    return boxed;
  }
  switch (kind) {
    case 'ArrayBuffer':
      return joined(pieces);
    case 'Blob':
      return new Blob(pieces, { type: asString(json.type, '"type"') });
    case 'File': {
      const [type, lastModified] = [asString(json.type, '"type"'), asInteger(json.lastModified, '"lastModified"')];
      return new File(pieces, asString(json.name, '"name"'), { type, lastModified });
    }
    case 'RegExp':
      return new RegExp(asString(json.source, '"source"'), asString(json.flags, '"flags"'));
    default:
      demand(kind === 'CryptoKey', `${describe(kind)} is not a kind of object`);
      return keyFromJson(json);
  }
}

function joined(pieces: Bytes[]): ArrayBuffer {
  const all = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const piece of pieces) {
    all.set(piece, at);
    at += piece.length;
  }
  return all.buffer;
}

function viewFromJson(kind: string, { byteOffset, byteLength }: Json, buffer: ArrayBuffer): object {
  const View: ViewType | undefined = Reflect.get(globalThis, kind);
  if (!View) throw unsupported(kind, 'Use a newer browser.');
  const length = asInteger(byteLength, '"byteLength"') / (View.BYTES_PER_ELEMENT ?? 1);
  return new View(buffer, asInteger(byteOffset, '"byteOffset"'), asInteger(length, 'the number of items'));
}

async function keyToJson(key: CryptoKey): Promise<Json> {
  demand(key.extractable, 'it is a CryptoKey that is not extractable');
  const { name, hash, namedCurve } = key.algorithm as RsaHashedKeyAlgorithm & EcKeyAlgorithm;
  const jwk = await crypto.subtle.exportKey('jwk', key);
  return { algorithm: { name, hash: hash?.name, namedCurve }, usages: key.usages, jwk };
}

function keyFromJson({ jwk, algorithm, usages }: Json): Promise<CryptoKey> {
  if (!globalThis.crypto?.subtle) throw unsupported('CryptoKey', 'Open the app over HTTPS.');
  const parameters = asObject(algorithm, '"algorithm"') as unknown as Algorithm;
  return crypto.subtle.importKey('jwk', asObject(jwk, '"jwk"'), parameters, true, asList(usages, '"usages"') as []);
}

function unsupported(kind: string, remedy: string): Error {
  return refusal(`The file holds a ${kind}, which this page cannot make`, remedy, ErrorCode.UnsupportedBrowser);
}
