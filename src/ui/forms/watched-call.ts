import { Derived, Observer, Signal } from '../../core/signals/signal.ts';
import { Call } from '../tree/call.ts';

/** An evaluation that subscribes an observer to the state that the arguments of one attribute read. */
export class WatchedCall extends Call {
  readonly #observers: ReadonlyMap<string, Observer>;
  #lastMark: Signal | undefined;

  /** `observers` are by attribute. The one for the call's own arguments is under `args`. */
  constructor(self: unknown, observers: ReadonlyMap<string, Observer>) {
    super(self);
    this.#observers = observers;
  }

  override args(...values: unknown[]): this {
    this.#evaluated('args');
    return super.args(...values);
  }

  override set(name: string, ...values: unknown[]): this {
    this.#evaluated(name);
    return super.set(name, ...values);
  }

  /** A unit lists its sources in the order of reading, so those of an attribute lie between two marks. */
  #evaluated(attribute: string): void {
    const [start, end] = [this.#lastMark, new Signal()];
    this.#lastMark = end;
    end.track();
    // Any other attribute gets a run too: that makes the unit list a source again when the next attribute reads it.
    const observer = this.#observers.get(attribute);
    (observer ?? new Observer(() => {})).track(() => {
      for (let link = end.subs?.prevDep; observer && link && link.dep !== start; link = link.prevDep) {
        if (link.dep instanceof Derived) link.dep.trackValue();
        else if (link.dep instanceof Signal) link.dep.track();
      }
    });
  }
}
