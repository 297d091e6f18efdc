/** `bindMenu`, `bindContextMenu`, and the menus of `promptAction`. */

import { promptsOf } from '../extensions/prompts.ts';
import type { Pages } from '../pages.ts';
import { type Bound, watchAttribute } from './binding.ts';
import { anchoredTools } from './content-layers.ts';
import { currentPages } from './dialog.ts';
import { ResponseType } from './enums.ts';
import { type LayerOptions, layerStackOf } from './layer.ts';

type Callback = (() => void) | undefined;

/** A menu has an older and a newer name for each step of its life. */
function menuOptions(given: LayerOptions): LayerOptions {
  const both = (older: unknown, newer: Callback) => (): void => {
    (older as Callback)?.();
    newer?.();
  };
  return {
    ...given,
    onWillAppear: both(given.aboutToAppear, given.onWillAppear),
    onDidAppear: both(given.onAppear, given.onDidAppear),
    onWillDisappear: both(given.aboutToDisappear, given.onWillDisappear),
    onDidDisappear: both(given.onDisappear, given.onDidDisappear),
  };
}

const isContent = (value: unknown): boolean => typeof value === 'function' || Array.isArray(value);

function menuOf(content: unknown, given: unknown, isContextMenu: boolean): Bound {
  const menuItems = Array.isArray(content) ? content : undefined;
  const layerOptions = { ...menuOptions(Object(given)), menuItems, isContextMenu };
  return { nodeType: 'MenuPanel', isAnchored: true, builder: content, layerOptions };
}

export function addMenus(pages: Pages): void {
  watchAttribute(pages, 'bindMenu', ([first, second, third]) =>
    isContent(second)
      ? { ...menuOf(second, third, false), showFlag: Boolean(first) }
      : { ...menuOf(first, second, false), openedBy: isContent(first) ? 'click' : undefined },
  );
  watchAttribute(pages, 'bindContextMenu', ([first, second, third]) => {
    if (isContent(second)) return { ...menuOf(second, third, true), showFlag: Boolean(first) };
    const gesture = second === ResponseType.RightClick ? 'contextmenu' : 'hold';
    return { ...menuOf(first, third, true), openedBy: isContent(first) ? gesture : undefined };
  });
}

export const ContextMenu = {
  close(): void {
    for (const layer of layerStackOf(currentPages()).openLayers) if (layer.given.isContextMenu) layer.close();
  },
};

export function addContextMenuController({ scene }: Pages): void {
  Object.assign(scene.uiContext, { getContextMenuController: () => ContextMenu });
}

export function addContentMenus(pages: Pages): void {
  const [openMenu, updateMenu, closeMenu] = anchoredTools(pages, 'menu', 'MenuPanel', menuOptions);
  Object.assign(promptsOf(pages), { openMenu, updateMenu, closeMenu });
}
