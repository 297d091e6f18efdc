import type { Cancel } from '../../core/base/platform.ts';
import type { Recording, Viewer } from '../recording/recording.ts';
import { ContextList } from './context-list.ts';
import { PANEL_CSS } from './css/panel.ts';
import { STORES_CSS } from './css/stores.ts';
import { TIMELINE_CSS } from './css/timeline.ts';
import { addIsolated, make, setAttributes } from './dom.ts';
import { StatusBar } from './status-bar.ts';
import { StoresPane } from './stores-pane.ts';
import { TimelinePane } from './timeline-pane.ts';

const MIN_PAUSE_MS = 100;
/** After a slow drawing, the page is left alone for this many times as long. */
const PAUSE_FACTOR = 10;

/** One mounted inspector. It decides when to draw. */
export class Panel implements Viewer {
  readonly #recording: Recording;
  readonly #host: HTMLElement;
  readonly #parts: { element: HTMLElement; draw(): void }[];
  readonly #resizes = new ResizeObserver(() => this.invalidate());
  readonly #listening = new AbortController();
  #cancelDraw: Cancel | undefined;
  #nextDrawAt = 0;

  constructor(recording: Recording, parent: HTMLElement) {
    this.#recording = recording;
    this.#parts = [StatusBar, ContextList, StoresPane, TimelinePane].map((Part) => new Part(recording));
    const [status, contexts, stores, timeline] = this.#parts.map(({ element }) => element);
    const panel = make('section', 'panel', status, contexts, make('div', 'panes', stores, timeline));
    setAttributes(panel, { 'aria-label': 'Inspector', lang: 'en' });
    this.#host = addIsolated(parent, 'data-arkstage-inspector', PANEL_CSS + STORES_CSS + TIMELINE_CSS, panel);
    this.#resizes.observe(this.#host);
    const { signal } = this.#listening;
    parent.ownerDocument.addEventListener('visibilitychange', () => this.invalidate(), { signal });
    this.invalidate();
  }

  invalidate(): void {
    this.#cancelDraw ??= this.#recording.insides.platform.clock.after(this.#nextDrawAt - performance.now(), () => {
      this.#cancelDraw = undefined;
      this.#draw();
    });
  }

  remove(): void {
    this.#cancelDraw?.();
    this.#resizes.disconnect();
    this.#listening.abort();
    this.#host.remove();
  }

  #draw(): void {
    const start = performance.now();
    if (isVisible(this.#host)) for (const part of this.#parts) part.draw();
    const end = performance.now();
    this.#nextDrawAt = end + Math.max(MIN_PAUSE_MS, PAUSE_FACTOR * (end - start));
  }
}

function isVisible(element: HTMLElement): boolean {
  if (element.ownerDocument.hidden) return false;
  return element.checkVisibility?.({ checkVisibilityCSS: true }) ?? element.getClientRects().length > 0;
}
