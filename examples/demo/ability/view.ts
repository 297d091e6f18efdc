export interface NoteView {
  id: string;
  text: string;
  done: boolean;
}

export interface PollView {
  tea: number;
  coffee: number;
  verdict: string;
}

/** What has become of this ability's latest change to the notes. */
export type SaveStatus = { state: 'idle' | 'saving' | 'saved' } | { state: 'failed'; reason: string };

/** All that a panel shows, as its ability sees it. */
export interface View {
  ownCount: number;
  sharedCount: number;
  poll: PollView;
  notes: NoteView[];
  save: SaveStatus;
  /** The latest failure that `onError` heard in the worker, or ''. */
  problem: string;
}
