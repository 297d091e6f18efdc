/** Objects that pages pass to built-in components, and that have no effect in a browser. */

import { keepAsIs } from '../core/observe/keep-as-is.ts';

/** A device needs the sizes of list items that it has not laid out. A browser measures them, so they are not kept. */
export class ChildrenMainSize {
  childDefaultSize: number;

  constructor(childDefaultSize: number) {
    this.childDefaultSize = childDefaultSize;
  }

  splice(_start: number, _deleteCount?: number, _sizes?: number[]): void {}

  update(_index: number, _size: number): void {}
}

/** The sections are kept for the app to read back, and do not change the layout. */
export class WaterFlowSections {
  readonly #sections: object[] = [];

  constructor() {
    keepAsIs('WaterFlowSections', this);
  }

  splice(start: number, deleteCount = Number.POSITIVE_INFINITY, sections: object[] = []): boolean {
    this.#sections.splice(start, deleteCount, ...sections);
    return true;
  }

  push(section: object): boolean {
    return this.splice(this.length(), 0, [section]);
  }

  update(index: number, section: object): boolean {
    return this.splice(index, 1, [section]);
  }

  values(): object[] {
    return [...this.#sections];
  }

  length(): number {
    return this.#sections.length;
  }
}
