import { ObservedV2, Trace } from 'arkstage';

/** The class as a first release has it. reader-new.ts has the next release's. */
@ObservedV2
export class Reader {
  @Trace page = 1;
  @Trace zoom = 'normal';
  @Trace sound = true;
}
