import { DismissReason, SheetSize, SheetType } from '../../dialogs/enums.ts';
import { type Component, elementsOf } from '../component.ts';
import { button, create, iconButton, setText } from '../elements.ts';
import { Layer, layerNode, maskLook, panelLook } from '../layers/layer.ts';
import { placeChildren } from '../place-children.ts';
import { keepFromSelecting } from '../shared/selection.ts';
import { horizontal } from '../shared/sizes.ts';
import { color, length, list, options, pick, text } from '../values.ts';

/** A narrower window has only bottom sheets. */
const WIDE = 600;
/** A pointer that has moved less has clicked. */
const SLOP = 6;
const HEIGHTS = { [SheetSize.MEDIUM]: '60cqh', [SheetSize.LARGE]: '100cqh', [SheetSize.FIT_CONTENT]: 'auto' };

const CSS = `
  & > .ark-panel {
    position: absolute; inset: auto 0 0; width: 100%; max-width: 100%; height: var(--ark-dragged, var(--ark-rest));
    max-height: calc(100cqh - 8px); margin: 0 auto; border-radius: 32px 32px 0 0; overflow: hidden;
    background: var(--ark-raised); container-type: inline-size;
    &[data-floating] { box-shadow: 0 0 24px #0004; }
    &:not([data-fitted]) > .ark-sheet-content { flex: 1; container-type: size; }
    @container (min-width: ${WIDE}px) { width: 480px; }
    &[data-type='${SheetType.CENTER}'] {
      inset: 0; margin: auto; min-height: min(320px, 90cqh); max-height: 90cqh; border-radius: 32px;
      &[data-fitted] { height: fit-content; }
      &[data-preset] { height: 560px; }
    }
    &[data-type='${SheetType.SIDE}'] { inset: 0 0 0 auto; width: 50%; height: auto; max-height: none; border-radius: 0; }
    &[data-type='${SheetType.CONTENT_COVER}'] { inset: 0; width: auto; height: auto; max-height: none; border-radius: 0; }
    & > .ark-icon-button { position: absolute; top: 16px; right: 16px; width: 40px; height: 40px; background: var(--ark-control); }
  }
  & .ark-sheet-head { flex: none; touch-action: none; -webkit-user-select: none; user-select: none; }
  & .ark-sheet-head:not(:has(.ark-sheet-titles)) { position: absolute; inset: 0 0 auto; z-index: 1; height: 16px; }
  & .ark-sheet-bar {
    position: absolute; top: 0; left: calc(50% - 32px); width: 64px; height: 16px; padding: 8px 8px 4px; border: 0;
    background: var(--ark-line) content-box; outline-offset: -2px; cursor: grab;
  }
  & .ark-sheet-titles {
    display: flex; flex-direction: column; justify-content: center; min-height: 56px; padding: 8px 64px 8px 16px;
    & > h2 { margin: 0; font-size: 20px; font-weight: 700; }
    & > p { margin: 0; color: var(--ark-text-secondary); font-size: 14px; }
  }
  & .ark-sheet-content {
    display: flex; flex-direction: column; align-items: safe center; min-height: 0; overflow: hidden auto;
    scrollbar-width: thin;
  }`;

