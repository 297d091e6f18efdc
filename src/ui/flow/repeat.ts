import { checkFunction } from '../../core/base/errors.ts';
import { isObject } from '../../core/base/identity.ts';
import { keepInContext } from '../../core/observe/context-bound.ts';
import { identityOf } from '../../core/observe/registry.ts';
import { untracked } from '../../core/signals/signal.ts';
import { TracedValue } from '../structs/traced-value.ts';
import { Call, type Describe } from '../tree/call.ts';
import { View } from '../tree/view.ts';
import type { KeyMaker } from './for-each.ts';
import { itemsOf, warnOfDuplicate } from './keys.ts';
import { LazyLoop } from './lazy-loop.ts';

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
    this.showRows([...this.#rows.values()], total);
  }

  #readItems(): [wanted: Map<unknown, Wanted>, total: number] {
    const call = new RepeatCall(this.#self);
    this.#describe(call);
    const items = itemsOf('Repeat', call.first('args'));
    const lazy = call.attributes.virtualScroll && (call.first<VirtualScrollOptions>('virtualScroll') ?? {});
    const [keyOf, typeOf] = [call.first<KeyMaker>('key'), lazy && call.first<KeyMaker>('templateId')];
    const wanted = new Map<unknown, Wanted>();
    for (let index = 0; index < Math.min(countOf(items, lazy), lazy ? this.limit : Infinity); index++) {
      if (items[index] === undefined) untracked(() => lazy?.onLazyLoading?.(index));
      if (index >= items.length) return [wanted, index];
      const item = items[index];
      const id = typeOf?.(item, index);
      const template = call.templates.get(id) ?? (call.first('each') as Template);
      checkFunction(template, 'The argument of each, which every Repeat needs,');
      let key: unknown;
      if (keyOf) key = String(keyOf(item, index));
      else key = isObject(item) ? identityOf(item) : `${index}__${String(item)}`;
      if (wanted.has(key)) {
        if (keyOf) warnOfDuplicate('Repeat', key, 'the later ones are known by their index');
        key = index;
      }
      wanted.set(key, { item, index, template, type: call.templates.has(id) ? id : undefined });
    }
    return [wanted, countOf(items, lazy)];
  }
}

function countOf(items: readonly unknown[], lazy: VirtualScrollOptions | undefined): number {
  const given = lazy?.onTotalCount?.() ?? lazy?.totalCount;
  return Number.isInteger(given) && Number(given) >= 0 ? Number(given) : items.length;
}
