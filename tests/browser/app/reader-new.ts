import { ObservedV2, Trace } from 'arkstage';

/** Since reader-old.ts, `zoom` has become a number, `margin` has come and `sound` has gone. */
@ObservedV2
export class Reader {
  @Trace zoom = 100;
  @Trace margin = 8;
  @Trace page = 1;
}
