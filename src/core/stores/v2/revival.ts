import { snapshotOf } from '../../base/bytes.ts';
import { badArgument, ErrorCode } from '../../base/errors.ts';
import { ABSENT, isObject } from '../../base/identity.ts';
import type { Kind } from '../../base/kinds.ts';
import { pathStep, stepInto } from '../../base/paths.ts';
import {
  blank,
  canProxy,
  contentsOf,
  fill,
  isClassInstance,
  keysOf,
  kindOf,
  readEntry,
  refusedPlatformClassOf,
  staysLocal,
  writeEntry,
} from '../../observe/access.ts';
import { classNameOf } from '../../observe/classes/names.ts';
import { inherits, prototypeOf } from '../../observe/classes/prototypes.ts';
import { isV2Instance, tracedClassOf } from '../../observe/classes/traced-classes.ts';
import { isObservedClass } from '../../observe/classes/v1-classes.ts';
import { makeInstanceOf, setClass } from '../../observe/late-classes.ts';
import { Tracing } from '../../observe/observable.ts';
import { identityOf, isSame, observableOf, rawOf } from '../../observe/registry.ts';
import { ANYTHING } from '../../observe/signal-names.ts';
import { deepCopy } from '../../observe/views/deep-copy.ts';
import { observe } from '../../observe/views/factory.ts';
import { type Maker, makerOfField } from './makers.ts';
import { fits, isCode, shapeOf, typeOfShape } from './shapes.ts';

/** A default, or a whole new instance. */
interface Fresh {
  value: unknown;
  /** The same place in another new instance. If that has the very same object, no constructor made it. */
  twin(): unknown;
}

/** An object of the data, and what the class expects in its place. */
interface Visit {
  source: object;
  path: string;
  fresh?: Fresh;
  maker?: Maker;
  /** Whether the caller has named the class for it, as opposed to `@Type`. */
  isTop?: boolean;
}

/** How one object of the data is copied. */
interface Plan {
  kind: Kind;
  /** The contents to copy, without the fields that do not fit. */
  contents: unknown[];
  /** The new instance that takes them. */
  target?: object;
  /** Or else a plain object or a collection that a constructor has made. It loses its data, but keeps its functions. */
  reused?: object;
  /** Without either, an empty object like this one takes them. */
  model: object;
  /** Whether the visit knew a default or a maker. If not, a later one that does replaces this plan. */
  isInformed: boolean;
}

/**
 * One call of `revive`. It follows the rules of `Restoration`, for objects that are in no record. Every object is
 * planned before any is copied, so one that is shared gets its class by whichever path. Nothing recurses.
 */
export class Revival {
  /** The values that did not fit, by their paths. */
  readonly mismatches = new Map<string, unknown>();
  readonly #visits: Visit[] = [];
  readonly #plans = new Map<object, Plan>();
  /** The defaults that are taken. Two fields may share one, which can take the data of only one. */
  readonly #taken = new Set<unknown>();
  readonly #twins = new Map<Maker, unknown>();

