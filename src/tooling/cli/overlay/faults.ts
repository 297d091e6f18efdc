import type { Project } from '../../project/project.ts';
import { SourceError } from '../../source-error.ts';
import { explain } from '../explain.ts';
import type { Fault } from './view.ts';

/** The faults that have been found since the last edit. The terminal gets each once, however often it is found. */
export class Faults {
  onChange: () => void = () => {};
  /** Counts the edits, so that what was found out before one is not taken for the present. */
  edition = 0;
  readonly #byMessage = new Map<string, Fault>();
  #warned: string[] = [];

  get all(): Fault[] {
    return [...this.#byMessage.values()];
  }

  add(error: Error): void {
    if (this.#byMessage.has(error.message)) return;
    console.error(explain(error));
    this.#show(error);
  }

  /** A warning is printed when it is new. It covers the page only if the app has nothing at all to draw there. */
  addWarningsOf({ warnings, canDraw }: Project): void {
    for (const warning of warnings) {
      if (!this.#warned.includes(warning.message)) console.warn(explain(warning));
      if (!canDraw) this.#show(warning);
    }
    this.#warned = warnings.map(({ message }) => message);
  }

  /** The page is about to reload, and will meet again those that remain. */
  clear(): void {
    if (this.#byMessage.size) console.log('A file has changed. Reloading the page.');
    this.edition++;
    this.#byMessage.clear();
  }

  #show(error: Error): void {
    const fault = error instanceof SourceError ? error.parts : { reason: error.message, excerpt: [] };
    this.#byMessage.set(error.message, fault);
    this.onChange();
  }
}
