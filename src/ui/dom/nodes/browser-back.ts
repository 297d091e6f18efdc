import type { Component } from '../component.ts';
import { SiteBack } from '../window/site-back.ts';

/** A page has one history, which all its windows share. */
let siteBack: SiteBack | undefined;

/** Draws nothing. It joins its window to the browser's history. */
export const BrowserBack: Component = {
  css: 'display: none;',
  mount(view) {
    // A frame shares its history with the page around it, whose entries must not be unwound.
    if (window.top !== window) return {};
    return {
      update: () => siteBack?.update(),
      placed() {
        const windowElement = view.element.closest('[data-ability]');
        if (!windowElement) return;
        siteBack ??= new SiteBack();
        siteBack.add(windowElement, view);
      },
    };
  },
};