  build(data: object, maker: Maker): unknown {
    this.#visits.push({ source: data, path: 'data', maker, isTop: true });
    for (const visit of this.#visits) this.#plan(visit);
    const copies = new Map<unknown, object>();
    for (const [source, plan] of this.#plans) copies.set(source, plan.target ?? plan.reused ?? emptyLike(plan));
    const copyOf = (value: unknown): unknown => copies.get(identityOf(value)) ?? value;
    for (const [source, { kind, contents, reused }] of this.#plans) {
      if (reused) clear(reused, kind);
      if (kind !== 'opaque') put(copies.get(source) as object, kind, contents.map(copyOf));
      if (reused) observableOf(reused)?.changedSomehow();
    }
    return copyOf(data);
  }

  #plan(visit: Visit): void {
    const raw = identityOf(visit.source) as object;
    const kind = kindOf(raw);
    const isInformed = isObject(visit.fresh?.value) || visit.maker !== undefined;
    const earlier = this.#plans.get(raw);
    if (!kind || kind === 'function' || (earlier && (earlier.isInformed || !isInformed))) return;
    // What no store takes is passed on as it is, for the store to refuse.
    if (kind === 'object' && refusedPlatformClassOf(prototypeOf(raw))) return;
    const observable = observableOf(raw);
    observable?.absorbFields();
    // The raw object is read, so a transaction has to be told that it depends on all of it.
    observable?.track(ANYTHING);
    const plan: Plan = { kind, contents: contentsOf(raw, kind), model: raw, isInformed };
    this.#plans.set(raw, plan);
    if (kind === 'object') this.#planFields(plan, visit);
    else if (kind !== 'opaque') this.#planItems(plan, visit);
  }

  #planItems(plan: Plan, { path, fresh, maker, isTop }: Visit): void {
    const { kind, contents } = plan;
    const model = rawOf(fresh?.value);
    if (fresh && isObject(model) && canProxy(kind) && kindOf(model) === kind && !classNameOf(plan.model)) {
      this.#follow(plan, fresh);
    }
    for (const [index, source] of contents.entries()) {
      if (!isObject(source)) continue;
      const isCovered = kind !== 'error' && (kind !== 'map' || index % 2 === 1);
      this.#visits.push({ source, path: path + stepInto(kind, contents, index), ...(isCovered && { maker, isTop }) });
    }
  }

  #planFields(plan: Plan, visit: Visit): void {
    const { contents, model: source } = plan;
    const fresh = this.#choose(source, visit);
    const defaults = fresh && rawOf(fresh.value as object);
    // A plain object may be a dictionary, so it gains no keys from its default.
    if (defaults && (isClassInstance(defaults) || visit.isTop)) plan.target = fresh.value as object;
    else if (defaults && !classNameOf(source)) this.#follow(plan, fresh);
    const instance = plan.target ?? source;
    plan.contents = [];
    for (let index = 0; index < contents.length; index += 2) {
      const [name, value] = [contents[index] as string, contents[index + 1]];
      const path = visit.path + pathStep('object', name);
      const own = defaults ? readEntry(defaults, 'object', name) : ABSENT;
      const isLocal = staysLocal('object', value);
      if (plan.target && own !== ABSENT && isSame(own, value)) continue;
      if ((plan.target || plan.reused) && isLocal && staysLocal('object', own)) continue;
      if (own === ABSENT ? plan.target && isCode(instance, name) : !fitsDefault(value, own)) {
        if (!isLocal) this.mismatches.set(path, value);
        if (!plan.target) plan.contents.push(name, own);
        continue;
      }
      plan.contents.push(name, value);
      if (!isObject(value)) continue;
      const inner = fresh && own !== ABSENT ? { value: own, twin: () => fieldOf(fresh.twin(), name) } : undefined;
      this.#visits.push({ source: value, path, fresh: inner, maker: makerOfField(instance, name) });
    }
  }

  /** The object whose class and defaults `source` gets, if any. */
  #choose(source: object, { fresh, maker, isTop }: Visit): Fresh | undefined {
    const model = rawOf(fresh?.value);
    if (fresh && isObject(model) && kindOf(model) === 'object' && suits(source, model)) {
      if (isClassInstance(model)) return this.#claim(source, fresh, maker);
      // As in a restore, a plain default keeps plain data plain, even under `@Type`. It may be a dictionary.
      if (!maker || !classNameOf(source)) return fresh;
    }
    if (!maker) return undefined;
    const made = this.#make(maker);
    // An instance of another V2 class was put there on purpose. One of a V1 class is what is being moved.
    const isChosen = !isTop && isV2Instance(source) && !suits(source, made.value as object);
    return isChosen ? undefined : withClassOf(source, made);
  }

  /** The copy is the default itself where possible, since other defaults and closures may refer to that. */
  #follow(plan: Plan, fresh: Fresh): void {
    plan.model = rawOf(fresh.value as object);
    if (this.#take(fresh)) plan.reused = fresh.value as object;
  }

  /** A default is written to only if its constructor has made it, and no other field or store has taken it. */
  #take({ value, twin }: Fresh): boolean {
    const identity = identityOf(value);
    if (this.#taken.has(identity) || observableOf(value)?.id !== undefined) return false;
    this.#taken.add(identity);
    return Object.isExtensible(value) && !isSame(value, twin());
  }

  #claim(source: object, fresh: Fresh, maker: Maker | undefined): Fresh {
    const { value, twin } = fresh;
    if (this.#take(fresh)) return withClassOf(source, fresh);
    return withClassOf(source, maker ? this.#make(maker) : { value: deepCopy(twin() ?? value), twin });
  }

  #make(maker: Maker): Fresh {
    const made = maker.make() as object;
    if (kindOf(rawOf(made)) !== 'object') {
      throw badArgument(`For revive, a new ${maker.label}`, 'no collection', made, ErrorCode.UnsupportedType);
    }
    const twin = (): unknown => {
      if (!this.#twins.has(maker)) this.#twins.set(maker, maker.make());
      return this.#twins.get(maker);
    };
    const value = Object.isExtensible(made) ? made : deepCopy(made);
    // One of its defaults may lead back to it.
    this.#taken.add(identityOf(value));
    return { value, twin };
  }
}

