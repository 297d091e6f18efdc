import { toCallbackOrPromise } from '../../core/ability/common/async-callback.ts';
import { BusinessError, checkObject, checkString, ErrorCode } from '../../core/base/errors.ts';
import { currentContext } from '../../core/binding/current-context.ts';
import { resumed } from '../../core/features/serial/handlers.ts';
import { keepAsIs } from '../../core/observe/keep-as-is.ts';
import { deepCopy } from '../../core/observe/views/deep-copy.ts';
import { namedRoutes, type PageEntry } from './page.ts';
import type { PageStack } from './page-stack.ts';

export enum RouterMode {
  Standard = 0,
  Single = 1,
}

const MAX_PAGES = 32;

interface RouterOptions {
  url: string;
  params?: unknown;
}

interface NamedRouterOptions {
  name: string;
  params?: unknown;
}

/**
 * Stacks the `@Entry` pages of one window. After its options, each call that opens one takes a mode, a callback or
 * both.
 */
export class Router {
  readonly #pages: PageStack;
  /** Pages are imported, so a call could otherwise overtake the one before it. */
  #lastCall: Promise<unknown> = Promise.resolve();

  constructor(pages: PageStack) {
    this.#pages = pages;
    keepAsIs('Router', this);
  }

  pushUrl(options: RouterOptions, ...rest: unknown[]): Promise<void> | undefined {
    const url = nameIn(options, 'url');
    return this.#open('push', url, options, rest, () => this.#pages.entryAt(url, ErrorCode.NoSuchPage));
  }

  replaceUrl(options: RouterOptions, ...rest: unknown[]): Promise<void> | undefined {
    const url = nameIn(options, 'url');
    return this.#open('replace', url, options, rest, () => this.#pages.entryAt(url, ErrorCode.NoSuchReplacement));
  }

  pushNamedRoute(options: NamedRouterOptions, ...rest: unknown[]): Promise<void> | undefined {
    return this.#open('push', nameIn(options, 'name'), options, rest, () => namedRoute(options.name));
  }

  replaceNamedRoute(options: NamedRouterOptions, ...rest: unknown[]): Promise<void> | undefined {
    return this.#open('replace', nameIn(options, 'name'), options, rest, () => namedRoute(options.name));
  }

  /** To the page below, to the nearest with that url, or to that place in the stack, counted from 1. */
  back(to?: Partial<RouterOptions> | number, params: unknown = Object(to).params): void {
    const below = this.#pages.children.slice(0, -1);
    const index = typeof to === 'number' ? to - 1 : below.findLastIndex(({ url }) => !to?.url || url === to.url);
    if (!below[index]) return;
    if (params !== undefined) below[index].params = deepCopy(params);
    this.#pages.keep(below.slice(0, index + 1));
  }

  clear(): void {
    this.#pages.keep(this.#pages.children.slice(-1));
  }

  getParams(): unknown {
    return this.#pages.top?.params;
  }

  /** A string, as on a device. */
  getLength(): string {
    return String(this.getStackSize());
  }

  getStackSize(): number {
    return this.#pages.children.length;
  }

  getState(): { index: number; name: string; path: string; params: unknown } {
    const url = this.#pages.top?.url ?? '';
    const nameStart = url.lastIndexOf('/') + 1;
    return {
      index: this.getStackSize(),
      name: url.slice(nameStart),
      path: url.slice(0, nameStart),
      params: this.getParams(),
    };
  }

  #open(
    how: 'push' | 'replace',
    url: string,
    options: { params?: unknown },
    rest: unknown[],
    find: () => PageEntry | Promise<PageEntry>,
  ): Promise<void> | undefined {
    const params = deepCopy(options.params);
    const opened = resumed(currentContext(), this.#lastCall.then(find)).then((entry) => {
      const pages = this.#pages.children;
      const below = how === 'push' ? pages : pages.slice(0, -1);
      const single = rest[0] === RouterMode.Single ? pages.findLast((page) => page.url === url) : undefined;
      if (single) {
        single.params = params;
        this.#pages.keep([...below.filter((page) => page !== single), single]);
      } else if (below.length < MAX_PAGES) {
        this.#pages.open(below, url, entry, params);
      } else {
        const message = `The router already has ${MAX_PAGES} pages. Use replaceUrl or clear.`;
        throw new BusinessError(ErrorCode.TooManyPages, message);
      }
    });
    this.#lastCall = Promise.allSettled([opened]);
    // The promise that is returned is another, so that a failure which nobody handles still shows.
    return toCallbackOrPromise(currentContext(), rest, opened.then());
  }
}

function nameIn(options: object, property: 'url' | 'name'): string {
  checkObject(options, "The router's options", `{ ${property}: 'pages/Details' }`);
  const name: unknown = Reflect.get(options, property);
  checkString(name, `The ${property} in the router's options`);
  return name;
}

function namedRoute(name: string): PageEntry {
  const entry = namedRoutes.get(name);
  if (entry) return entry;
  const message = `No page has the routeName ${JSON.stringify(name)}. Import the file with that @Entry first.`;
  throw new BusinessError(ErrorCode.NoSuchNamedRoute, message);
}
