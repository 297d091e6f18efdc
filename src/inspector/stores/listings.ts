/** Each store's keys, and what can be said of them. */

import type { AppStatus } from '../../core/app/types.ts';
import { ABSENT, type Absent } from '../../core/base/identity.ts';
import { keyPath } from '../../core/base/paths.ts';
import type { Graph } from '../../core/graph/graph.ts';
import { subscribersOf } from '../../core/graph/key-operations.ts';
import { Table } from '../../core/graph/nodes.ts';
import {
  decodeConnection,
  parsePropName,
  parseRecordName,
  propName,
  RECORD_VALUE,
} from '../../core/graph/record-names.ts';
import type { Wire } from '../../core/graph/wire.ts';
import type { Place } from './place.ts';

export const SAVING = {
  'memory only': 'Lasts while any tab of the app is open.',
  'memory only, other value on disk': 'The disk has a value for this key, which persistProp has not been asked for.',
  persisted: 'The hub writes it to disk as it changes. Only saved() confirms a write.',
  'on disk, not opened': 'Loaded from disk. Nothing has opened it in this run.',
  damaged: 'Its record cannot be read and is kept as it is, so this key is not being saved.',
  'storage unavailable': 'IndexedDB cannot be read, so nothing is being saved.',
};
type Saving = keyof typeof SAVING;

export interface KeyFacts {
  value: Wire | Absent;
  /** Unset for what is not open, and so cannot be edited. */
  place?: Place;
  saving: Saving;
  /** Ids of contexts. */
  subscribers?: string[];
  /** Such as its area. */
  remark?: string;
}

export interface Listing {
  name: string;
  isShownEmpty: boolean;
  keys: string[];
  labelOf(key: string): string;
  factsOf(key: string): KeyFacts;
}

type Storage = AppStatus['storage'];

export function listStores(graph: Graph, storage: Storage): Listing[] {
  return [
    appStorage(graph, storage),
    unopenedProps(graph, storage),
    appStorageV2(graph),
    persistenceV2(graph, storage),
  ];
}

function appStorage(graph: Graph, storage: Storage): Listing {
  const savingOf = (key: string): Saving => {
    if (graph.isPersisted(key)) return obstacle(graph, storage, propName(key)) ?? 'persisted';
    return graph.stores.persistentStorage.has(key) && storage === 'disk'
      ? 'memory only, other value on disk'
      : 'memory only';
  };
  return {
    name: 'AppStorage',
    isShownEmpty: true,
    keys: keysOf(graph.stores.appStorage),
    labelOf: String,
    factsOf: (key) => ({
      value: graph.stores.appStorage.get(key),
      place: { holder: graph.stores.appStorage.id, key, path: keyPath('AppStorage', key) },
      saving: savingOf(key),
      subscribers: subscribersOf(graph, key),
      remark: graph.stores.environment.opened.has(key) ? 'Environment' : undefined,
    }),
  };
}

/** The keys that are open are AppStorage's. */
function unopenedProps(graph: Graph, storage: Storage): Listing {
  const damaged = keysOf(graph.stores.damaged).flatMap((name) => parsePropName(name) ?? []);
  return {
    name: 'PersistentStorage',
    isShownEmpty: false,
    keys: [
      ...keysOf(graph.stores.persistentStorage),
      ...damaged.filter((key) => !graph.isPersisted(key) && !graph.stores.persistentStorage.has(key)),
    ],
    labelOf: String,
    factsOf: (key) => ({
      value: graph.stores.persistentStorage.get(key),
      saving: obstacle(graph, storage, propName(key)) ?? 'on disk, not opened',
    }),
  };
}

function appStorageV2({ stores: { appStorageV2: objects } }: Graph): Listing {
  return {
    name: 'AppStorageV2',
    isShownEmpty: true,
    keys: keysOf(objects),
    labelOf: String,
    factsOf: (key) => ({
      value: objects.get(key),
      place: { holder: objects.id, key, path: keyPath('AppStorageV2', key), isFixed: true },
      saving: 'memory only',
    }),
  };
}

function persistenceV2(graph: Graph, storage: Storage): Listing {
  const records = graph.stores.persistenceV2;
  const damaged = keysOf(graph.stores.damaged).filter((name) => parseRecordName(name) && !records.has(name));
  return {
    name: 'PersistenceV2',
    isShownEmpty: true,
    keys: [...keysOf(records), ...damaged],
    labelOf: (name) => parseRecordName(name)?.key ?? name,
    factsOf(name) {
      const { area, key = name } = parseRecordName(name) ?? {};
      const [record, connection] = [graph.nodeOf(records.get(name)), records.opened.get(key)];
      const isOpen = connection !== ABSENT && decodeConnection(connection as string).area === area;
      const path = keyPath('PersistenceV2', key);
      const holder: Place = { holder: records.id, key: name, path };
      return {
        value: record instanceof Table ? record.get(RECORD_VALUE) : ABSENT,
        place: isOpen ? { holder, key: RECORD_VALUE, path, isFixed: true } : undefined,
        saving: obstacle(graph, storage, name) ?? (isOpen ? 'persisted' : 'on disk, not opened'),
        remark: area === 'module' ? undefined : `area ${area?.toUpperCase()}`,
      };
    },
  };
}

function obstacle(graph: Graph, storage: Storage, name: string): Saving | undefined {
  if (storage === 'memory') return 'storage unavailable';
  return graph.stores.damaged.has(name) ? 'damaged' : undefined;
}

function keysOf({ entries }: Table): string[] {
  return [...entries.keys()] as string[];
}