/** The content of `bindSheet`, under its drag bar, its title and its close button. */
export const Sheet: Component = /* @__PURE__ */ layerNode(CSS, (view) => {
  const layer = new Layer(view);
  const { panel } = layer;
  const [head, titles] = [create('div', 'ark-sheet-head'), create('div', 'ark-sheet-titles')];
  const [main, sub, content] = [create('h2', ''), create('p', ''), create('div', 'ark-sheet-content')];
  const close = iconButton('close', 'Close', () => layer.dismiss(DismissReason.CLOSE_BUTTON));
  const bar = button('ark-sheet-bar', () => hasDragged || restAt((resting + 1) % detents().length));
  const told = new Map<string, number>();
  let [resting, hasDragged] = [0, false];
  let selection: unknown;

  const detents = (): unknown[] => {
    const given = list(layer.given.detents).filter((each) => each !== undefined);
    return given.length ? given : [layer.given.height ?? SheetSize.LARGE];
  };
  const typeNow = (): number => {
    const { preferType } = layer.given;
    if (preferType === SheetType.CONTENT_COVER) return preferType;
    if (view.element.offsetWidth < WIDE || preferType === SheetType.BOTTOM) return SheetType.BOTTOM;
    return preferType === SheetType.SIDE ? preferType : SheetType.CENTER;
  };
  /** Returns the height that it has there. */
  const showAt = (index: number): number => {
    const detent = detents()[index];
    const height = pick(HEIGHTS, detent) ?? length(detent, (percent) => `${percent}cqh`) ?? HEIGHTS[SheetSize.LARGE];
    panel.style.setProperty('--ark-rest', height);
    panel.toggleAttribute('data-fitted', detent === SheetSize.FIT_CONTENT);
    panel.toggleAttribute('data-preset', detent === SheetSize.MEDIUM || detent === SheetSize.LARGE);
    return panel.offsetHeight;
  };
  const tellOfChange = (callback: string, value: number): void => {
    if (told.get(callback) !== value) layer.tell(callback, value);
    told.set(callback, value);
  };
  const restAt = (index: number): void => {
    resting = Math.min(index, detents().length - 1);
    showAt(resting);
    queueMicrotask(measure);
  };
  const measure = (): void => {
    const type = typeNow();
    const isDragged = panel.style.getPropertyValue('--ark-dragged') !== '';
    panel.dataset.type = String(type);
    bar.hidden = type !== SheetType.BOTTOM || !(layer.given.dragBar ?? detents().length > 1);
    layer.away = type === SheetType.SIDE ? { translate: '100% 0' } : { translate: '0 100cqh' };
    tellOfChange('onTypeDidChange', type);
    tellOfChange('onWidthDidChange', panel.offsetWidth);
    tellOfChange('onHeightDidChange', panel.offsetHeight);
    if (type === SheetType.BOTTOM && !isDragged) tellOfChange('onDetentsDidChange', panel.offsetHeight);
  };
  /** It goes to the nearest detent, or asks to close if it is nearer to the bottom than to any. */
  const release = (height: number): void => {
    panel.style.removeProperty('--ark-dragged');
    const distances = detents().map((_, index) => Math.abs(showAt(index) - height));
    const least = Math.min(...distances);
    restAt(distances.indexOf(least));
    if (height < least) layer.dismiss(DismissReason.SLIDE_DOWN);
  };

  head.addEventListener('pointerdown', (down) => {
    hasDragged = false;
    if (down.button || typeNow() !== SheetType.BOTTOM) return;
    keepFromSelecting(down);
    const [drag, start] = [new AbortController(), panel.offsetHeight];
    const heightAt = ({ clientY }: PointerEvent): number => Math.max(start + down.clientY - clientY, 0);
    const onMove = (event: PointerEvent): void => {
      hasDragged ||= Math.abs(event.clientY - down.clientY) > SLOP;
      if (hasDragged) panel.style.setProperty('--ark-dragged', `${heightAt(event)}px`);
    };
    const onEnd = (event: PointerEvent): void => {
      drag.abort();
      if (hasDragged) release(event.type === 'pointerup' ? heightAt(event) : start);
    };
    const during = { signal: drag.signal };
    view.signal.addEventListener('abort', () => drag.abort(), during);
    document.addEventListener('pointermove', onMove, during);
    for (const type of ['pointerup', 'pointercancel'] as const) document.addEventListener(type, onEnd, during);
  });
  bar.addEventListener('keydown', () => {
    hasDragged = false;
  });
  bar.setAttribute('aria-label', 'Resize');
  panel.append(head, content, close);
  const sizes = new ResizeObserver(measure);
  for (const element of [view.element, panel]) sizes.observe(element);
  view.signal.addEventListener('abort', () => sizes.disconnect());

  return {
    update() {
      const { given } = layer;
      const isModal = given.enableOutsideInteractive !== true;
      const custom = view.slot(given.title);
      setText(main, text(options(given.title).title) ?? '');
      setText(sub, text(options(given.title).subtitle) ?? '');
      placeChildren(titles, custom ? [custom] : [main, sub]);
      placeChildren(head, custom || main.textContent ? [bar, titles] : [bar]);
      close.hidden = given.showClose === false;
      // Before the layer's own update, so that it comes in from the right side.
      const selected = given.detentSelection === selection ? -1 : detents().indexOf(given.detentSelection);
      selection = given.detentSelection;
      restAt(selected < 0 ? resting : selected);
      layer.update({
        isModal,
        mask: isModal ? maskLook(given.maskColor) : undefined,
        autoCancel: true,
        panel: {
          ...panelLook(given, undefined, given.radius),
          '@role': 'dialog',
          '@data-floating': isModal ? undefined : '',
          'background-color': color(given.backgroundColor),
          width: horizontal(given.width),
        },
      });
    },
    arrange() {
      placeChildren(content, elementsOf(view.children));
      layer.name(main.textContent);
    },
    leave: () => layer.leave(),
  };
});
