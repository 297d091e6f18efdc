import { BusinessError, describe, ErrorCode, messageOf } from '../errors.ts';
import { Graph } from '../model/graph.ts';
import { parseRecordName } from '../model/v2-keys.ts';
import {
  appKeyOf,
  type Disk,
  FORMAT_KEY,
  FORMAT_VERSION,
  isRecord,
  isV2Record,
  type StoredRecord,
} from './stored-format.ts';

export interface Loaded {
  graph: Graph;
  /** The disk's keys whose records cannot be understood. */
  damaged: Set<string>;
  /** Set if the disk could not be read at all. That is not an empty disk, so it must not be written either. */
  failure?: BusinessError;
}

export async function load(disk: Disk): Promise<Loaded> {
  const graph = new Graph();
  const damaged = new Set<string>();
  let stored: Map<unknown, unknown>;
  try {
    stored = new Map(await disk.readAll());
  } catch (cause) {
    const message =
      `The saved data could not be opened (${messageOf(cause)}), so this run keeps everything in memory only. ` +
      'Allow this site to store data, then close its tabs and open it again.';
    return { graph, damaged, failure: new BusinessError(ErrorCode.StorageFailed, message) };
  }

  const version = stored.get(FORMAT_KEY) ?? FORMAT_VERSION;
  if (version !== FORMAT_VERSION) {
    throw new BusinessError(
      ErrorCode.NewerFormat,
      `The saved data is in format ${describe(version)}, and this build reads format ${FORMAT_VERSION}. ` +
        'It has been left untouched. Load the newer build of the app.',
    );
  }

  for (const [diskKey, record] of stored) {
    const key = appKeyOf(diskKey);
    const isV2 = parseRecordName(diskKey) !== undefined;
    // Whatever else is in the database is left alone.
    if (key === undefined && !isV2) continue;
    const name = diskKey as string;
    if (isRecord(record) && !claimsRoot(graph, record) && (!isV2 || isV2Record(record))) {
      const [value, ...objects] = record;
      for (const definition of objects) graph.define(definition);
      graph.put(isV2 ? graph.records : graph.saved, key ?? name, value);
    } else {
      damaged.add(name);
      if (isV2) graph.put(graph.damaged, name, true);
    }
  }
  return { graph, damaged };
}

/** An object with the id of one of the graph's own tables would make that table a value. */
function claimsRoot({ roots }: Graph, [, ...objects]: StoredRecord): boolean {
  return objects.some(([id]) => roots.some((root) => root.id === id));
}
