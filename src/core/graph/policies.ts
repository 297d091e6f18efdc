/** Every store that the graph has. To add one, list it here. */

import { ABSENT } from '../base/identity.ts';
import { markWritten } from './defaults.ts';
import { isRecordName, parseRecordName, propName, recordNamesOf } from './record-names.ts';
import type { StorePolicy } from './store.ts';

export type StoreName =
  | 'appStorage'
  | 'persistentStorage'
  | 'appStorageV2'
  | 'persistenceV2'
  | 'environment'
  | 'settings'
  | 'abilityEnds'
  | 'inspectors'
  | 'damaged'
  | 'erasedUnread'
  | 'unwrittenScopes';

export const POLICIES: Record<StoreName, StorePolicy> = {
  /** `opened` has the ids of the contexts that subscribe to a key, with spaces between them. */
  appStorage: {
    api: 'AppStorage',
    isInUse: (graph, key) =>
      graph.stores.appStorage.opened.has(key) || graph.isPersisted(key) || graph.stores.environment.opened.has(key),
    recordOf: (graph, key) => (graph.isPersisted(key) ? propName(key) : undefined),
  },

  /** Holds each saved value until `persistProp` is called for its key, which moves the value to AppStorage. */
  persistentStorage: {
    recordOf: (_, key) => propName(key),
    recordsToErase: (key) => [propName(key)],
    erase(graph, key) {
      const { appStorage, persistentStorage, damaged } = graph.stores;
      markWritten(graph, appStorage, key);
      graph.put(persistentStorage.opened, key, ABSENT);
      graph.put(persistentStorage, key, ABSENT);
      graph.put(damaged, propName(key), ABSENT);
    },
  },

  /** `opened` has the name of the type with which a key was connected. */
  appStorageV2: { api: 'AppStorageV2' },

  /** Holds every record, connected or not, under its name on disk. `opened` has each connected key's area and type. */
  persistenceV2: {
    api: 'PersistenceV2',
    recordOf: (_, name) => name,
    recordsToErase: recordNamesOf,
    /** Only for a key that is not connected. As on a device, a record of `connect` hides those of `globalConnect`. */
    erase(graph, key) {
      const { persistenceV2, damaged } = graph.stores;
      const exists = (name: string): boolean => persistenceV2.has(name) || damaged.has(name);
      const [inModule, ...inAreas] = recordNamesOf(key);
      for (const name of exists(inModule) ? [inModule] : inAreas.filter(exists)) {
        markWritten(graph, persistenceV2, name);
        graph.put(persistenceV2, name, ABSENT);
        graph.put(damaged, name, ABSENT);
      }
    },
    accepts: (name, kind) => parseRecordName(name) !== undefined && kind === 'object',
  },

  /** Has no values of its own. `opened` has the keys of AppStorage that follow the system's settings. */
  environment: {},
  /** The configuration that the app has chosen for itself, such as its language. */
  settings: {},
  /** How each ability with `scope: 'app'` has last ended. */
  abilityEnds: {},
  /** The pages that show an inspector. */
  inspectors: {},
  /** The names of the records on disk that cannot be read. */
  damaged: { accepts: isRecordName },
  /** The names of the records that the app erased while the disk could not be read. */
  erasedUnread: {},
  /** An index of the `unwritten` columns, from each id scope to its store and key. See `defaults.ts`. */
  unwrittenScopes: {},
};
