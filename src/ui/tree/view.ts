import { Observer, untracked } from '../../core/signals/signal.ts';
import type { NodeId } from '../protocol.ts';
import type { Scene } from './scene.ts';

/** How far a view is from the user's sight. Each is at least as far as its parent. */
export const Presence = {
  Shown: 0,
  /** Something else shows in its place: it is covered, or on another tab. */
  Concealed: 1,
  /** It is built but not on the page, as a row in a list's cache is. */
  Detached: 2,
} as const;

// These describe the running call stack only.
let building: View | undefined;
let putOff: (() => void)[] | undefined;

/** The view whose children the running UI code makes, if any is running. */
export function viewBeingBuilt(): View | undefined {
  return building;
}

/** Runs `work`, and then the custom components that it has created: a parent builds whole before its children start. */
export function deferringComponents(work: () => void): void {
  const outer = putOff;
  const own: (() => void)[] = [];
  putOff = own;
  try {
    work();
  } finally {
    try {
      for (const start of own) whileBuilding(undefined, () => untracked(start));
    } finally {
      putOff = outer;
    }
  }
}

/** Whether views are half built or half updated, as they are during `aboutToAppear`. */
export function isInUiCode(): boolean {
  return putOff !== undefined;
}

/** Has the running `deferringComponents` start a component when its work is done. */
export function afterThisBuild(start: () => void): void {
  putOff?.push(start);
}

function whileBuilding<T>(view: View | undefined, work: () => T): T {
  const outer = building;
  building = view;
  try {
    return work();
  } finally {
    building = outer;
  }
}

/**
 * A part of a page. By itself it only groups its children, and has no node in the window. A subclass with an `update`
 * is a unit: it runs again, alone, when something that it has read in `track` changes.
 */
export class View {
  readonly scene: Scene;
  /** Changes only for a reusable component. */
  parent: View | undefined;
  children: View[] = [];
  isDestroyed = false;
  #observer: Observer | undefined;
  #presence: number = Presence.Shown;

  constructor(place: View | Scene) {
    this.parent = place instanceof View ? place : undefined;
    this.scene = place instanceof View ? place.scene : place;
  }

  get depth(): number {
    return (this.parent?.depth ?? 0) + 1;
  }

  /** Names it in a report of what its code threw. */
  get label(): string {
    return this.parent?.label ?? 'A page';
  }

  get presence(): number {
    return Math.max(this.#presence, this.parent?.presence ?? Presence.Shown);
  }

  set presence(own: number) {
    const before = this.presence;
    this.#presence = own;
    if (this.presence !== before) this.presenceChanged();
  }

  /** Follows a change of its own presence or an ancestor's, which may have left its own as it was. */
  presenceChanged(): void {
    for (const child of this.children) child.presenceChanged();
  }

  /** Runs UI code, whose views become children of this one. */
  build(content: () => void): this {
    this.guard(() => whileBuilding(this, () => untracked(content)));
    return this;
  }

  /** Runs it for the first time, as the last child of its parent. */
  mount(): this {
    this.parent?.children.push(this);
    this.parent?.childrenChanged();
    this.guard(() => whileBuilding(undefined, () => this.update()));
    return this;
  }

  rerun(): void {
    if (this.#observer?.isStale()) deferringComponents(() => this.guard(() => this.update()));
  }

  /** Asks for a rerun, although nothing that it tracks has changed. */
  invalidate(): void {
    this.#observer?.expire();
    this.scene.scheduler.add(this);
  }

  setChildren(children: View[]): void {
    this.children = children;
    this.childrenChanged();
  }

  childrenChanged(): void {
    this.parent?.childrenChanged();
  }

  /** Adds the nodes that stand for it among the children of the nearest node above. */
  listNodes(ids: NodeId[]): void {
    for (const child of this.children) child.listNodes(ids);
  }

  closest<T extends View>(Type: abstract new (...args: never[]) => T): T | undefined {
    return this instanceof Type ? this : this.parent?.closest(Type);
  }

  /** Returns whether something in it has used a press of Back. */
  takeBack(): boolean {
    return this.children.findLast((child) => child.takeBack()) !== undefined;
  }

  destroy(): void {
    this.isDestroyed = true;
    this.#observer?.stop();
    for (const child of this.children) child.destroy();
  }

  /** Returns what `run` does. What it throws is reported, and the rest of the page goes on. */
  guard(run: () => unknown, what?: string): unknown {
    try {
      const result = run();
      if (result instanceof Promise) result.catch((cause) => this.#report(cause, what));
      return result;
    } catch (cause) {
      this.#report(cause, what);
    }
  }

  protected update(): void {}

  protected track<T>(read: () => T): T {
    this.#observer ??= new Observer(() => this.scene.scheduler.add(this), 'traced');
    return this.#observer.track(read);
  }

  #report(cause: unknown, what: string | undefined): void {
    this.scene.reporter.reportThrown(what ? `${what} in ${this.label}` : this.label, cause);
  }
}
