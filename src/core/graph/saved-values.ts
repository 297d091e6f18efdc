/** Which of a graph's values belong on disk. */

import { ABSENT, type Absent } from '../base/identity.ts';
import type { Graph } from './graph.ts';
import { parsePropName, propName } from './record-names.ts';
import type { Wire } from './wire.ts';

/** What the record called `name` should hold now. */
export function valueToSave(graph: Graph, name: string): Wire | Absent {
  const key = parsePropName(name);
  if (key === undefined) return graph.stores.persistenceV2.get(name);
  return (graph.isPersisted(key) ? graph.stores.appStorage : graph.stores.persistentStorage).get(key);
}

/** The records that the disk should have now. */
export function recordNames(graph: Graph): string[] {
  const props = [...graph.stores.persistentStorage.names(), ...graph.stores.persistentStorage.opened.names()];
  const names = [...props.map(propName), ...graph.stores.persistenceV2.names()];
  return names.filter((name) => valueToSave(graph, name) !== ABSENT);
}
