import { Element } from '../../tree/element.ts';
import { View } from '../../tree/view.ts';
import { Batches } from './batches.ts';
import type { RowWindow } from './row-window.ts';
import { Viewport } from './viewport.ts';

const LAZY_CONTAINERS = ['List', 'ListItemGroup', 'Grid', 'WaterFlow', 'Swiper'];

/** A loop that need not build all its rows. */
export abstract class LazyLoop extends View {
  #window: RowWindow | undefined;

  protected get window(): RowWindow {
    this.#window ??= this.#newWindow();
    return this.#window;
  }

  override childrenChanged(): void {
    this.#window?.nodesChanged();
    super.childrenChanged();
  }

  #newWindow(): RowWindow {
    const container = this.closest(Element) as Element;
    // With both templates a grid has a fixed number of cells, and does not scroll.
    const isFixed = container.attributes?.rowsTemplate?.[0] && container.attributes.columnsTemplate?.[0];
    return LAZY_CONTAINERS.includes(container.type) && !isFixed ? new Viewport(this, container) : new Batches(this);
  }
}
