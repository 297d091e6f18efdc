import type { Wire } from '../core/graph/wire.ts';

/** What is known of every line of a timeline, whether or not it is shown. */
export interface Line {
  kind: 'read' | 'write' | 'order' | 'lock' | 'event' | 'delay' | 'lost update';
  who: string;
  /** The keys, fields or locks that it is about. */
  topics: Wire[];
  /** Set for a read that has found an object, which is usually on the way to one of its fields. */
  findsObject?: boolean;
  /** For a lost update, the context whose write it was. */
  author?: string;
}

export function shareTopic(a: Line, b: Line): boolean {
  return a.topics.some((topic) => b.topics.includes(topic));
}
