import { Observed } from 'arkstage';

/** A note keeps its methods in every ability and tab, and when it is read back from disk. */
@Observed
export class Note {
  // Not its index, which another ability may change while a click is on its way.
  readonly id: string = crypto.randomUUID();
  readonly text: string;
  done = false;

  constructor(text: string) {
    this.text = text;
  }

  tick(done: boolean): void {
    this.done = done;
  }
}
