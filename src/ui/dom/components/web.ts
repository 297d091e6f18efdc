import { WebDarkMode } from '../../web/enums.ts';
import type { Component } from '../component.ts';
import { create } from '../elements.ts';
import { FILLING_CSS } from '../shared/media.ts';
import { noteFrame } from '../shared/traversal.ts';
import { options, pick, text } from '../values.ts';

/**
 * Never `allow-same-origin`: any page can redirect or link to the app's origin, and would then reach its storage and
 * its page. A window that the frame opens inherits the sandbox.
 */
const SANDBOX = 'allow-forms allow-modals allow-popups';
const FRAME_SOURCE = /^(https?:|data:|about:blank$)/;

export const Web: Component = {
  isLeaf: true,
  css: `${FILLING_CSS} background-color: Canvas; color-scheme: light;`,
  optionNames: ['src', 'controller'],
  styles: {
    darkMode: (mode) => ({
      'color-scheme': pick({ [WebDarkMode.On]: 'dark', [WebDarkMode.Auto]: 'inherit' }, mode),
    }),
  },
  uses: [
    ...['javaScriptAccess', 'onControllerAttached', 'onPageBegin', 'onPageEnd', 'onLoadStarted', 'onLoadFinished'],
    ...['onProgressChange', 'onRefreshAccessedHistory'],
  ],
  accepts: [
    ...['zoomAccess', 'fileAccess', 'imageAccess', 'onlineImageAccess', 'mixedMode', 'cacheMode', 'overScrollMode'],
    ...['multiWindowAccess', 'allowWindowOpenMethod', 'mediaPlayGestureAccess', 'overviewModeAccess', 'metaViewport'],
    ...['wideViewModeAccess', 'horizontalScrollBarAccess', 'verticalScrollBarAccess', 'pinchSmooth', 'nestedScroll'],
    ...['forceDarkAccess', 'textZoomRatio', 'textZoomAtio', 'initialScale', 'copyOptions', 'enableHapticFeedback'],
  ],
  mount(view) {
    let frame: HTMLIFrameElement | undefined;
    let isLoading = false;
    noteFrame();
    return {
      update() {
        if (frame) frame.title = text(view.get('accessibilityText')) ?? frame.title;
      },
      commands: {
        // Each page gets a new frame, since a second one in the same frame would add to the browser's history.
        showPage(load, content, visit) {
          const { src, srcdoc } = options(content);
          const url = src === undefined ? undefined : new URL(String(src), document.baseURI).href;
          if (url !== undefined && !FRAME_SOURCE.test(url)) throw new Error(`It does not load ${url}.`);
          const next = create('iframe', '');
          // As on a device, undefined turns scripts off.
          const runsScripts = !view.has('javaScriptAccess') || view.get('javaScriptAccess') === true;
          next.setAttribute('sandbox', runsScripts ? `${SANDBOX} allow-scripts` : SANDBOX);
          next.title = text(view.get('accessibilityText')) ?? 'Web page';
          next.allow = 'fullscreen *';
          if (url) next.src = url;
          else next.srcdoc = String(srcdoc);
          const onLoad = (): void => {
            if (frame !== next) return;
            isLoading = false;
            view.send('pageEnded', load, visit);
          };
          next.addEventListener('load', onLoad, { once: true });
          [frame, isLoading] = [next, true];
          view.send('pageBegan', load, visit);
          view.element.replaceChildren(next);
        },
        stopLoading() {
          if (isLoading) frame?.remove();
        },
        focusPage: () => frame?.focus(),
      },
    };
  },
};
