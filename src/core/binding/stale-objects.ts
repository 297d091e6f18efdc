import { BusinessError, ErrorCode, messageOf, refuseErased } from '../base/errors.ts';
import { ABSENT } from '../base/identity.ts';
import type { Id } from '../base/kinds.ts';
import { pathTo } from '../graph/paths.ts';
import { isClassInstance, keysOf, readEntry, staysLocal } from '../observe/access.ts';
import { prototypeOf } from '../observe/classes/prototypes.ts';
import { makeInstanceOf } from '../observe/late-classes.ts';
import type { Observable } from '../observe/observable.ts';
import { observableOf } from '../observe/registry.ts';
import { V1_NOTICE } from '../observe/signal-names.ts';
import { applyEntry, applyItems, cannotWrite } from './checked-apply.ts';
import type { Context } from './context.ts';

/**
 * An object that cannot take a change, for instance because the app has frozen it, becomes stale for good. It is
 * detached from its node, so that its outdated contents are never sent, and a new object from the graph replaces it.
 */
export class StaleObjects {
  /** False in nearly every app, which spares its writes the search for replacements. */
  exist = false;
  readonly #context: Context;
  readonly #replacements = new WeakMap<Observable, Observable>();
  /** The objects that have yet to be replaced, with what they threw. */
  #failures = new Map<Observable, unknown>();

  constructor(context: Context) {
    this.#context = context;
  }

  /** Runs `change`, and marks the object as failed if that throws. Call `replaceFailed` before the app's code runs. */
  contain(target: Observable, change: () => void): void {
    try {
      change();
    } catch (cause) {
      if (!this.#failures.has(target)) this.#failures.set(target, cause);
    }
  }

  replaceFailed(): void {
    if (!this.#failures.size) return;
    const { parts, reporter } = this.#context;
    const [[first, cause]] = this.#failures;
    const others = this.#failures.size - 1;
    this.exist = true;
    // A holder may be frozen as well, and is then replaced in the next round.
    while (this.#failures.size) this.#mendHolders(this.#replace());
    for (const part of parts) part.replaceValues?.((value) => this.replacementOf(value));
    const error = new BusinessError(
      ErrorCode.StaleObject,
      `${this.#pathOf(first)} ${others ? `and ${others} more ` : ''}could not take a change (${messageOf(cause)}), ` +
        'so the store now holds an up-to-date copy. Read it from its store again. ' +
        'Do not freeze, seal, redefine or transfer what is stored: do that to a copy.',
      { cause },
    );
    // Error listeners must not see a half-applied change, nor run inside a write scope.
    Promise.resolve().then(() => reporter.report(error));
  }

  /** Undefined unless `value` is stale. It throws for an object of erased data, which has no replacement. */
  replacementOf(value: unknown): object | undefined {
    const observable = observableOf(value);
    if (observable?.beforeUse === refuseErased) refuseErased();
    const replacement = observable && this.#replacements.get(observable)?.target;
    return replacement && (this.replacementOf(replacement) ?? replacement);
  }

  /** Throws if the object is stale. An open write scope then fails, even if the app catches the error. */
  refuse(target: Observable | undefined): void {
    if (!target || !this.#replacements.has(target)) return;
    const error = new BusinessError(
      ErrorCode.StaleObject,
      `This object is an old copy of ${this.#pathOf(target)}, which was replaced when it could not take a change. ` +
        'Read it from its store again.',
    );
    this.#context.replica.scope?.fail(error);
    throw error;
  }

  /** Returns the ids of the nodes that have a new object. */
  #replace(): Set<Id> {
    const { bindings } = this.#context;
    const failed = Array.from(this.#failures.keys(), (stale) => [stale, stale.id as Id] as const);
    this.#failures = new Map();
    for (const [stale] of failed) bindings.release(stale);
    for (const [stale, id] of failed) {
      const replacement = observableOf(bindings.valueOf(id)) as Observable;
      this.#replacements.set(stale, replacement);
      handOver(stale, replacement);
      stale.changedSomehow();
      stale.audience?.changed(V1_NOTICE, false);
    }
    return new Set(failed.map(([, id]) => id));
  }

  /**
   * Points every holder of a stale object at its replacement. Holders are not recorded, so all objects are searched.
   */
  #mendHolders(ids: Set<Id>): void {
    const { bindings, replica } = this.#context;
    for (const holder of bindings.all()) {
      let holds = false;
      replica.graph.nodeOf(holder.id)?.forEachReference((id) => {
        holds ||= ids.has(replica.graph.resolve(id));
      });
      if (holds) this.contain(holder, () => this.#mend(holder));
    }
  }

  #mend(holder: Observable): void {
    const { raw, kind } = holder;
    if (Array.isArray(raw)) {
      for (let index = 0; index < raw.length; index++) {
        const replacement = this.replacementOf(raw[index]);
        if (replacement) applyItems(holder, [{ start: index, count: 1, items: [replacement] }]);
      }
      return;
    }
    const keys = keysOf(raw, kind);
    // A Map or Set can only append, so a new key keeps its place only if all are added again.
    const hasStaleKey = keys.some((key) => this.replacementOf(key));
    for (const key of keys) {
      const value = readEntry(raw, kind, key);
      const replacement = this.replacementOf(value);
      if (hasStaleKey) holder.apply(key, ABSENT);
      else if (!replacement) continue;
      const isPlain = applyEntry(holder, this.replacementOf(key) ?? key, replacement ?? value);
      if (!isPlain && readEntry(raw, kind, key) === value) throw cannotWrite(key);
    }
  }

  #pathOf(stale: Observable): string {
    return pathTo(this.#context.replica.graph, observableOf(this.replacementOf(stale.raw))?.id as Id);
  }
}

/** Copies to the replacement what the graph lacks: an unnamed class, and the fields that stay in this context. */
function handOver(stale: Observable, replacement: Observable): void {
  const { raw, kind, fields, tracing } = stale;
  const prototype = prototypeOf(raw);
  if (prototype) makeInstanceOf(replacement, prototype);
  if (tracing > replacement.tracing) replacement.tracing = tracing;
  if (kind !== 'object') return;
  for (const name of Object.keys(raw)) {
    const value: unknown = (fields?.describe(name) ?? Reflect.getOwnPropertyDescriptor(raw, name))?.value;
    // An instance's arrow function is not copied, since its `this` would still be the stale object.
    const mayBeBound = typeof value === 'function' && isClassInstance(raw);
    if (staysLocal(kind, value) && !mayBeBound && !Object.hasOwn(replacement.raw, name)) replacement.apply(name, value);
    // Restore the accessor of a redefined field, or a write scope could read the stale object unnoticed.
    stale.mirrorField(name, true);
  }
}
