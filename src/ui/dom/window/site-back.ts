import type { View } from '../component.ts';
import { HistoryEntries } from './history-entries.ts';

/** What a window's worker reports, as the arguments of its `BrowserBack` node. */
type Report = [steps: number, answers: number, wasUnused: boolean];

const reportOf = (node: View): Report => node.all('args') as Report;

/**
 * Hands the browser's Back to the foreground window, and keeps as many history entries as there are steps back to the
 * first page of the first window. From there, Back leaves the site.
 */
export class SiteBack {
  readonly #entries = new HistoryEntries((presses) => this.#moved(presses));
  readonly #foregroundWatch = new MutationObserver(() => this.update());
  /** The `BrowserBack` node of each living window, by the window's element. */
  readonly #nodes = new Map<Element, View>();
  /** Presses are handed over one at a time, since each may bring another window to the foreground. */
  #waiting = 0;
  #asked: { node: View; answers: number } | undefined;
  /** After a press that nothing has used, the entries are unwound, and then the site is left. */
  #leaving: 'unwinding' | 'done' | undefined;

  constructor() {
    window.addEventListener('pagehide', () => {
      this.#waiting = 0;
    });
  }

  add(windowElement: Element, node: View): void {
    if (this.#nodes.has(windowElement)) return;
    this.#nodes.set(windowElement, node);
    this.#foregroundWatch.observe(windowElement, { attributeFilter: ['data-foreground'] });
    node.signal.addEventListener('abort', () => {
      this.#nodes.delete(windowElement);
      this.update();
    });
    this.update();
  }

  update(): void {
    if (this.#isAwaitingAnswer()) return;
    const [some] = this.#nodes.keys();
    const windows = [...(some?.parentElement?.children ?? [])].filter((each) => this.#nodes.has(each));
    const [first, front] = [windows[0], windows.find((each) => each.hasAttribute('data-foreground'))].map(
      (each) => each && this.#nodes.get(each),
    );
    if (this.#waiting && front) {
      this.#waiting--;
      this.#asked = { node: front, answers: reportOf(front)[1] };
      front.send('back', front === first);
      return;
    }
    this.#waiting = 0;
    if (!this.#leaving) {
      const behind = first && front && first !== front ? 1 + reportOf(first)[0] : 0;
      this.#entries.keep(front ? reportOf(front)[0] + behind : 0);
    } else if (this.#leaving === 'unwinding' && this.#entries.keep(0)) {
      this.#leaving = 'done';
      history.back();
    }
  }

  #isAwaitingAnswer(): boolean {
    if (!this.#asked) return false;
    const { node, answers: before } = this.#asked;
    const [, answers, wasUnused] = reportOf(node);
    if (answers === before && !node.signal.aborted) return true;
    this.#asked = undefined;
    if (answers !== before && wasUnused) {
      this.#leaving = 'unwinding';
      this.#waiting = 0;
    }
    return false;
  }

  #moved(presses: number): void {
    // The user has come back, or there was no site to leave for.
    if (this.#leaving === 'done') this.#leaving = undefined;
    this.#waiting += presses;
    this.update();
  }
}
