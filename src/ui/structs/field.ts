/** A field of a struct, and what its decorator makes of it when a component is created. */

import { isObject } from '../../core/base/identity.ts';
import type { Cancel } from '../../core/base/platform.ts';
import type { LocalStorage } from '../../core/stores/v1/local-storage.ts';

export interface StructField {
  name: string;
  kind: FieldKind;
  /** The decorator's argument, which may name a constant that is declared further down. */
  option?(): unknown;
  watch?(): string;
  initial?(): unknown;
}

/** Compiled code names a kind by its decorator, as in `StateField`, so a site ships only those that it uses. */
export interface FieldKind {
  name: string;
  /** Without this, the field is an ordinary property of the instance. */
  variable?(creation: Creation): Variable;
  /** The first value of an ordinary property, if its initialiser will not do. */
  value?(creation: Creation): unknown;
  /** The parent's unit reads this argument each time that it runs, and others only once. */
  isFollowed?: boolean;
  /** The parent's value is assigned after all the initialisers have run. */
  isAssignedLast?: boolean;
  /** Throws. A kind that has it is read-only to the component's own code. */
  refuseAssignment?(label: string): never;
}

export interface Variable {
  get(): unknown;
  set(value: unknown): void;
}

/** One field of a component that is being created. */
export interface Creation {
  readonly field: StructField;
  /** As in `@State count of Counter`. */
  readonly label: string;
  /** The parent's arguments. */
  readonly passed: Record<string, unknown>;
  /** Values of those whose kind `isFollowed`, which the parent's unit has read. */
  readonly followed: ReadonlyMap<string, unknown>;
  readonly storage: LocalStorage;
  initial(): unknown;
  findProvided(key: string): Variable | undefined;
  provide(key: string, variable: Variable): void;
  /** `take` gets the parent's value each time that the parent's unit reruns. */
  follow(take: (value: unknown) => void): void;
  rerunParentUnit(): void;
  onRelease(release: Cancel): void;
}

/** The key under which a field is provided or consumed. */
export function keyOf(field: StructField): string {
  const option = field.option?.();
  return String((isObject(option) ? Reflect.get(option, 'allowOverride') : option) || field.name);
}