/** Whether `source` has no named class, or has that of `model` or a subclass. A class of the same name counts. */
function suits(source: object, model: object): boolean {
  const name = classNameOf(source);
  return !name || name === classNameOf(model) || inherits(source, prototypeOf(model));
}

/** An instance of a subclass stays one. */
function withClassOf(source: object, fresh: Fresh): Fresh {
  const [target, prototype] = [fresh.value as object, prototypeOf(source)];
  observableOf(target)?.absorbFields();
  if (prototype && inherits(prototype, prototypeOf(target))) makeInstanceOf(observe(target, 'object'), prototype);
  return fresh;
}

function fitsDefault(value: unknown, own: unknown): boolean {
  if (typeof own === 'function') return typeof value === 'function';
  return fits(typeOfShape(shapeOf(value)), shapeOf(own), undefined);
}

function fieldOf(holder: unknown, name: string): unknown {
  observableOf(holder)?.absorbFields();
  const value = isObject(holder) ? readEntry(rawOf(holder), 'object', name) : ABSENT;
  return value === ABSENT ? undefined : value;
}

/** An object of the model's class, which is observed as the model is. No constructor runs. */
function emptyLike({ kind, model }: Plan): object {
  if (kind === 'opaque') return snapshotOf(model);
  const empty = blank(kind, prototypeOf(model));
  const { className = '', tracing } = observableOf(model) ?? {};
  const isDeep = tracing === Tracing.Deep;
  if (!className && !isDeep && !isV2Instance(empty) && !isObservedClass(empty)) return empty;
  const observable = observe(empty, kind);
  setClass(observable, className);
  if (isDeep) observable.tracing = tracing;
  tracedClassOf(empty).start?.(observable.view);
  return observable.view;
}

function clear(target: object, kind: Kind): void {
  const raw = rawOf(target);
  if (Array.isArray(raw)) raw.length = 0;
  else if (kind !== 'date') {
    for (const key of keysOf(raw, kind))
      if (!staysLocal(kind, readEntry(raw, kind, key))) writeEntry(raw, kind, key, ABSENT);
  }
}

/** Runs no setter, so a field named `__proto__` is a field like any other. */
function put(target: object, kind: Kind, contents: unknown[]): void {
  const observable = observableOf(target);
  if (kind !== 'object') return void fill(rawOf(target), kind, contents);
  for (let index = 0; index < contents.length; index += 2) {
    if (observable) observable.apply(contents[index], contents[index + 1]);
    else writeEntry(target, kind, contents[index], contents[index + 1]);
  }
}
