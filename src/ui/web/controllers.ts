import { BusinessError, ErrorCode } from '../../core/base/errors.ts';
import { keepAsIs } from '../../core/observe/keep-as-is.ts';
import { refusal } from '../refusal.ts';
import type { Resource } from '../resources/resource.ts';
import { addressOf, addressOfData, type WebData } from './addresses.ts';
import { Refusing } from './refusals.ts';
import { type Web, websByController } from './web.ts';

function webOf(controller: object): Web {
  const web = websByController.get(controller);
  if (web && !web.isDestroyed) return web;
  throw new BusinessError(
    ErrorCode.WebNotAttached,
    'This controller is not attached to a Web. Call it in onControllerAttached or later.',
  );
}

function loadUrl(web: Web, url: unknown, headers: unknown[] | undefined): void {
  if (headers?.length) throw refusal('loadUrl with headers', 'A frame sends only those of the browser.');
  web.visit(addressOf(url, web.scene.resources));
}

/** What the controller has in common with the older one. */
class FrameController extends Refusing {
  constructor() {
    super();
    keepAsIs('WebviewController', this);
  }

  refresh(): void {
    this.backOrForward(0);
  }

  backward(): void {
    this.backOrForward(-1);
  }

  forward(): void {
    this.backOrForward(1);
  }

  backOrForward(step: number): void {
    webOf(this).revisit(webOf(this).visitedIndex + step);
  }

  accessBackward(): boolean {
    return this.accessStep(-1);
  }

  accessForward(): boolean {
    return this.accessStep(1);
  }

  accessStep(step: number): boolean {
    const { visited, visitedIndex } = webOf(this);
    return visitedIndex + step in visited;
  }

  clearHistory(): void {
    const web = webOf(this);
    web.visited = web.visited.filter((_, index) => index === web.visitedIndex);
    web.visitedIndex = web.visited.length - 1;
  }

  stop(): void {
    webOf(this).tellFrame('stopLoading');
  }

  requestFocus(): void {
    webOf(this).tellFrame('focusPage');
  }

  /** This and the next are hints, which a browser does not need. */
  onActive(): void {}

  onInactive(): void {}
}

export class WebviewController extends FrameController {
  /** These three only make a device faster, or let its debugger in. */
  static initializeWebEngine(): void {}

  static prepareForPageLoad(): void {}

  static setWebDebuggingAccess(): void {}

  loadUrl(url: string | Resource, headers?: unknown[]): void {
    loadUrl(webOf(this), url, headers);
  }

  loadData(data: string, mimeType?: string, encoding?: string, baseUrl?: string, historyUrl?: string): void {
    const web = webOf(this);
    web.visit(addressOfData({ data, mimeType, encoding, baseUrl, historyUrl }, web.scene.resources));
  }

  /** What the app last loaded, wherever a redirect or a link has led since. */
  getUrl(): string {
    const { visited, visitedIndex } = webOf(this);
    return visited[visitedIndex]?.url ?? '';
  }

  getOriginalUrl(): string {
    return this.getUrl();
  }

  getProgress(): number {
    return webOf(this).loadProgress;
  }

  getUserAgent(): string {
    return navigator.userAgent;
  }

  getBackForwardEntries(): object {
    const { visited, visitedIndex } = webOf(this);
    const getItemAtIndex = (index: number): object | undefined =>
      visited[index] && { historyUrl: visited[index].url, historyRawUrl: visited[index].url, title: '' };
    return { currentIndex: visitedIndex, size: visited.length, getItemAtIndex };
  }

  prefetchPage(): void {}
}

/** The controller of API 8. */
export class WebController extends FrameController {
  loadUrl({ url, headers }: { url: string | Resource; headers?: unknown[] }): void {
    loadUrl(webOf(this), url, headers);
  }

  loadData(options: WebData): void {
    const web = webOf(this);
    web.visit(addressOfData(options, web.scene.resources));
  }
}
