/**
 * Finds the methods that would fail with a proxy as `this`. They use hidden state: #private members, or the WeakMap
 * entries that compilers turn those into. Reflection shows neither, so this searches the class's source text.
 *
 * The answer only decides whether a method gets the proxy or the instance as `this`. Both are observed, so a false
 * match is harmless, and the patterns prefer it to a miss.
 */

import { isPlatformPrototype } from './platform-classes.ts';
import { decoratedClasses, prototypeOf, prototypesOf } from './prototypes.ts';
import { observedPrototypes } from './v1-classes.ts';

const PRIVATE_MEMBER = /\.#[\p{ID_Start}$_]|#[\p{ID_Continue}$]+\s+in\b/u;
const SUPER_CALL = /\bsuper[.[]/;
const THIS_AS_KEY = /\.set\(\s*this\s*,/;
/** Matches `this` passed as an argument, or assigned to a variable. */
const THIS_PASSED_ON = /(?:[(,]|[^.\w$][\w$]+\s*=)\s*this\s*[,);\n]/;
/** Can be ignored: the helper that adds an instance to a WeakMap takes the instance as its first argument. */
const THIS_AS_LATER_ARGUMENT = /,\s*this\b/g;
const HARMLESS_CALL = /(?:\b(?:Object|Reflect|JSON)\.\w+|\.bind|\bnew [\w$.]+)\(\s*this\b(?!\.)/g;
/** Matches a compiler's helper call that defines a public field, as in `__publicField(this, 'name')`. */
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

/** In a subclass of Map, Set or Date, `super.get()` and the like throw if `this` is a proxy. */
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
  // A method that is not in the class's source is a decorator's wrapper, and the original may use #private members.
  if (!classSource.includes(methodSource) && PRIVATE_MEMBER.test(classSource)) return true;
  return [owner, ...prototypesOf(owner)].some((prototype) => mayUseWeakMap(raw, prototype));
}

/** Whether the class uses `this` as a key in some `.set` call, or its constructor passes `this` to code that might. */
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
