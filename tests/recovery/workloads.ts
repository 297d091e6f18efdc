/** What the contexts of a trial store. The author starts each list with `first`, and later writes `second` to it. */

import { AppStorage, AppStorageV2, PersistenceV2, PersistentStorage, saved, transaction } from 'arkstage';
import { BALLAST } from '../support/large-data.ts';

interface List {
  /** As an error names it. */
  key: string;
  /** Gives the list, and creates it as an empty default if the app has none. */
  open(): string[];
  /** Set if the list is persisted. */
  record?: string;
  /** Set if the author creates it only with its second write. */
  isNew?: boolean;
}

export interface Workload {
  lists: List[];
  /** Makes the author's second write, and resolves once that is saved. */
  write(): Promise<unknown>;
  /** What each newcomer does once it has joined. */
  arrive(): Promise<unknown> | unknown;
  /** Set if the first hub saves every record in one row, as format 1 does, and leaves the migration to later hubs. */
  startsInFormat1?: boolean;
  // These two aim the search at what is particular to the workload, which keeps it within minutes.
  /** The contexts that can stand still at each step of joining a hub. Any other joins in one move. */
  pausesWhileJoining: ('author' | 'witness')[];
  /** How many hubs may die before the author writes. */
  writesUpToDeath: number;
}

const inAppStorage = (key: string): List => ({ key, open: () => AppStorage.setAndRef(key, []).get() });

const inAppStorageV2 = (key: string): List => ({
  key,
  open: () => AppStorageV2.connect(Object, key, () => ({ items: [] })).items,
});

const inPersistentStorage = (key: string): List => ({
  key,
  record: `prop:${key}`,
  open: () => PersistentStorage.persistProp(key, []) ?? AppStorage.get(key),
});

const inPersistenceV2 = (key: string): List => ({
  key,
  record: `v2:module:${key}`,
  open: () => PersistenceV2.connect(Array, key, () => []),
});

const withBallast = (key: string): List => ({
  key,
  record: `prop:${key}`,
  open: () =>
    (
      PersistentStorage.persistProp(key, { items: [], ballast: BALLAST, spare: `${BALLAST}-${BALLAST}` }) ??
      AppStorage.get(key)
    ).items,
});

function pushTo(lists: List[]) {
  for (const { key, open, record } of lists) {
    open().push('second');
    if (record?.startsWith('v2:')) PersistenceV2.save(key);
  }
}

/** Moves the disk on, so that it is ahead of the contexts that are late. */
function saveAnotherKey() {
  PersistentStorage.persistProp('visits', 0);
  AppStorage.set('visits', AppStorage.get('visits') + 1);
  return saved();
}

const openAll = (lists: List[]) => lists.map(({ open }) => open());

const [plain, ...declared] = [inAppStorage('plain'), inAppStorage('cart'), inAppStorageV2('board')];
const created = [inPersistentStorage('draft'), inPersistenceV2('note')].map((list) => ({ ...list, isNew: true }));
const mixed = [inAppStorage('passing'), inPersistentStorage('kept')];
const large = [withBallast('large')];

export const WORKLOADS: Record<string, Workload> = {
  'pushes to unpersisted keys, for two of which each newcomer has a default': {
    lists: [plain, ...declared],
    write: async () => pushTo([plain, ...declared]),
    arrive: () => openAll(declared),
    pausesWhileJoining: ['author', 'witness'],
    writesUpToDeath: 1,
  },
  'new persisted keys and saved(), while each newcomer saves another key': {
    lists: created,
    write: () => pushTo(created) ?? saved(),
    arrive: saveAnotherKey,
    pausesWhileJoining: ['witness'],
    writesUpToDeath: 0,
  },
  'a transaction on a persisted and an unpersisted key, and then saved()': {
    lists: mixed,
    write: () => transaction(() => pushTo(mixed)).then(saved),
    arrive: () => openAll(mixed) && saveAnotherKey(),
    pausesWhileJoining: ['author'],
    writesUpToDeath: 0,
  },
  'a change to a large record that is appended to its log, and leaves it due for compaction': {
    lists: large,
    write: () => pushTo(large) ?? (Object.assign(AppStorage.get('large'), { spare: '' }) && saved()),
    arrive: saveAnotherKey,
    pausesWhileJoining: [],
    writesUpToDeath: 0,
  },
  'a change to a large record of format 1, which each later hub starts to migrate': {
    lists: large,
    write: () => pushTo(large) ?? saved(),
    arrive: saveAnotherKey,
    startsInFormat1: true,
    pausesWhileJoining: [],
    writesUpToDeath: 0,
  },
};
