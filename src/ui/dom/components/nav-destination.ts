import { NavDestinationMode } from '../../enums.ts';
import { type Component, elementsOf } from '../component.ts';
import { create, iconButton } from '../elements.ts';
import { flag } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { CONTENT_CSS, TITLE_BAR_BUILDERS, TITLE_BAR_CSS, TitleBar } from '../shared/title-bar.ts';

export const NavDestination: Component = {
  css: `
    display: flex; flex-direction: column; width: 100cqw; height: var(--ark-height);
    &:not([data-dialog]) { background-color: var(--ark-background); }
    ${CONTENT_CSS} ${TITLE_BAR_CSS}`,
  args: () => ({ '@data-screen': '' }),
  builders: TITLE_BAR_BUILDERS,
  styles: { mode: (mode) => ({ '@data-dialog': flag(mode === NavDestinationMode.DIALOG) }) },
  uses: [
    ...['title', 'menus', 'hideTitleBar', 'hideBackButton', 'onReady', 'onBackPressed'],
    ...['onWillAppear', 'onWillShow', 'onShown', 'onActive', 'onWillHide', 'onInactive', 'onHidden', 'onWillDisappear'],
  ],
  accepts: ['hideToolBar', 'backButtonIcon', 'systemTransition', 'ignoreLayoutSafeArea'],
  mount(view) {
    const back = iconButton('back', 'Previous page', () => view.send('back'));
    const bar = new TitleBar(view, back);
    const content = create('div', 'ark-nav-content');
    view.element.append(bar.element, content);
    return { update: () => bar.update(), arrange: () => placeChildren(content, elementsOf(view.children)) };
  },
};
