import { BusinessError, ErrorCode, someOf } from '../../core/base/errors.ts';
import { LocalStorage } from '../../core/stores/v1/local-storage.ts';
import type { Manifest } from '../manifest.ts';
import { Element } from '../tree/element.ts';
import type { Scene } from '../tree/scene.ts';
import { Presence } from '../tree/view.ts';
import { Page, type PageEntry } from './page.ts';

/** The root of a window: the router's pages, of which the last shows. */
export class PageStack extends Element {
  declare children: Page[];
  readonly #modules: Manifest['pages'];

  constructor(scene: Scene, modules: Manifest['pages']) {
    super(scene, 'Root');
    this.#modules = modules;
    this.draw();
  }

  get top(): Page | undefined {
    return this.children.at(-1);
  }

  /** Imports a page. `code` is that of the error for a url which names none. */
  async entryAt(url: string, code: ErrorCode): Promise<PageEntry> {
    if (!Object.hasOwn(this.#modules, url)) {
      const known = someOf(Object.keys(this.#modules)) || 'none';
      throw new BusinessError(
        code,
        `There is no page ${JSON.stringify(url)}. Check its path and any main_pages.json. The pages are: ${known}.`,
      );
    }
    const entry: PageEntry | undefined = Reflect.get(await this.#modules[url](), 'arkstageEntry');
    if (this.isDestroyed) throw new BusinessError(ErrorCode.WindowGone, `The window closed before ${url} was loaded.`);
    if (entry) return entry;
    throw new BusinessError(code, `The page ${url} has no @Entry. Put it on the struct that is the page's root.`);
  }

  /** Builds a page on top of `below`. Any other page ends. */
  open(below: Page[], url: string, entry: PageEntry, params?: unknown): void {
    const before = this.children;
    const page = new Page(this, url, params);
    // Its initialisers may ask the router for its parameters.
    this.setChildren([...below, page]);
    page.open(entry, LocalStorage.getShared());
    this.#announceChange(before);
  }

  /** Keeps only these pages, in this order. */
  keep(pages: Page[]): void {
    const before = this.children;
    this.setChildren(pages);
    this.#announceChange(before);
  }

  override takeBack(): boolean {
    if (this.top?.takeBack()) return true;
    const hasPageBelow = this.children.length > 1;
    if (hasPageBelow) this.keep(this.children.slice(0, -1));
    return hasPageBelow;
  }

  #announceChange(before: Page[]): void {
    if (before.at(-1) !== this.top) {
      before.at(-1)?.setShown(false);
      for (const page of this.children) page.presence = page === this.top ? Presence.Shown : Presence.Concealed;
      this.top?.setShown(true);
    }
    for (const page of before.toReversed()) if (!this.children.includes(page)) page.destroy();
  }
}
