import { checkObject, checkString } from '../../core/base/errors.ts';
import { type Deferred, deferred } from '../../core/base/waiting.ts';
import { keepAsIs } from '../../core/observe/keep-as-is.ts';
import { Signal } from '../../core/signals/signal.ts';

export enum LaunchMode {
  STANDARD = 0,
  MOVE_TO_TOP_SINGLETON = 1,
  POP_TO_SINGLETON = 2,
  NEW_INSTANCE = 3,
}

type OnPop = (popInfo: { info: NavPathInfo; result: unknown }) => void;
/** A boolean in its place says whether to animate. */
type Options = { launchMode?: LaunchMode } | boolean;

export class NavPathInfo {
  name: string;
  param: unknown;
  onPop: OnPop | undefined;

  constructor(name: string, param?: unknown, onPop?: OnPop) {
    this.name = name;
    this.param = param;
    this.onPop = onPop;
  }
}

/** One place in a stack. Its destination lives for as long as this very object is in the stack. */
export interface PathEntry {
  info: NavPathInfo;
  /** Settles when its destination has been built, or could not be. */
  readonly built: Deferred<void>;
}

/** The side of a stack that its Navigation uses. */
class Entries {
  list: PathEntry[] = [];
  readonly changed = new Signal();

  replace(list: PathEntry[]): void {
    // Whoever waits for an entry that is popped before it is built must not wait for good.
    for (const entry of this.list) if (!list.includes(entry)) entry.built.resolve();
    this.list = list;
    this.changed.changed();
  }
}

const entriesByStack = new WeakMap<NavPathStack, Entries>();

export function entriesOf(stack: NavPathStack): Entries {
  return entriesByStack.get(stack) as Entries;
}

/** The destinations of a Navigation. It changes at once, and the Navigation follows at the next frame. */
export class NavPathStack {
  readonly #entries = new Entries();

  constructor() {
    entriesByStack.set(keepAsIs('NavPathStack', this), this.#entries);
  }

  pushPath(info: NavPathInfo, options?: Options): void {
    this.#add(this.#entries.list, info, options);
  }

  pushPathByName(name: string, param?: unknown, onPop?: OnPop | boolean): void {
    this.pushPath(infoOf(name, param, onPop));
  }

  pushDestination(info: NavPathInfo, options?: Options): Promise<void> {
    return this.#add(this.#entries.list, info, options);
  }

  pushDestinationByName(name: string, param?: unknown, onPop?: OnPop | boolean): Promise<void> {
    return this.pushDestination(infoOf(name, param, onPop));
  }

  replacePath(info: NavPathInfo, options?: Options): void {
    this.#add(this.#entries.list.slice(0, -1), info, options);
  }

  replacePathByName(name: string, param?: unknown): void {
    this.replacePath(infoOf(name, param));
  }

  replaceDestination(info: NavPathInfo, options?: Options): Promise<void> {
    return this.#add(this.#entries.list.slice(0, -1), info, options);
  }

  pop(...result: unknown[]): NavPathInfo | undefined {
    const top = this.#entries.list.at(-1);
    if (top) this.popToIndex(this.size() - 2, ...result);
    return top?.info;
  }

  popToName(name: string, ...result: unknown[]): number {
    const [index = -1] = this.getIndexByName(name);
    if (index >= 0) this.popToIndex(index, ...result);
    return index;
  }

  popToIndex(index: number, ...[result, animated]: unknown[]): void {
    const { list } = this.#entries;
    const top = list.at(-1);
    if (!top || !(index >= -1 && index < list.length - 1)) return;
    this.#entries.replace(list.slice(0, index + 1));
    const isResult = typeof result === 'boolean' ? animated !== undefined : result !== undefined;
    if (isResult) top.info.onPop?.({ info: top.info, result });
  }

  removeByName(name: string): number {
    return this.removeByIndexes(this.getIndexByName(name));
  }

  removeByIndexes(indexes: number[]): number {
    const before = this.size();
    this.#entries.replace(this.#entries.list.filter((_, index) => !indexes.includes(index)));
    return before - this.size();
  }

  moveToTop(name: string): number {
    const [index = -1] = this.getIndexByName(name);
    this.moveIndexToTop(index);
    return index;
  }

  moveIndexToTop(index: number): void {
    const { list } = this.#entries;
    if (list[index]) this.#entries.replace([...list.toSpliced(index, 1), list[index]]);
  }

  clear(): void {
    this.#entries.replace([]);
  }

  /** Nothing is animated in any case. */
  disableAnimation(): void {}

  size(): number {
    return this.#entries.list.length;
  }

  getPathStack(): NavPathInfo[] {
    return this.#entries.list.map(({ info }) => info);
  }

  getAllPathName(): string[] {
    return this.getPathStack().map(({ name }) => name);
  }

  getParamByIndex(index: number): unknown {
    return this.#entries.list[index]?.info.param;
  }

  getParamByName(name: string): unknown[] {
    return this.getIndexByName(name).map((index) => this.getParamByIndex(index));
  }

  getIndexByName(name: string): number[] {
    return this.getAllPathName().flatMap((each, index) => (each === name ? [index] : []));
  }

  #add(below: PathEntry[], info: NavPathInfo, options: Options | undefined): Promise<void> {
    checkObject(info, 'A path', "{ name: 'Details' }");
    checkString(info.name, 'The name of a path');
    const mode = typeof options === 'object' ? options?.launchMode : undefined;
    const reuses = mode === LaunchMode.MOVE_TO_TOP_SINGLETON || mode === LaunchMode.POP_TO_SINGLETON;
    const index = reuses ? below.findIndex((entry) => entry.info.name === info.name) : -1;
    const entry = Object.assign(below[index] ?? { built: deferred() }, { info });
    const others = index < 0 ? below : below.toSpliced(index, mode === LaunchMode.POP_TO_SINGLETON ? Infinity : 1);
    this.#entries.replace([...others, entry]);
    return entry.built.promise;
  }
}

function infoOf(name: string, param: unknown, onPop?: OnPop | boolean): NavPathInfo {
  return new NavPathInfo(name, param, typeof onPop === 'function' ? onPop : undefined);
}
