import { BusinessError, describe, ErrorCode, messageOf } from '../../base/errors.ts';
import { Graph } from '../../graph/graph.ts';
import { isRecordName, parsePropName } from '../../graph/record-names.ts';
import type { Definition } from '../../graph/wire.ts';
import type { Sequence } from '../../protocol/messages.ts';
import { FIRST_STAMP, type Stamp } from '../../protocol/stamp.ts';
import { isStamp } from '../../protocol/well-formed.ts';
import type { Fence } from './fence.ts';
import { LARGE_DATA_BYTES, LARGE_DATA_KEY, type LargeStorage, type LargeStorageLoader } from './large-storage.ts';
import {
  bytesOfRecord,
  FORMAT_KEY,
  FORMAT_VERSION,
  HEAD_KEY,
  type Head,
  isReadable,
  type ParsedRecord,
  parseHead,
  parseRecord,
  STAMP_KEY,
} from './stored-format.ts';

export interface Loaded {
  graph: Graph;
  head: Head;
  /** The sequence number at which each readable record was written. */
  writtenAt: Map<string, Sequence>;
  /** Whether nothing has been saved to the database since it was created or emptied. */
  isBlank: boolean;
  /** Undefined for a disk that is blank or cannot be read, which any state suits. */
  stamp?: Stamp;
  /** Set if the disk has much data. */
  large?: LargeStorage;
  /** Set if the disk could not be read at all. It may well hold data, so nothing may be written to it either. */
  failure?: BusinessError;
}

export async function load(fence: Fence, loadLarge: LargeStorageLoader): Promise<Loaded> {
  const loaded = nothingLoaded();
  let stored: Map<unknown, unknown>;
  let large: LargeStorage | undefined;
  try {
    stored = await fence.claimAndRead();
    if ([...stored.keys()].some((key) => LARGE_DATA_KEY.test(String(key)))) large = await loadLarge();
  } catch (cause) {
    return unopened(cause);
  }

  const version = stored.get(FORMAT_KEY);
  if (!isReadable(version)) {
    throw new BusinessError(
      ErrorCode.NewerFormat,
      `The saved data is in format ${describe(version)}, and this build reads format ${FORMAT_VERSION}. ` +
        'It has been left untouched. Load the newer build of the app.',
    );
  }

  const stamp = stored.has(STAMP_KEY) ? stored.get(STAMP_KEY) : FIRST_STAMP;
  if (!isStamp(stamp)) {
    // Guessing the version could migrate the data twice.
    const message = "The saved data's version cannot be read, so nothing is loaded or saved. To give it up, erase it.";
    return { ...loaded, failure: new BusinessError(ErrorCode.StorageFailed, message) };
  }

  // Whatever else is in the database is left alone.
  const names = large ? [] : [...stored.keys()].filter(isRecordName);
  let records = names.map((name): [string, ParsedRecord | undefined] => [name, parseRecord(name, stored.get(name))]);
  // A large record of format 1 is migrated if the code for that can be had. If not, it stays valid as it is.
  if (records.some(([, record]) => record && bytesOfRecord(record) > LARGE_DATA_BYTES))
    large = await loadLarge().catch(() => undefined);
  if (large) records = [...(await large.read(stored))];
  // Two records may hold copies of one object. The first definition wins, so the newest record goes first.
  records.sort(([, a], [, b]) => (b?.writtenAt ?? 0) - (a?.writtenAt ?? 0));
  for (const [name, record] of records) add(loaded, name, record);
  const head = parseHead(stored.get(HEAD_KEY));
  const isBlank = !stored.has(FORMAT_KEY) && !records.length;
  if (isBlank) head.blank ??= await fence.nameBlankDatabase();
  return { ...loaded, head, isBlank, large, stamp: isBlank ? undefined : stamp };
}

/** Stands for a disk that cannot be used for now. */
export function unopened(cause: unknown): Loaded {
  const message =
    `The saved data could not be opened (${messageOf(cause)}), so everything is kept in memory only. ` +
    'Allow this site to store data, or close a tab of it that has stopped responding. Saving then starts by itself.';
  return { ...nothingLoaded(), failure: new BusinessError(ErrorCode.StorageFailed, message) };
}

function nothingLoaded(): Loaded {
  return { graph: new Graph(), head: parseHead(undefined), writtenAt: new Map(), isBlank: false };
}

function add({ graph, writtenAt }: Loaded, name: string, record: ParsedRecord | undefined): void {
  const [value, ...objects] = record?.data ?? [undefined];
  if (!record || objects.some((definition) => contradicts(graph, definition))) {
    graph.put(graph.stores.damaged, name, true);
    return;
  }
  for (const segment of record.segments ?? []) graph.addSegment(segment);
  for (const definition of objects) graph.define(definition);
  const key = parsePropName(name);
  graph.put(key === undefined ? graph.stores.persistenceV2 : graph.stores.persistentStorage, key ?? name, value);
  writtenAt.set(name, record.writtenAt);
}

/** Whether the id already belongs to a root table, or to an object of another kind. */
function contradicts(graph: Graph, [id, kind]: Definition): boolean {
  const node = graph.nodes.get(id);
  return node !== undefined && (node.kind !== kind || graph.isRoot(node));
}
