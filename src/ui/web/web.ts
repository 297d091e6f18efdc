import { BuiltIn } from '../tree/built-in.ts';
import type { Call } from '../tree/call.ts';
import { isSameData } from '../tree/translation.ts';
import { type Address, addressOf } from './addresses.ts';

type Report = [load: number, visit: { url: string; isRefreshed: boolean }];

/** The Web that each controller has been given to. */
export const websByController: WeakMap<object, Web> = /* @__PURE__ */ new WeakMap();

/** Keeps the list of what the app has loaded. A sandboxed frame does not tell where its own links have led. */
export class Web extends BuiltIn {
  visited: Address[] = [];
  visitedIndex = -1;
  /** A percentage. */
  loadProgress = 0;
  #controller: object | undefined;
  #source: unknown;
  #loads = 0;

  protected override described(call: Call): void {
    const { src = '', controller } = Object(call.attributes.args[0]);
    const isNewController = controller !== this.#controller;
    const isNewSource = !isSameData(src, this.#source);
    [this.#controller, this.#source] = [controller, src];
    if (controller && isNewController) websByController.set(controller, this);
    if (!isNewController && !isNewSource) return;
    this.scene.scheduler.afterPass(() => {
      if (this.isDestroyed) return;
      const loads = this.#loads;
      if (isNewController && !loads) this.emit('onControllerAttached');
      // What that handler has loaded takes the place of `src`.
      if (isNewSource && loads === this.#loads)
        this.guard(() => this.visit(addressOf(src, this.scene.resources)), 'Web');
    });
  }

  visit(address: Address): void {
    // The empty page that stands in for no `src` is nothing to go back to.
    const isReplaced = [address.url, 'about:blank'].some((url) => this.#shows(url, address));
    this.visited = [...this.visited.slice(0, this.visitedIndex + Number(!isReplaced)), address];
    this.revisit(this.visited.length - 1);
  }

  revisit(index: number): void {
    const isRefreshed = index === this.visitedIndex;
    const address = this.visited[index];
    if (!address) return;
    this.visitedIndex = index;
    this.loadProgress = 0;
    this.tellFrame('showPage', ++this.#loads, address.content, { url: address.url, isRefreshed });
  }

  tellFrame(command: string, ...args: unknown[]): void {
    this.scene.surface.send(['command', this.id, command, args]);
  }

  override handle(event: string, args: unknown[]): void {
    if (event === 'pageBegan' || event === 'pageEnded') this.#progressed(event === 'pageEnded', ...(args as Report));
    else super.handle(event, args);
  }

  #progressed(hasEnded: boolean, ...[load, { url, isRefreshed }]: Report): void {
    // Another load has taken its place.
    if (load !== this.#loads) return;
    this.loadProgress = hasEnded ? 100 : 0;
    if (hasEnded) this.emit('onRefreshAccessedHistory', { url, isRefreshed });
    else for (const name of ['onLoadStarted', 'onPageBegin']) this.emit(name, { url });
    this.emit('onProgressChange', { newProgress: hasEnded ? 100 : 0 });
    if (hasEnded) for (const name of ['onPageEnd', 'onLoadFinished']) this.emit(name, { url });
  }

  /** Whether it shows that URL, and `next` is one too. Two sets of data may have the same URL. */
  #shows(url: string, next: Address): boolean {
    const current = this.visited[this.visitedIndex];
    return current?.url === url && 'src' in current.content && (url === 'about:blank' || 'src' in next.content);
  }
}
