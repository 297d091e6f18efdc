import type { Recording } from '../recording/recording.ts';
import { listStores } from '../stores/listings.ts';
import { Folds, Outline } from '../stores/outline.ts';
import { make, setAttributes } from './dom.ts';
import { Editor } from './editor.ts';
import { Tree } from './tree.ts';

/** The filter, the tree of keys and values, and the editor. */
export class StoresPane {
  readonly element: HTMLElement;
  readonly #recording: Recording;
  readonly #filter = make('input', '');
  readonly #folds = new Folds();
  readonly #tree: Tree;

  constructor(recording: Recording) {
    this.#recording = recording;
    const editor = new Editor(recording, () => {
      this.draw();
      this.#tree.focus();
    });
    this.#tree = new Tree({ recording, redraw: () => this.draw(), edit: (row) => editor.open(row) });
    for (const { name } of listStores(recording.graph, recording.status.storage)) this.#folds.set(name, new Folds());
    setAttributes(this.#filter, { type: 'search', placeholder: 'Filter', 'aria-label': 'Filter keys' });
    this.#filter.oninput = () => this.draw();
    const bar = make('div', 'bar', make('h3', '', 'Stores'), this.#filter);
    this.element = make('div', 'pane stores', bar, this.#tree.element, editor.element);
  }

  draw(): void {
    const { graph, status } = this.#recording;
    this.#tree.draw(new Outline(graph, listStores(graph, status.storage), this.#folds, this.#filter.value).rows);
  }
}
