import { isObject } from '../../core/base/identity.ts';
import type { LocalStorage } from '../../core/stores/v1/local-storage.ts';
import { CustomView } from '../structs/custom-view.ts';
import type { StructClass } from '../structs/struct.ts';
import { Element } from '../tree/element.ts';
import { deferringComponents, type View } from '../tree/view.ts';

interface EntryOptions {
  routeName?: string;
  storage?: LocalStorage;
  useSharedStorage?: boolean;
}

/** What a file with an `@Entry` exports, as `arkstageEntry`. */
export interface PageEntry extends EntryOptions {
  type: StructClass;
}

/** Like classes, named routes belong to the modules that declare them. */
export const namedRoutes = new Map<string, PageEntry>();

/** `given` is the decorator's argument: a LocalStorage, options or nothing. */
export function declareEntry(type: StructClass, given?: LocalStorage | EntryOptions): PageEntry {
  const entry: PageEntry = { type, ...(isObject(given) && 'setOrCreate' in given ? { storage: given } : given) };
  if (entry.routeName) namedRoutes.set(entry.routeName, entry);
  return entry;
}

/** One page of the router. */
export class Page extends Element {
  readonly url: string;
  params: unknown;
  /** The class of its `@Entry`. */
  declare struct?: StructClass;
  #root: CustomView | undefined;
  #isShown = false;

  constructor(parent: View, url: string, params: unknown) {
    super(parent, 'Page');
    this.url = url;
    this.params = params;
  }

  open({ type, storage, useSharedStorage }: PageEntry, shared: LocalStorage | undefined): void {
    const chosen = (useSharedStorage && shared) || storage;
    this.struct = type;
    this.draw();
    deferringComponents(() => {
      this.#root = new CustomView(this, type, undefined, (call) => call.args({}, chosen)).mount();
    });
  }

  setShown(isShown: boolean): void {
    if (isShown === this.#isShown) return;
    this.#isShown = isShown;
    this.#root?.tell(isShown ? 'onPageShow' : 'onPageHide');
  }

  override takeBack(): boolean {
    return super.takeBack() || this.#root?.tell('onBackPress') === true;
  }
}
