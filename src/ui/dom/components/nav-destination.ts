import { NavDestinationMode } from '../../enums.ts';
import { type Component, elementsOf } from '../component.ts';
import { create, iconButton } from '../elements.ts';
import { flag } from '../look.ts';
import { placeChildren } from '../place-children.ts';
import { CONTENT_CSS, TITLE_BAR_BUILDERS, TITLE_BAR_CSS, TitleBar } from '../shared/title-bar.ts';
import { TOOLBAR_CSS, Toolbar } from '../shared/toolbar.ts';

export const NavDestination: Component = {
  css: `
    display: flex; flex-direction: column; width: 100cqw; height: var(--ark-height);
    &:not([data-dialog]) { background-color: var(--ark-background); }
    ${CONTENT_CSS} ${TITLE_BAR_CSS} ${TOOLBAR_CSS}`,
  args: () => ({ '@data-screen': '' }),
  builders: [...TITLE_BAR_BUILDERS, 'toolbarConfiguration.0'],
  styles: { mode: (mode) => ({ '@data-dialog': flag(mode === NavDestinationMode.DIALOG) }) },
  uses: [
    ...[
      'title',
      'menus',
      'hideTitleBar',
      'hideBackButton',
      'toolbarConfiguration',
      'hideToolBar',
      'onReady',
      'onBackPressed',
    ],
    ...['onWillAppear', 'onWillShow', 'onShown', 'onActive', 'onWillHide', 'onInactive', 'onHidden', 'onWillDisappear'],
  ],
  accepts: ['backButtonIcon', 'systemBarStyle', 'systemTransition', 'ignoreLayoutSafeArea'],
  mount(view) {
    const back = iconButton('back', 'Previous page', () => view.send('back'));
    const bar = new TitleBar(view, back);
    const toolbar = new Toolbar(view);
    const content = create('div', 'ark-nav-content');
    view.element.append(bar.element, content, toolbar.element);
    return {
      update() {
        bar.update();
        toolbar.update();
      },
      arrange: () => placeChildren(content, elementsOf(view.children)),
    };
  },
};
