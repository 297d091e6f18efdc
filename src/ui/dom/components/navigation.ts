import { NavBarPosition, NavDestinationMode, NavigationMode, NavigationTitleMode } from '../../enums.ts';
import { type Component, elementsOf, unwrap, type View } from '../component.ts';
import { create } from '../elements.ts';
import { flag } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { horizontal } from '../shared/sizes.ts';
import { CONTENT_CSS, TITLE_BAR_BUILDERS, TITLE_BAR_CSS, TitleBar } from '../shared/title-bar.ts';
import { TOOLBAR_CSS, Toolbar } from '../shared/toolbar.ts';
import { pick } from '../values.ts';

const MODES = { [NavigationMode.Stack]: 'stack', [NavigationMode.Split]: 'split' };

/** From this width, `NavigationMode.Auto` is split. */
const SPLIT_WIDTH = 600;

const SPLIT_CSS = `
  & > .ark-nav-home:not(:last-child) {
    display: flex; flex: none; width: var(--ark-nav-width); box-shadow: 0 0 0 1px var(--ark-line);
  }
  & > .ark-nav-stack { position: relative; flex: 1; }`;

const isDestination = (view: View): boolean => unwrap(view).type === 'NavDestination';

const isDialog = (view: View): boolean => unwrap(view).get('mode') === NavDestinationMode.DIALOG;

/** Tells the worker, which has to know whether a destination covers the home content or lies beside it. */
function reportWidth(view: View): void {
  let wasWide = false;
  const observer = new ResizeObserver(([{ contentRect }]) => {
    const isWide = contentRect.width >= SPLIT_WIDTH;
    // One that is hidden has no width.
    if (!contentRect.width || isWide === wasWide) return;
    wasWide = isWide;
    view.send('wide', isWide);
  });
  observer.observe(view.element);
  view.signal.addEventListener('abort', () => observer.disconnect());
}

export const Navigation: Component = {
  css: `
    --ark-nav-width: 240px;
    display: flex; width: 100cqw; height: var(--ark-height); container-type: size;
    & > .ark-nav-home {
      position: relative; display: flex; flex: 1; flex-direction: column; min-width: 0; isolation: isolate;
    }
    &:where([data-covered]) > .ark-nav-home { display: none; }
    & > .ark-nav-stack { position: absolute; inset: 0; container-type: size; }
    & > .ark-nav-stack > .ark { --ark-room: 100cqh; position: absolute; inset: 0; isolation: isolate; }
    &:not([data-mini]) > .ark-nav-home > .ark-title-bar .ark-title { font-size: 26px; }
    &[data-mode='split'] { ${SPLIT_CSS} }
    &:not([data-mode]) { @container (min-width: ${SPLIT_WIDTH}px) { ${SPLIT_CSS} } }
    ${CONTENT_CSS} ${TITLE_BAR_CSS} ${TOOLBAR_CSS}`,
  styles: {
    mode: (mode) => ({ '@data-mode': pick(MODES, mode) }),
    titleMode: (mode) => ({ '@data-mini': flag(mode === NavigationTitleMode.Mini) }),
    navBarWidth: (width) => ({ '--ark-nav-width': horizontal(width) }),
    navBarPosition: (side) => ({ 'flex-direction': side === NavBarPosition.End ? 'row-reverse' : undefined }),
  },
  builders: [...TITLE_BAR_BUILDERS, 'toolbarConfiguration.0', 'toolBar.0'],
  uses: [
    ...['title', 'subTitle', 'menus', 'hideTitleBar', 'hideNavBar', 'navDestination'],
    ...['toolbarConfiguration', 'toolBar', 'hideToolBar'],
  ],
  accepts: [
    ...['hideBackButton', 'backButtonIcon', 'navBarWidthRange', 'minContentWidth', 'ignoreLayoutSafeArea'],
    ...['systemBarStyle', 'enableToolBarAdaptation', 'enableModeChangeAnimation', 'enableDragBar'],
  ],
  mount(view) {
    const bar = new TitleBar(view);
    const toolbar = new Toolbar(view);
    const content = create('div', 'ark-nav-content');
    const home = create('div', 'ark-nav-home', bar.element, content, toolbar.element);
    const stack = create('div', 'ark-nav-stack');
    reportWidth(view);
    return {
      update() {
        bar.update();
        toolbar.update();
        home.hidden = view.get('hideNavBar') === true;
      },
      arrange() {
        const destinations = view.children.filter(isDestination);
        const lowestShown = destinations.findLastIndex((each) => !isDialog(each));
        for (const [index, { element }] of destinations.entries()) element.hidden = index < lowestShown;
        view.element.toggleAttribute('data-covered', lowestShown >= 0);
        placeChildren(view.element, destinations.length ? [home, stack] : [home]);
        placeChildren(content, elementsOf(view.children.filter((child) => !isDestination(child))));
        placeChildren(stack, elementsOf(destinations));
      },
    };
  },
};
