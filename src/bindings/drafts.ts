/**
 * React may drop a render, so rendering must not create a key. Until the commit, components get a draft: the object
 * that the key will then be created with.
 */

import { BusinessError, ErrorCode } from '../core/base/errors.ts';
import { isObject } from '../core/base/identity.ts';
import { keyPath } from '../core/base/paths.ts';
import type { Context } from '../core/binding/context.ts';
import { currentContext } from '../core/binding/current-context.ts';
import type { Part } from '../core/binding/plugins.ts';
import { follow } from '../core/features/snapshots/read-deep.ts';
import { observableOf } from '../core/observe/registry.ts';
import { viewOf } from '../core/observe/views/factory.ts';
import { walk } from '../core/observe/walk.ts';
import { Observer, untracked } from '../core/signals/signal.ts';
import { checkStorable } from '../core/stores/v1/cell.ts';

export interface Draft {
  readonly value: unknown;
  /** Set once the key exists. A draft is used once, since it may have been changed. */
  isClosed: boolean;
}

/** The open drafts of one context. Components that render before a key exists must still share one object. */
export class Drafts implements Part {
  readonly #context: Context;
  /** Weak, since a render that is dropped never closes its draft. */
  readonly #open = new Map<string, WeakRef<Draft>>();

  constructor(context: Context) {
    this.#context = context;
  }

  /** Throws if the result of `make` could not be stored. */
  open(key: string, make: () => unknown): Draft {
    const open = this.#open.get(key)?.deref();
    if (open) return open;
    const { encoder } = this.#context;
    const values = [untracked(make)];
    checkStorable(key, values[0]);
    walk(values, { placeOf: () => keyPath('AppStorage', key), thaws: true, standInFor: encoder.standInFor });
    const draft = { value: observedAtEveryDepth(values[0]), isClosed: false };
    if (isObject(draft.value)) this.#open.set(key, new WeakRef(draft));
    return draft;
  }

  close(key: string): void {
    const draft = this.#open.get(key)?.deref();
    if (draft) draft.isClosed = true;
    this.#open.delete(key);
  }

  forget(): void {
    for (const key of this.#open.keys()) this.close(key);
  }
}

/** A component may keep a part of the value, so each part must already be the proxy that the store will give. */
export function observedAtEveryDepth(value: unknown): unknown {
  const view = viewOf(value);
  const observable = observableOf(view);
  if (observable) observable.sharing ??= currentContext().encoder;
  return view;
}

/** For an object that a component was shown in the place of the key's own. The first write to it is reported. */
export function reportWritesTo(standIn: unknown, key: string): void {
  const { reporter } = currentContext();
  const message =
    `A write to ${keyPath('AppStorage', key)} was dropped. It went to the object that a component showed in its ` +
    'first render, before it had the stored one. Write to the object of a later render, or to that of AppStorage.get.';
  const report = (): void => {
    if (!observableOf(standIn)?.id) reporter.report(new BusinessError(ErrorCode.WriteDropped, message));
  };
  if (!observableOf(standIn)?.id) new Observer(() => Promise.resolve().then(report)).track(() => follow(standIn));
}
