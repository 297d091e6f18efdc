import { View } from '../tree/view.ts';
import { defaultKey, itemsOf, warnOfDuplicate } from './keys.ts';

type ItemBuilder = (item: unknown, index: number) => void;
export type KeyMaker = (item: unknown, index: number) => unknown;
export type LoopArguments<Source> = [source: Source, buildItem: ItemBuilder, keyOf?: KeyMaker];

/**
 * The unit of a ForEach. A row whose key stays is kept as it is, and so goes on showing the item that it was built for.
 */
export class ForEach extends View {
  readonly #self: unknown;
  readonly #describe: () => LoopArguments<unknown>;
  #rows = new Map<string, View>();

  constructor(parent: View, self: unknown, describe: () => LoopArguments<unknown>) {
    super(parent);
    this.#self = self;
    this.#describe = describe;
  }

  protected override update(): void {
    const wanted = this.track(() => this.#readItems());
    const before = this.#rows;
    for (const [key, row] of before) if (!wanted.has(key)) row.destroy();
    this.#rows = new Map([...wanted].map(([key, content]) => [key, before.get(key) ?? new View(this).build(content)]));
    this.setChildren([...this.#rows.values()]);
  }

  #readItems(): Map<string, () => void> {
    const [items, buildItem, keyOf] = this.#describe();
    const needsIndex = buildItem.length > 1 && keyOf !== undefined && keyOf.length < 2;
    const wanted = new Map<string, () => void>();
    for (const [index, item] of itemsOf('ForEach', items).entries()) {
      const given = keyOf ? String(keyOf.call(this.#self, item, index)) : defaultKey(item, index);
      const key = needsIndex ? `${index}_${given}` : given;
      if (wanted.has(key)) warnOfDuplicate('ForEach', key, 'only the first is shown');
      else wanted.set(key, () => buildItem.call(this.#self, item, index));
    }
    return wanted;
  }
}
