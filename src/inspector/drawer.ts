import type { App } from '../core/app/types.ts';
import { mountInspector } from './mount.ts';
import { DRAWER_CSS } from './view/css/drawer.ts';
import { addIsolated, button, make } from './view/dom.ts';

/** For `arkstage dev`: a bar at the end of the page, which opens the inspector. */
export function addDrawer(app: App): void {
  const drawer = make('div', 'drawer');
  const toggle = button('Inspector', () => {
    // While closed it is out of the page altogether, where no search for the app's own text can find it.
    if (drawer.isConnected) drawer.remove();
    else toggle.after(drawer);
    toggle.ariaExpanded = String(drawer.isConnected);
  });
  toggle.ariaExpanded = 'false';
  addIsolated(document.body, 'data-arkstage-drawer', DRAWER_CSS, toggle);
  mountInspector(app, drawer);
}
