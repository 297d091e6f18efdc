import type { Graph } from '../../graph/graph.ts';

/** What exporting and importing need to know of the running app. */
export interface DataOwner {
  bundleName: string;
  version: number;
  /** Runs the app's steps on saved data of an older version, and gives the result. It throws if one does. */
  migrate(saved: Graph, from: number): Graph;
}
