import { BusinessError, badArgument, describe, ErrorCode } from '../../core/base/errors.ts';
import { currentContext } from '../../core/binding/current-context.ts';
import { resumed } from '../../core/features/serial/handlers.ts';
import type { ComponentContent } from '../builder-nodes/component-content.ts';
import type { Pages } from '../pages.ts';
import { Element } from '../tree/element.ts';
import { Presence, type View, viewBeingBuilt } from '../tree/view.ts';
import { Layer, type LayerOptions } from './layer.ts';

/** For content that is none, that shows already, and that does not show. */
type Codes = [wrong: ErrorCode, twice: ErrorCode, missing: ErrorCode];

/** The layers of one kind that an app opens, updates and closes by the ComponentContent that they show. */
export class ContentLayers {
  readonly #layers = new WeakMap<object, Layer>();
  readonly #noun: string;
  readonly #codes: Codes;

  constructor(noun: string, codes: Codes = [ErrorCode.BadContent, ErrorCode.ContentShows, ErrorCode.ContentNotShown]) {
    this.#noun = noun;
    this.#codes = codes;
  }

  /** `open` gets the UI code that draws the content. */
  openWith(content: ComponentContent, open: (draw: () => void) => Layer): Promise<void> {
    return promised(() => {
      if (typeof content?.drawUnder !== 'function' || content.isDisposed()) {
        const expected = 'a ComponentContent that has not been disposed of';
        throw badArgument(`The content of a ${this.#noun}`, expected, content, this.#codes[0]);
      }
      if (this.#layers.get(content)?.isShowing) {
        throw new BusinessError(this.#codes[1], `This content is in a ${this.#noun} already. Close that first.`);
      }
      const draw = (): void => content.drawUnder(viewBeingBuilt() as View);
      this.#layers.set(content, open(draw));
    });
  }

  /** `change` gets the layer that shows the content. */
  changeWith(content: object, change: (layer: Layer) => void): Promise<void> {
    return promised(() => {
      const layer = this.#layers.get(content);
      if (layer?.isShowing) change(layer);
      else throw new BusinessError(this.#codes[2], `This content is in no ${this.#noun}. Open it first.`);
    });
  }

  closeWith(content: object): Promise<void> {
    return this.changeWith(content, (layer) => layer.close());
  }
}

/** Runs `work` at once. What follows an `await` of its outcome is a handler. */
export function promised<T>(work: () => T | Promise<T>): Promise<T> {
  return resumed(currentContext(), new Promise<T>((resolve) => resolve(work())));
}

/** The methods that open, update and close a popup or a menu. `adapt` makes a layer's options of the app's. */
export function anchoredTools(
  pages: Pages,
  noun: string,
  nodeType: string,
  adapt: (given: LayerOptions) => LayerOptions,
): unknown[] {
  const layers = new ContentLayers(noun);
  const givenTo = new WeakMap<object, LayerOptions>();
  const open = (content: ComponentContent, target: { id?: unknown } | undefined, given: LayerOptions = {}) =>
    layers.openWith(content, (draw) => {
      const anchor = targetOf(pages, target?.id);
      givenTo.set(content, given);
      const options = { ...adapt(given), anchorNode: { $slot: anchor.id }, isEmbedded: true };
      return new Layer(pages, nodeType, options, draw, anchor);
    });
  const update = (content: object, changes: LayerOptions, isPartial = false) =>
    layers.changeWith(content, (layer) => {
      const given = { ...(isPartial && givenTo.get(content)), ...changes };
      givenTo.set(content, given);
      layer.reconfigure({ ...adapt(given), anchorNode: layer.given.anchorNode, isEmbedded: true });
    });
  return [open, update, (content: object) => layers.closeWith(content)];
}

function targetOf(pages: Pages, id: unknown): Element {
  const found = typeof id === 'string' ? (withId(pages.overlay, id) ?? withId(pages.stack, id)) : undefined;
  if (found) return found;
  const message = `No component in sight has the id ${describe(id)}. Give the target one, as in .id('more').`;
  throw new BusinessError(ErrorCode.NoSuchTarget, message);
}

function withId(view: View, id: string): Element | undefined {
  if (view instanceof Element && view.attributes?.id?.[0] === id && view.presence === Presence.Shown) return view;
  for (const child of view.children) {
    const found = withId(child, id);
    if (found) return found;
  }
  return undefined;
}
