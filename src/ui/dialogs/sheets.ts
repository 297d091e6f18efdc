/** `bindSheet`, `bindContentCover`, and the sheets of a UIContext. */

import { ErrorCode } from '../../core/base/errors.ts';
import { isObject } from '../../core/base/identity.ts';
import type { ComponentContent } from '../builder-nodes/component-content.ts';
import type { Pages } from '../pages.ts';
import { watchAttribute } from './binding.ts';
import { ContentLayers } from './content-layers.ts';
import { SheetMode } from './enums.ts';
import { Layer, type LayerOptions } from './layer.ts';

function sheetOptions(given: LayerOptions = {}): LayerOptions {
  const { onAppear, onDisappear, onWillDismiss, shouldDismiss, mode } = given;
  return {
    ...given,
    onDidAppear: onAppear,
    onDidDisappear: onDisappear,
    onWillDismiss: onWillDismiss ?? shouldDismiss,
    isEmbedded: mode === SheetMode.EMBEDDED,
  } as LayerOptions;
}

export function addSheets(pages: Pages): void {
  watchAttribute(pages, 'bindSheet', ([flag, builder, given]) => ({
    nodeType: 'Sheet',
    showFlag: Boolean(flag),
    builder,
    layerOptions: sheetOptions(Object(given)),
  }));
}

export function addCovers(pages: Pages): void {
  watchAttribute(pages, 'bindContentCover', ([flag, builder, given]) => ({
    nodeType: 'Cover',
    showFlag: Boolean(flag),
    builder,
    layerOptions: sheetOptions(isObject(given) ? (given as LayerOptions) : { modalTransition: given }),
  }));
}

export function addContentSheets(pages: Pages): void {
  const sheets = new ContentLayers('sheet', [ErrorCode.BadSheet, ErrorCode.SheetShows, ErrorCode.SheetNotShown]);
  Object.assign(pages.scene.uiContext, {
    openBindSheet: (content: ComponentContent, given?: LayerOptions) =>
      sheets.openWith(content, (draw) => new Layer(pages, 'Sheet', sheetOptions(given), draw)),
    updateBindSheet: (content: object, given: LayerOptions, isPartial = false) =>
      sheets.changeWith(content, (layer) =>
        layer.reconfigure(sheetOptions({ ...(isPartial && layer.given), ...given })),
      ),
    closeBindSheet: (content: object) => sheets.closeWith(content),
  });
}
