import type { Recording } from '../recording/recording.ts';
import type { Row } from '../stores/outline.ts';
import { hasFocus, make, setAttributes } from './dom.ts';
import { KeyedList } from './keyed-list.ts';
import { isEditable, TreeRow } from './tree-row.ts';

interface TreeHost {
  recording: Recording;
  redraw(): void;
  edit(row: Row): void;
}

/** The rows of an outline, with one tab stop and a tree's usual keys. */
export class Tree {
  readonly element = make('div', 'tree');
  readonly #host: TreeHost;
  readonly #list: KeyedList<Row, TreeRow>;
  #rows: Row[] = [];
  #current = 0;

  constructor(host: TreeHost) {
    this.#host = host;
    this.#list = new KeyedList<Row, TreeRow>(
      this.element,
      ({ id }) => this.#newRow(id),
      ({ id }) => id,
    );
    setAttributes(this.element, { role: 'tree', 'aria-label': 'Stores' });
    this.element.onkeydown = (event) => {
      if (!event.altKey && !event.ctrlKey && !event.metaKey && this.#press(event.key)) event.preventDefault();
    };
  }

  draw(rows: Row[]): void {
    const hadFocus = hasFocus(this.element);
    const id = this.#rows[this.#current]?.id;
    const index = rows.findIndex((row) => row.id === id);
    this.#rows = rows;
    this.#list.draw(rows);
    this.#makeCurrent(index < 0 ? this.#current : index);
    // Its row has moved, or gone.
    if (hadFocus && !hasFocus(this.element)) this.focus({ preventScroll: true });
  }

  focus(options?: FocusOptions): void {
    this.#list.views.get(this.#rows[this.#current]?.id)?.element.focus(options);
  }

  #newRow(id: string): TreeRow {
    const choose = (): void => this.#makeCurrent(this.#rows.findIndex((row) => row.id === id));
    const act = (key: string): void => {
      choose();
      this.#press(key);
    };
    return new TreeRow(this.#host.recording, { choose, toggle: () => act(' '), edit: () => act('F2') });
  }

  #makeCurrent(index: number): void {
    this.#current = Math.max(0, Math.min(index, this.#rows.length - 1));
    const id = this.#rows[this.#current]?.id;
    for (const [key, { element }] of this.#list.views) setAttributes(element, { tabindex: key === id ? 0 : -1 });
  }

  /** Returns whether the key means anything here. */
  #press(key: string): boolean {
    const row = this.#rows[this.#current];
    if (!row) return false;
    if ((key === 'Enter' || key === 'F2') && isEditable(row, this.#host.recording)) {
      this.#host.edit(row);
    } else if (row.fold && [' ', 'Enter', row.fold.isOpen ? 'ArrowLeft' : 'ArrowRight'].includes(key)) {
      row.fold.toggle();
      this.#host.redraw();
    } else {
      const target = this.#targetOf(key, row);
      if (target === undefined) return false;
      this.#makeCurrent(target);
      this.focus();
    }
    return true;
  }

  #targetOf(key: string, { depth, fold }: Row): number | undefined {
    const at = this.#current;
    const parent = this.#rows.findLastIndex((row, index) => index < at && row.depth < depth);
    const targets: Record<string, number> = {
      ArrowUp: at - 1,
      ArrowDown: at + 1,
      ArrowLeft: parent < 0 ? at : parent,
      ArrowRight: fold ? at + 1 : at,
      Home: 0,
      End: this.#rows.length - 1,
    };
    return targets[key];
  }
}
