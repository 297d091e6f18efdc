import { badArgument, checkString } from '../../core/base/errors.ts';

/** Names a resource; whatever displays it looks it up. It is plain data, so it can be copied, stored and shared. */
export interface Resource {
  /** The same for one name in every context and every build. */
  readonly id: number;
  readonly type: number;
  /** The name, then the arguments that fill a string's placeholders. */
  readonly params: readonly unknown[];
  readonly bundleName: string;
  readonly moduleName: string;
}

const TYPES = new Map([
  ['color', 10001],
  ['float', 10002],
  ['string', 10003],
  ['plural', 10004],
  ['boolean', 10005],
  ['intarray', 10006],
  ['integer', 10007],
  ['pattern', 10008],
  ['strarray', 10009],
  ['media', 20000],
  ['symbol', 40000],
]);
const RAW_FILE = 30000;

/** Lets a warning name a missing resource that was asked for by its id. */
const keysById = new Map<number, string>();

/** `$r('app.string.greeting', 'Ada')` */
export function $r(name: string, ...args: unknown[]): Resource {
  if (typeof name !== 'string') throw badArgument('The argument of $r', "a name such as 'app.string.title'", name);
  return resource(keyOfName(name), TYPES.get(name.split('.')[1]) ?? -1, [name, ...args]);
}

/** `$rawfile('photos/cat.png')` */
export function $rawfile(path: string): Resource {
  checkString(path, 'The argument of $rawfile');
  return resource(keyOfPath(path), RAW_FILE, [path]);
}

export function isResource(value: unknown): value is Resource {
  if (typeof value !== 'object' || value === null || !('bundleName' in value && 'params' in value)) return false;
  const { id, type, params } = value as Resource;
  return typeof id === 'number' && typeof type === 'number' && typeof params?.[0] === 'string';
}

/** What a resource is filed under: `string.title`, `rawfile.photos/cat.png` or `sys.color.brand`. */
export function keyOf({ type, params }: Resource): string {
  return (type === RAW_FILE ? keyOfPath : keyOfName)(params[0] as string);
}

export function keyOfId(id: number, candidates: () => string[]): string | undefined {
  return keysById.get(id) ?? candidates().find((key) => idOf(key) === id);
}

function resource(key: string, type: number, params: unknown[]): Resource {
  const id = idOf(key);
  keysById.set(id, key);
  return { id, type, params, bundleName: '', moduleName: '' };
}

/** A library's resources, as in `[library].string.title`, are merged with the app's. */
function keyOfName(name: string): string {
  return name.replace(/^(app|\[[^\]]*\])\./, '');
}

function keyOfPath(path: string): string {
  return `rawfile.${path.replace(/^(\[[^\]]*\]\.|\.\/)/, '')}`;
}

/** FNV-1a, kept positive. */
function idOf(key: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < key.length; i++) hash = Math.imul(hash ^ key.charCodeAt(i), 0x01000193);
  return hash >>> 1;
}
