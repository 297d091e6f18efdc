import { ABSENT, isObject } from '../base/identity.ts';
import { warn } from '../base/reporter.ts';
import { isSameResult, observableOf } from '../observe/registry.ts';
import { ANYTHING } from '../observe/signal-names.ts';
import { stopWith } from '../signals/lifetimes.ts';
import { Observer } from '../signals/signal.ts';

const WILDCARD = '.*';

/** Returns false, with a warning, if the path has a `*` that is not allowed. */
export function isUsablePath(path: string, allowsWildcard: boolean): boolean {
  const plain = allowsWildcard && path.endsWith(WILDCARD) ? path.slice(0, -WILDCARD.length) : path;
  if (!plain.includes('*')) return true;
  const remedy = allowsWildcard
    ? 'A star can only be the last step, as in "list.*".'
    : 'Pass { enableWildcard: true }.';
  warn(`The path ${JSON.stringify(path)} is not monitored. ${remedy}`);
  return false;
}

/** One path of a monitor, with the value at its end. */
export class MonitoredPath {
  readonly path: string;
  readonly isWildcard: boolean;
  before: unknown;
  now: unknown;
  readonly #owner: object;
  readonly #steps: string[];
  readonly #ofSteps: Observer;
  /** Hears of changes to the first level of a wildcard's object. */
  readonly #ofContents: Observer | undefined;
  #isReachable = false;

  constructor(owner: object, path: string, onStale: () => void) {
    this.path = path;
    this.isWildcard = path.endsWith(WILDCARD);
    this.#owner = owner;
    this.#steps = path.split('.').slice(0, this.isWildcard ? -1 : undefined);
    this.#ofSteps = new Observer(onStale, 'traced');
    this.#ofContents = this.isWildcard ? new Observer(onStale, 'traced') : undefined;
    for (const observer of this.#observers) stopWith(this, observer);
  }

  get #observers(): Observer[] {
    return this.#ofContents ? [this.#ofSteps, this.#ofContents] : [this.#ofSteps];
  }

  isStale(): boolean {
    return this.#observers.some((observer) => observer.isStale());
  }

  /** Reads the path again, and returns whether it has changed. */
  update(skipsUnreachable: boolean): boolean {
    const contentsChanged = this.#ofContents?.isStale() ?? false;
    // Listen again first, or a getter that throws below would leave the contents unobserved for good.
    this.#ofContents?.listenAgain();
    const found = this.#ofSteps.track(() => this.#follow());
    this.#ofContents?.track(() => observableOf(found)?.track(ANYTHING));
    const [isReachable, wasReachable] = [found !== ABSENT, this.#isReachable];
    this.#isReachable = isReachable;
    this.before = this.now;
    if (skipsUnreachable && !isReachable) return false;
    this.now = isReachable ? found : undefined;
    const isOtherValue = !isSameResult(this.before, this.now);
    return isOtherValue || contentsChanged || (!skipsUnreachable && isReachable !== wasReachable);
  }

  listenAgain(): void {
    for (const observer of this.#observers) observer.listenAgain();
  }

  stop(): void {
    for (const observer of this.#observers) observer.stop();
  }

  #follow(): unknown {
    let value: unknown = this.#owner;
    for (const step of this.#steps) {
      if (!isObject(value)) return ABSENT;
      // Reading comes first, so that a step which does not exist yet is watched too.
      const next: unknown = Reflect.get(value, step);
      if (next === undefined && !(step in value)) return ABSENT;
      value = next;
    }
    return value;
  }
}
