import { PanDirection } from '../../gestures/enums.ts';
import { RefreshStatus } from '../../lists/enums.ts';
import { type Behaviour, type Component, elementsOf, type View } from '../component.ts';
import { button, create, setAttribute, setText } from '../elements.ts';
import { bindDrag, type Drag, resisted } from '../gestures/drag.ts';
import type { PanDetails } from '../gestures/pan.ts';
import { flag } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { LAYERS_CSS } from '../shared/areas.ts';
import { RING_MASK } from '../shared/ring.ts';
import { clamp, number, options, text } from '../values.ts';

const REFRESH_OFFSET = 64;
const REFRESH_OFFSET_WITH_TEXT = 96;
/** Without `pullDownRatio`, the content follows the finger less and less, and never gets this far. */
const SPRING_LIMIT = 400;

class Pulling implements Behaviour, Drag {
  readonly takesOverscroll = true;
  readonly #view: View;
  readonly #header = create('div', 'ark-refresh-header');
  readonly #spinner = create('div', 'ark-refresh-spinner');
  readonly #prompt = create('span', '');
  /** For the keyboard and screen readers. It shows only while it has the focus. */
  readonly #button = button('ark-refresh-button', () => this.#refreshForUser(), 'Refresh');
  #status: number = RefreshStatus.Inactive;
  #offset = 0;
  #offsetAtStart = 0;
  #isDragged = false;

  constructor(view: View) {
    this.#view = view;
    this.#spinner.setAttribute('role', 'progressbar');
    this.#spinner.setAttribute('aria-label', 'Refreshing');
    bindDrag(view, view.signal, this);
  }

