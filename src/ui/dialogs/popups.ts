/** `bindPopup`, and the popups of `promptAction`. */

import { promptsOf } from '../extensions/prompts.ts';
import type { Pages } from '../pages.ts';
import { watchAttribute } from './binding.ts';
import { anchoredTools } from './content-layers.ts';
import type { LayerOptions } from './layer.ts';

function popupOptions(given: LayerOptions): LayerOptions {
  const onStateChange = given.onStateChange as ((state: { isVisible: boolean }) => void) | undefined;
  return {
    ...given,
    onDidAppear: () => onStateChange?.({ isVisible: true }),
    onDidDisappear: () => onStateChange?.({ isVisible: false }),
  };
}

export function addPopups(pages: Pages): void {
  watchAttribute(pages, 'bindPopup', ([flag, given]) => ({
    nodeType: 'Popup',
    showFlag: Boolean(flag),
    isAnchored: true,
    builder: Object(given).builder,
    layerOptions: popupOptions(Object(given)),
  }));
}

export function addContentPopups(pages: Pages): void {
  const [openPopup, updatePopup, closePopup] = anchoredTools(pages, 'popup', 'Popup', popupOptions);
  Object.assign(promptsOf(pages), { openPopup, updatePopup, closePopup });
}
