import { OnDemand } from '../../base/on-demand.ts';
import { systemClock } from '../../base/platform.ts';
import type { Context } from '../../binding/context.ts';
import type { Part } from '../../binding/plugins.ts';
import type { Changes } from '../../sync/changes.ts';

/** An exchange is a write of this context's, followed by another context's. It is quick if it follows the last so soon. */
const QUICK_MS = 500;
/** A loop makes this many quick ones in less time than it has to last before it is reported. */
const QUICK_EXCHANGES = 8;

export const loopDetection = /* @__PURE__ */ new OnDemand(
  () => import('./loop-detector.ts'),
  'Endless updates go unreported',
);

/** Adds the `LoopDetector` to a context once its writes and other contexts' alternate quickly. In many apps none do. */
export class LoopWatch implements Part {
  readonly #context: Context;
  /** Grows with each batch and transaction of this context's. */
  #written = 0;
  #lastExchange = 0;
  #exchanges = 0;
  #hasDetector = false;

  constructor(context: Context) {
    this.#context = context;
  }

  apply({ hasForeign }: Changes): void {
    if (this.#hasDetector || !hasForeign) return;
    const { replica, connection } = this.#context;
    const written = replica.outbox.sent + (connection?.inbox.own[2] ?? 0);
    if (written === this.#written) return;
    const now = systemClock.now();
    this.#exchanges = now - this.#lastExchange > QUICK_MS ? 1 : this.#exchanges + 1;
    [this.#written, this.#lastExchange] = [written, now];
    const detection = this.#exchanges >= QUICK_EXCHANGES && loopDetection.want();
    if (detection) this.#context.part(detection.LoopDetector);
    this.#hasDetector = Boolean(detection);
  }
}