  update(changed: ReadonlySet<string>): void {
    const { refreshing, builder, promptText } = this.#given;
    const slot = this.#view.slot(builder);
    setText(this.#prompt, text(promptText) ?? '');
    placeChildren(this.#header, slot ? [slot] : [this.#spinner, this.#prompt]);
    this.#button.hidden = this.#view.get('pullToRefresh') === false;
    if (changed.has('args') && !this.#view.isAhead && (refreshing === true) !== this.#isRefreshing) {
      this.#enter(refreshing === true ? RefreshStatus.Refresh : RefreshStatus.Done);
    }
    if (!this.#isDragged) this.#rest();
  }

  arrange(): void {
    placeChildren(this.#view.element, [this.#button, this.#header, ...elementsOf(this.#view.children)]);
  }

  /** It is pulled only when what is inside has been scrolled to its top. */
  directionFor(path: Element[]): number {
    const inside = path.slice(0, path.indexOf(this.#view.element));
    return inside.some(({ scrollTop }) => scrollTop >= 1) ? PanDirection.None : PanDirection.Down;
  }

  start(): void {
    [this.#isDragged, this.#offsetAtStart] = [true, this.#offset];
  }

  move({ offsetY }: PanDetails): void {
    const [ratio, most] = [number(this.#view.get('pullDownRatio')), number(this.#view.get('maxPullDownDistance'))];
    const pulled = ratio === undefined ? resisted(Math.max(offsetY, 0), SPRING_LIMIT) : offsetY * clamp(ratio, 0, 1);
    this.#show(clamp(this.#offsetAtStart + pulled, 0, most ?? Number.POSITIVE_INFINITY));
    if (this.#isRefreshing || !this.#offset) return;
    this.#enter(this.#offset >= this.#threshold ? RefreshStatus.OverDrag : RefreshStatus.Drag);
  }

  end(details?: PanDetails): void {
    this.#isDragged = false;
    const isPulledFarEnough = details && this.#status === RefreshStatus.OverDrag && this.#offset > 0;
    if (isPulledFarEnough && this.#view.get('pullToRefresh') !== false) this.#refreshForUser();
    else this.#rest();
  }

  get #given(): Record<string, unknown> {
    return options(this.#view.get('args'));
  }

  get #isRefreshing(): boolean {
    return this.#status === RefreshStatus.Refresh;
  }

  get #threshold(): number {
    const given = number(this.#view.get('refreshOffset')) ?? 0;
    if (given > 0) return given;
    return this.#prompt.parentNode && this.#prompt.textContent ? REFRESH_OFFSET_WITH_TEXT : REFRESH_OFFSET;
  }

  #refreshForUser(): void {
    if (this.#isRefreshing) return;
    this.#view.emitChange({ $refreshing: [true] });
    this.#enter(RefreshStatus.Refresh);
    this.#rest();
  }

  #enter(status: number): void {
    if (status === this.#status) return;
    this.#status = status;
    setAttribute(this.#view.element, 'aria-busy', this.#isRefreshing ? 'true' : undefined);
    this.#view.emit('onStateChange', status);
    if (this.#isRefreshing) this.#view.emit('onRefreshing');
  }

  #rest(): void {
    this.#show(this.#isRefreshing ? this.#threshold : 0);
    if (!this.#isRefreshing) this.#enter(RefreshStatus.Inactive);
  }

  #show(offset: number): void {
    const { element } = this.#view;
    setAttribute(element, 'data-dragged', flag(this.#isDragged));
    if (offset === this.#offset) return;
    this.#offset = offset;
    setAttribute(element, 'data-pulled', flag(offset));
    element.style.setProperty('--ark-pull', `${offset}px`);
    this.#spinner.style.opacity = String(Math.min(offset / this.#threshold, 1));
    this.#view.emit('onOffsetChange', offset);
  }
}

export const Refresh: Component = {
  css: `${LAYERS_CSS}
    --ark-align-y: start; --ark-pull: 0px; --ark-stroke: 3px;
    max-height: var(--ark-limit, var(--ark-height)); overflow: clip; -webkit-user-select: none; user-select: none;
    & > .ark > * { --ark-pull: 0px; }
    &[data-pulled] > .ark { transform: translateY(var(--ark-pull)); }
    & > .ark-refresh-header {
      position: absolute; grid-area: auto; inset: 0 0 auto; display: flex; flex-direction: column; align-items: center;
      justify-content: center; gap: 8px; width: 100%; height: var(--ark-pull); overflow: clip;
      & > * > .ark { --ark-height: 100%; }
      & > span { color: var(--ark-text-secondary); font-size: 14px; &:empty { display: none; } }
    }
    &:not([data-pulled]) > .ark-refresh-header { visibility: hidden; }
    & > * > .ark-refresh-spinner {
      flex: none; width: 24px; height: 24px; border-radius: 50%;
      background: conic-gradient(#0000, var(--ark-text-secondary)); mask: ${RING_MASK};
    }
    &[aria-busy] > * > .ark-refresh-spinner { animation: ark-refresh-spin 1s linear infinite; }
    & > .ark-refresh-button {
      position: absolute; z-index: 1; top: 8px; padding: 6px 16px; border: 0; border-radius: 16px;
      background: var(--ark-raised); color: var(--ark-accent); font: inherit; box-shadow: 0 2px 8px #0004;
      &:not(:focus-visible) { width: 1px; height: 1px; padding: 0; overflow: clip; opacity: 0; pointer-events: none; }
    }
    @media not (prefers-reduced-motion) {
      &:not([data-dragged]) > .ark { transition: transform 0.25s; }
      &:not([data-dragged]) > .ark-refresh-header { transition: height 0.25s, visibility 0.25s; }
    }`,
  globalCss: '@keyframes ark-refresh-spin { to { rotate: 1turn; } }',
  optionNames: ['refreshing', 'builder', 'refreshingContent', 'promptText'],
  builders: ['args.0.builder'],
  uses: [
    ...['refreshOffset', 'pullToRefresh', 'pullDownRatio', 'maxPullDownDistance'],
    ...['onRefreshing', 'onStateChange', 'onOffsetChange'],
  ],
  accepts: ['pullUpToCancelRefresh'],
  mount: (view) => new Pulling(view),
};
