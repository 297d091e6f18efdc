import { checkFunction } from '../../core/base/errors.ts';
import { isObject } from '../../core/base/identity.ts';
import { keepInContext } from '../../core/observe/context-bound.ts';
import { identityOf, isSame } from '../../core/observe/registry.ts';
import { untracked } from '../../core/signals/signal.ts';
import { TracedValue } from '../structs/traced-value.ts';
import { Call, type Describe } from '../tree/call.ts';
import { View } from '../tree/view.ts';
import type { KeyMaker } from './for-each.ts';
import { itemsOf, warnOfDuplicate } from './keys.ts';
import { LazyLoop } from './lazy/lazy-loop.ts';
import { indexesFrom } from './lazy/row-window.ts';

type Template = (item: { readonly item: unknown; readonly index: unknown }) => void;

interface VirtualScrollOptions {
  totalCount?: number;
  onTotalCount?(): number;
  onLazyLoading?(index: number): void;
}

interface Wanted {
  item: unknown;
  index: number;
  /** The id of its template, or undefined for `each`. */
  type: unknown;
  template: Template;
}

/** A Repeat has any number of templates, where other calls have one value for each attribute. */
class RepeatCall extends Call {
  readonly templates = new Map<unknown, Template>();

  override set(name: string, ...values: unknown[]): this {
    if (name === 'template') this.templates.set(values[0], values[1] as Template);
    return super.set(name, ...values);
  }

  first<T>(name: string): T | undefined {
    return this.attributes[name]?.[0] as T | undefined;
  }
}

class Row extends View {
  readonly type: unknown;
  readonly #item: TracedValue;
  readonly #index: TracedValue;

  constructor(parent: View, self: unknown, { item, index, type, template }: Wanted) {
    super(parent);
    const [tracedItem, tracedIndex] = [new TracedValue(item), new TracedValue(index)];
    this.type = type;
    this.#item = tracedItem;
    this.#index = tracedIndex;
    const repeatItem = keepInContext({
      get item() {
        return tracedItem.get();
      },
      get index() {
        return tracedIndex.get();
      },
    });
    this.build(() => template.call(self, repeatItem));
  }

  moveTo({ item, index }: Wanted): this {
    this.#item.follow(item);
    this.#index.follow(index);
    return this;
  }
}

/** The unit of a Repeat. A row whose key stays is given its new item and index, and updates in place. */
export class Repeat extends LazyLoop {
  readonly #self: unknown;
  readonly #describe: Describe;
  #rows = new Map<unknown, Row>();
  /** What was wanted last time, by key. */
  #wanted = new Map<unknown, Wanted>();

  constructor(parent: View, self: unknown, describe: Describe) {
    super(parent);
    this.#self = self;
    this.#describe = describe;
  }

  protected override update(): void {
    const [wanted, total] = this.track(() => this.#readItems());
    const before = this.#rows;
    for (const [key, row] of before) {
      if (wanted.has(key) && wanted.get(key)?.type === row.type) continue;
      before.delete(key);
      row.destroy();
    }
    this.#rows = new Map(
      [...wanted].map(([key, each]) => [key, before.get(key)?.moveTo(each) ?? new Row(this, this.#self, each)]),
    );
    this.#wanted = wanted;
    if (total === undefined) this.setChildren([...this.#rows.values()]);
    else this.window.show(new Map([...wanted].map(([key, { index }]) => [index, this.#rows.get(key) as Row])), total);
  }

  /** Only a lazy loop has a total. */
  #readItems(): [wanted: Map<unknown, Wanted>, total: number | undefined] {
    const call = new RepeatCall(this.#self);
    this.#describe(call);
    const items = itemsOf('Repeat', call.first('args'));
    const lazy = call.attributes.virtualScroll && (call.first<VirtualScrollOptions>('virtualScroll') ?? {});
    const [keyOf, typeOf] = [call.first<KeyMaker>('key'), lazy && call.first<KeyMaker>('templateId')];
    const wanted = new Map<unknown, Wanted>();
    const keyFor = (item: unknown, index: number): unknown => {
      if (keyOf) return String(keyOf(item, index));
      return isObject(item) ? identityOf(item) : `${index}__${String(item)}`;
    };
    if (lazy && this.window.holdsPosition) untracked(() => this.#followAnchor(items, keyOf));
    if (lazy?.onLazyLoading) untracked(() => this.#load(items, lazy));
    const total = lazy && countOf(items, lazy);
    for (const index of total === undefined ? indexesFrom(0, items.length) : this.window.indexes(total)) {
      // The rest waits until the app has loaded this one.
      if (lazy?.onLazyLoading && items[index] === undefined) break;
      const item = items[index];
      const id = typeOf?.(item, index);
      const template = call.templates.get(id) ?? (call.first('each') as Template);
      checkFunction(template, 'The argument of each, which every Repeat needs,');
      let key = keyFor(item, index);
      if (wanted.has(key)) {
        if (keyOf) warnOfDuplicate('Repeat', key, 'the later ones are known by their index');
        key = index;
      }
      wanted.set(key, { item, index, template, type: call.templates.has(id) ? id : undefined });
    }
    return [wanted, total];
  }

  /** Loading an item may raise the total, as in a list without an end. */
  #load(items: readonly unknown[], lazy: VirtualScrollOptions): void {
    const missing = (): number[] =>
      this.window.indexes(countOf(items, lazy)).filter((index) => items[index] === undefined);
    for (let [index] = missing(); index !== undefined; [index] = missing()) {
      lazy.onLazyLoading?.(index);
      if (items[index] === undefined) return;
    }
  }

  /** Nothing tells how the array has changed, so the first row in view is looked for: by its key, or else its item. */
  #followAnchor(items: readonly unknown[], keyOf: KeyMaker | undefined): void {
    const { anchor } = this.window;
    const [key, row] = [...this.#wanted].find(([, { index }]) => index === anchor) ?? [];
    const isAnchor = (item: unknown, index: number): boolean =>
      item !== undefined && (keyOf ? String(keyOf(item, index)) === key : isSame(item, row?.item));
    if (anchor === undefined || !row || isAnchor(items[anchor], anchor)) return;
    const index = items.findIndex(isAnchor);
    if (index >= 0) this.window.moveAnchor(index);
  }
}

/** Without `onLazyLoading`, nothing could fill the rows past the array's end. */
function countOf(items: readonly unknown[], lazy: VirtualScrollOptions): number {
  const given = lazy.onTotalCount?.() ?? lazy.totalCount;
  const count = Number.isInteger(given) && Number(given) >= 0 ? Number(given) : items.length;
  return lazy.onLazyLoading ? count : Math.min(count, items.length);
}
