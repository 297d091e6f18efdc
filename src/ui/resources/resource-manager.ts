import { type AsyncCallback, toCallbackOrPromise } from '../../core/ability/common/async-callback.ts';
import { BusinessError, badArgument, checkString, ErrorCode } from '../../core/base/errors.ts';
import { currentContext } from '../../core/binding/current-context.ts';
import { $rawfile, isResource, keyOf, type Resource } from './resource.ts';
import type { Resources } from './resources.ts';

/** A resource, or its `id`. */
type Target = Resource | number;

/** `context.resourceManager` */
export function createResourceManager(resources: Resources): object {
  const find = (type: string, target: Target, args: unknown[] = []): unknown => {
    if (typeof target === 'number') return resources.get(resources.keyOfId(target) ?? `${type}.${target}`, args);
    if (!isResource(target)) throw badArgument('A resource', "one such as $r('app.string.title'), or its id", target);
    return resources.get(keyOf(target), args.length ? args : target.params.slice(1));
  };
  const findByName = (type: string, name: string, args: unknown[] = []): unknown => {
    checkString(name, "A resource's name");
    return resources.get(`${type}.${name}`, args);
  };

  const string = (target: Target, ...args: unknown[]) => find('string', target, args) as string;
  const stringByName = (name: string, ...args: unknown[]) => findByName('string', name, args) as string;
  const plural = (target: Target, ...args: unknown[]) => find('plural', target, args) as string;
  const pluralByName = (name: string, ...args: unknown[]) => findByName('plural', name, args) as string;
  const strings = (target: Target) => (find('strarray', target) ?? []) as string[];
  const stringsByName = (name: string) => (findByName('strarray', name) ?? []) as string[];
  const color = (target: Target) => toArgb(find('color', target));
  const colorByName = (name: string) => toArgb(findByName('color', name));

  return {
    getStringSync: string,
    getStringValue: later(string),
    getStringByNameSync: stringByName,
    getStringByName: later(stringByName),
    getStringArrayValueSync: strings,
    getStringArrayValue: later(strings),
    getStringArrayByNameSync: stringsByName,
    getStringArrayByName: later(stringsByName),
    getPluralStringValueSync: plural,
    getIntPluralStringValueSync: plural,
    getPluralStringValue: later(plural),
    getPluralStringByNameSync: pluralByName,
    getIntPluralStringByNameSync: pluralByName,
    getPluralStringByName: later(pluralByName),
    getColorSync: color,
    getColor: later(color),
    getColorByNameSync: colorByName,
    getColorByName: later(colorByName),
    getNumber: (target: Target) => toNumber(find('float', target)),
    getNumberByName: (name: string) =>
      toNumber(findByName(resources.has(`integer.${name}`) ? 'integer' : 'float', name)),
    getBoolean: (target: Target) => find('boolean', target) as boolean | undefined,
    getBooleanByName: (name: string) => findByName('boolean', name) as boolean | undefined,
    getMediaContent: later((target: Target) => bytesAt(find('media', target))),
    getMediaByName: later((name: string) => bytesAt(findByName('media', name))),
    getRawFileContent: later((path: string) => bytesAt(resources.resolve($rawfile(path)))),
  };
}

/** The form of a getter that answers through a callback or a promise. */
function later<Args extends unknown[], T>(
  get: (...args: Args) => T | Promise<T>,
): (...args: Args | [...Args, AsyncCallback<T>]) => Promise<T> | undefined {
  return (...args) => {
    const given = args.filter((arg) => typeof arg !== 'function') as Args;
    return toCallbackOrPromise(currentContext(), args, Promise.resolve(get(...given)));
  };
}

/** Drops the unit, since `vp`, `fp` and `px` are all CSS pixels here. */
function toNumber(value: unknown): number | undefined {
  return value === undefined ? undefined : Number.parseFloat(String(value));
}

function toArgb(color: unknown): number | undefined {
  if (typeof color !== 'string') return undefined;
  const digits = color.length <= 5 ? color.slice(1).replace(/./g, '$&$&') : color.slice(1);
  return Number.parseInt(digits.padStart(8, 'f'), 16);
}

async function bytesAt(url: unknown): Promise<Uint8Array> {
  const response = typeof url === 'string' ? await fetch(url) : undefined;
  if (response?.ok) return new Uint8Array(await response.arrayBuffer());
  const cause = response ? `${url} answered with status ${response.status}` : 'the app has no file of that name';
  throw new BusinessError(ErrorCode.BadArgument, `A resource could not be read: ${cause}.`);
}
