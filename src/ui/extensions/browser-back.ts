import { backTakersOf, isInSight } from '../navigation/back-takers.ts';
import type { Pages } from '../pages.ts';
import { Element } from '../tree/element.ts';

/** Lets the browser's Back act as the window's. Only the site of the `arkstage` command has it. */
export function addBrowserBack(pages: Pages): void {
  const node = new BrowserBack(pages).mount();
  pages.beforeSending = () => node.report();
}

/** Tells the page how many presses of Back the window has a use for, and answers each press. */
class BrowserBack extends Element {
  readonly #pages: Pages;
  #answers = 0;
  #wasUnused = false;

  constructor(pages: Pages) {
    super(pages.overlay, 'BrowserBack');
    this.#pages = pages;
  }

  report(): void {
    this.draw(this.translate({ args: [this.#countSteps(), this.#answers, this.#wasUnused] }));
  }

  override handle(_event: string, [isFirstWindow]: unknown[]): void {
    const { overlay, stack, ability } = this.#pages;
    this.scene.scheduler.runFrame();
    const isTaken = overlay.takeBack() || stack.takeBack();
    if (isTaken || isFirstWindow) this.#answer(!isTaken);
    else Promise.resolve(ability.back()).then(() => this.#answer(false));
  }

  #answer(wasUnused: boolean): void {
    this.#answers++;
    this.#wasUnused = wasUnused;
    this.scene.scheduler.requestFrame();
  }

  /**
   * It is 0 exactly when nothing would take the next press. Otherwise it counts the stacks that are out of sight too,
   * since a press may uncover them. A count that is too high is put right after each press.
   */
  #countSteps(): number {
    const pages = this.#pages.stack.children;
    const isFirstAsked = 'onBackPress' in (pages[0]?.struct?.prototype ?? {});
    const ofPages = Math.max(pages.length - 1, 0) + Number(isFirstAsked);
    const takers = [...backTakersOf(this.scene)].filter(({ backSteps }) => backSteps);
    return ofPages || takers.some(isInSight) ? takers.reduce((sum, { backSteps }) => sum + backSteps, ofPages) : 0;
  }
}
