/**
 * Moves the bytes of a base's segments out of its parts, and into one Blob. Chromium compresses a large row into a file,
 * and takes three times as long to read that back as it does a Blob, which delays every start.
 */

import { tagOf } from '../../../base/bytes.ts';
import { ignore } from '../../../base/waiting.ts';
import type { Segment } from '../../../graph/segments.ts';
import { isCount } from '../../../protocol/well-formed.ts';
import type { Row } from '../stored-format.ts';
import { type Item, isPacked } from './contents.ts';
import { rowKey } from './large-record.ts';

/** For fewer bytes, a further file is not worth it. */
const MIN_BLOB_BYTES = 1_000_000;
const BLOB_ROW = rowKey('bytes', 0, '');

/** Adds a row with the Blob. In the parts that are returned, each segment's bytes are replaced by their length. */
export function withBlobRow(name: string, parts: Row[]): Row[] {
  const buffers = parts.flatMap(([, items]) => (items as Item[]).filter(isPacked).map((segment) => segment[3]));
  if (buffers.reduce((sum, { byteLength }) => sum + byteLength, 0) < MIN_BLOB_BYTES) return parts;
  const withLength = (item: Item): unknown => (isPacked(item) ? [item[0], item[1], item[2], item[3].byteLength] : item);
  return [
    ...parts.map(([key, items]): Row => [key, (items as Item[]).map(withLength)]),
    [BLOB_ROW + name, new Blob(buffers)],
  ];
}

/** Undoes `withBlobRow` in `rows`. If a Blob is missing or wrong, its record later fails its checks as damaged. */
export async function fillFromBlobRows(rows: Map<unknown, unknown>): Promise<void> {
  const blobRows = [...rows].filter(([key, row]) => String(key).startsWith(BLOB_ROW) && tagOf(row) === 'Blob');
  const fill = async ([key, blob]: [unknown, unknown]): Promise<void> => {
    const bytes = await (blob as Blob).arrayBuffer().catch(ignore);
    if (bytes) fillParts(String(key).slice(BLOB_ROW.length), bytes, rows);
  };
  await Promise.all(blobRows.map(fill));
}

function fillParts(name: string, bytes: ArrayBuffer, rows: Map<unknown, unknown>): void {
  let offset = 0;
  for (let index = 0; Array.isArray(rows.get(rowKey('part', index, name))); index++) {
    for (const item of rows.get(rowKey('part', index, name)) as unknown[]) {
      const length: unknown = Array.isArray(item) && item.length === 4 && item[3];
      if (!isCount(length)) continue;
      (item as Segment)[3] = bytes.slice(offset, offset + length);
      offset += length;
    }
  }
}
