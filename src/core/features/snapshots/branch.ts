import { listenCount, Relay, Signal } from '../../signals/signal.ts';

const NONE: readonly Branch[] = [];

// The branch is held weakly, since its watchers may lead back to the object whose end is awaited.
const finalizer = /* @__PURE__ */ new FinalizationRegistry<WeakRef<Branch>>((branch) => branch.deref()?.hold(NONE));

/**
 * Knows whether anything has changed in one observed object, at any depth. A change climbs from the object that was
 * written to all that hold it, so a reader subscribes once, and looks again only where a branch is stale.
 *
 * A branch refers to none of the app's data, so an object does not keep its holders alive.
 */
export class Branch {
  /** While a branch is stale, so are all its holders. */
  isStale = true;
  readonly #relay = new Relay(() => this.changed());
  /** Most objects have one holder, and need no Set. */
  #holder: Branch | undefined;
  #otherHolders: Set<Branch> | undefined;
  #children = NONE;
  #signal: Signal | undefined;
  #toldAt = -1;
  #isRegistered = false;

  /** Subscribes the running observer to changes at any depth. */
  track(): void {
    this.#signal ??= new Signal();
    this.#signal.track();
  }

  /** Runs `read`, which reads the object's own entries. The caller has to refresh the stale children next. */
  refresh<T>(read: () => T): T {
    this.isStale = false;
    return this.#relay.track(read);
  }

  /** Replaces the branches whose changes reach this one. They let go of it when `owner` has been collected. */
  hold(children: readonly Branch[], owner?: object): void {
    const before = this.#children;
    let start = 0;
    while (start < before.length && before[start] === children[start]) start++;
    if (start === before.length && start === children.length) return;
    this.#children = children;
    for (let index = start; index < before.length; index++) before[index].#removeHolder(this);
    // From the first on, since a child that was just removed may also be in the part that stayed.
    for (const child of children) child.#addHolder(this);
    if (owner && !this.#isRegistered) finalizer.register(owner, new WeakRef(this));
    this.#isRegistered = true;
  }

  /** Makes this branch and its holders stale, and notifies nobody. */
  expire(): void {
    this.#climb((branch) => !branch.isStale);
  }

  /** A stale branch passes a change on too, since an observer may have gone back to listening without reading it. */
  changed(): void {
    const now = listenCount;
    this.#climb((branch) => {
      if (branch.#toldAt === now) return false;
      branch.#toldAt = now;
      branch.#signal?.changed();
      return true;
    });
  }

  #climb(enters: (branch: Branch) => boolean): void {
    const reached: Branch[] = [this];
    for (const branch of reached) {
      if (!enters(branch)) continue;
      branch.isStale = true;
      if (branch.#holder) reached.push(branch.#holder);
      for (const holder of branch.#otherHolders ?? NONE) reached.push(holder);
    }
  }

  #addHolder(holder: Branch): void {
    this.#holder ??= holder;
    if (this.#holder === holder) return;
    this.#otherHolders ??= new Set();
    this.#otherHolders.add(holder);
  }

  #removeHolder(holder: Branch): void {
    if (this.#holder === holder) this.#holder = undefined;
    this.#otherHolders?.delete(holder);
  }
}
