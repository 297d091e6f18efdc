/**
 * Hidden state is what an instance has and its proxy lacks: #private members, or an entry in a WeakMap, which is what
 * compilers turn them into. Reflection shows neither, so only a class's source can tell who may need it.
 *
 * The answer decides no more than whether a method's `this` is the proxy or the instance. Both are observed, so the
 * patterns lean towards the instance.
 */

import { isPlatformPrototype } from './platform-classes.ts';
import { decoratedClasses, prototypeOf, prototypesOf } from './prototypes.ts';
import { observedPrototypes } from './v1-classes.ts';

const PRIVATE_MEMBER = /\.#[\p{ID_Start}$_]|#[\p{ID_Continue}$]+\s+in\b/u;
const SUPER_CALL = /\bsuper[.[]/;
const THIS_AS_KEY = /\.set\(\s*this\s*,/;
/** As an argument, or under another name. */
const THIS_PASSED_ON = /(?:[(,]|[^.\w$][\w$]+\s*=)\s*this\s*[,);\n]/;
/** What gives an instance its entry in a WeakMap takes it as the first argument. */
const THIS_AS_LATER_ARGUMENT = /,\s*this\b/g;
const HARMLESS_CALL = /(?:\b(?:Object|Reflect|JSON)\.\w+|\.bind|\bnew [\w$.]+)\(\s*this\b(?!\.)/g;
/** How compilers define a public field. */
const FIELD_DEFINITION = /\(this,\s*["'`]([^"'`]+)/g;

const hasHiddenStateByPrototype = new WeakMap<object, boolean>();

/** Whether a method, getter or setter that `raw` inherits from `owner` may fail when `this` is a proxy. */
export function needsInstance(raw: object, owner: object, method: unknown): boolean {
  if (isPlatformPrototype(owner)) return !(raw instanceof Map || raw instanceof Set);
  const source = sourceOf(method);
  const ancestors = prototypesOf(owner);
  if (PRIVATE_MEMBER.test(source) || (passesThisOn(source) && mayReachHiddenState(raw, owner, source))) {
    // Below an @Observed class, constructors already have the proxy as `this`, so hidden state lands on the proxy.
    return !ancestors.some((prototype) => observedPrototypes.has(prototype));
  }
  return SUPER_CALL.test(source) && ancestors.some((ancestor) => hasMethodThatNeedsInstance(raw, ancestor));
}

/** A Map, Set or Date has its contents where only the built-in methods can reach them, and not through a proxy. */
export function callsSuper(method: unknown): boolean {
  return SUPER_CALL.test(sourceOf(method));
}

/** Whether an object may have state that a copy of it would lack. */
export function hasHiddenState(raw: object): boolean {
  const own = prototypeOf(raw);
  if (!own) return false;
  let has = hasHiddenStateByPrototype.get(own);
  if (has === undefined) {
    has = prototypesOf(raw).some((prototype) => hasMethodThatNeedsInstance(raw, prototype));
    hasHiddenStateByPrototype.set(own, has);
  }
  return has;
}

export function methodsOf(prototype: object): unknown[] {
  return Object.entries(Object.getOwnPropertyDescriptors(prototype))
    .flatMap(([name, { value, get, set }]) => (name === 'constructor' ? [] : [value, get, set]))
    .filter((member) => typeof member === 'function');
}

function hasMethodThatNeedsInstance(raw: object, prototype: object): boolean {
  if (prototype === Object.prototype || prototype === Array.prototype) return false;
  return methodsOf(prototype).some((method) => needsInstance(raw, prototype, method));
}

function mayReachHiddenState(raw: object, owner: object, methodSource: string): boolean {
  const classSource = classSourceOf(owner);
  // A decorator has put this method in the place of the class's own.
  if (!classSource.includes(methodSource) && PRIVATE_MEMBER.test(classSource)) return true;
  return [owner, ...prototypesOf(owner)].some((prototype) => mayUseWeakMap(raw, prototype));
}

/** An instance gets its entry from a method that uses it as a key, or from whatever its constructor passes it to. */
function mayUseWeakMap(raw: object, prototype: object): boolean {
  const source = classSourceOf(prototype);
  if (THIS_AS_KEY.test(source)) return true;
  const construction = methodsOf(prototype).reduce<string>((rest, each) => rest.replace(sourceOf(each), ''), source);
  const withoutFields = construction.replace(FIELD_DEFINITION, (call, name) => (Object.hasOwn(raw, name) ? '' : call));
  return passesThisOn(withoutFields.replace(THIS_AS_LATER_ARGUMENT, ''));
}

function passesThisOn(source: string): boolean {
  return THIS_PASSED_ON.test(source.replace(HARMLESS_CALL, ''));
}

function classSourceOf(prototype: object): string {
  const type = decoratedClasses.get(prototype) ?? Reflect.getOwnPropertyDescriptor(prototype, 'constructor')?.value;
  return typeof type === 'function' ? sourceOf(type) : '';
}

function sourceOf(code: unknown): string {
  return Function.prototype.toString.call(code);
}
