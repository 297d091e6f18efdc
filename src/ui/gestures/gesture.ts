import { badArgument } from '../../core/base/errors.ts';
import { keepAsIs } from '../../core/observe/keep-as-is.ts';
import type { GestureEntry, GestureKind } from './protocol.ts';

type Callback = (event: never) => void;

/** The description of a gesture, or of a group of them. The page does the recognising. */
export class Gesture {
  readonly #kind: GestureKind;
  readonly #given: Record<string, unknown>;
  readonly #members: Gesture[];

  constructor(kind: GestureKind, options: object | undefined, members: unknown[] = []) {
    this.#kind = kind;
    this.#given = { ...options };
    this.#members = members.flatMap((member) => Gesture.checked(member, 'A member of a GestureGroup') ?? []);
    keepAsIs('Gesture', this);
  }

  /** Lets undefined through, which is how a condition leaves a gesture out. */
  static checked(value: unknown, what: string): Gesture | undefined {
    if (value instanceof Gesture || value === undefined || value === null) return value ?? undefined;
    throw badArgument(what, 'a gesture, such as TapGesture()', value);
  }

  /** Adds a gesture to a component's list, followed by its members. Those with one of `removedTags` are left out. */
  static listIn(
    entries: GestureEntry[],
    gesture: Gesture,
    how: Pick<GestureEntry, 'boundBy' | 'mask'>,
    removedTags: unknown[] = [],
  ): void {
    if (removedTags.includes(gesture.#given.tag)) return;
    const boundBy = entries.push({ gestureKind: gesture.#kind, given: gesture.#given, ...how }) - 1;
    for (const member of gesture.#members) Gesture.listIn(entries, member, { boundBy }, removedTags);
  }

  tag(tag: string): this {
    return this.#with({ tag });
  }

  allowedTypes(allowedTypes: number[]): this {
    return this.#with({ allowedTypes });
  }

  onAction(onAction: Callback): this {
    return this.#with({ onAction });
  }

  onActionStart(onActionStart: Callback): this {
    return this.#with({ onActionStart });
  }

  onActionUpdate(onActionUpdate: Callback): this {
    return this.#with({ onActionUpdate });
  }

  onActionEnd(onActionEnd: Callback): this {
    return this.#with({ onActionEnd });
  }

  onActionCancel(onActionCancel: Callback): this {
    return this.#with({ onActionCancel });
  }

  onCancel(onCancel: Callback): this {
    return this.#with({ onCancel });
  }

  #with(more: object): this {
    Object.assign(this.#given, more);
    return this;
  }
}
