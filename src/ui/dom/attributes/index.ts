/** The universal attributes: those that every component has. */

import type { Component, Feature } from '../component.ts';
import { flag, type Rule } from '../look.ts';
import { number, text } from '../values.ts';
import { boxStyles } from './box.ts';
import { eventFeatures } from './events.ts';
import { bindMenu, MENU_CSS } from './menu.ts';
import { paintStyles } from './paint.ts';
import { PLACEMENT_CSS, placementStyles } from './placement.ts';
import { SIZE_CSS, sizeStyles } from './size.ts';
import { stateStyles } from './state-styles.ts';

export const commonStyles: Record<string, Rule> = {
  ...sizeStyles,
  ...boxStyles,
  ...placementStyles,
  ...paintStyles,
  key: (key) => ({ '@data-key': text(key) }),
  enabled: (isEnabled) => ({ '@data-disabled': flag(isEnabled === false) }),
  focusable: (can) => ({ '@tabindex': can === undefined ? undefined : can ? 0 : -1 }),
  tabIndex: (index) => ({ '@tabindex': (number(index) ?? 0) < 0 ? -1 : 0 }),
  accessibilityText: (label) => ({ '@aria-label': text(label) }),
  accessibilityDescription: (description) => ({ '@aria-description': text(description) }),
  accessibilityLevel: (level) => ({ '@aria-hidden': level === 'no-hide-descendants' ? 'true' : undefined }),
};

export const commonFeatures: Record<string, Feature> = { ...eventFeatures, stateStyles, bindMenu };

export const common: Component = {
  styles: commonStyles,
  uses: [...Object.keys(commonFeatures), 'onAppear', 'onDisAppear', 'onAttach', 'onDetach'],
  accepts: [
    ...['animation', 'transition', 'sharedTransition', 'geometryTransition', 'clickEffect', 'hoverEffect'],
    ...['reuse', 'reuseId', 'renderGroup', 'expandSafeArea', 'pixelRound', 'responseRegion', 'focusOnTouch'],
    ...['draggable', 'onDragStart', 'onMove', 'colorBlend', 'backgroundBlurStyle', 'accessibilityGroup'],
  ],
};

export const COMMON_CSS = `
.ark {
  position: relative; box-sizing: border-box; flex: none; margin: 0; padding: 0; border: 0 solid var(--ark-text);
  background-repeat: no-repeat; scrollbar-width: thin;
}
.ark[hidden], .ark [hidden] { display: none !important; }
.ark[data-clickable] { cursor: pointer; }
.ark:disabled { opacity: 0.4; cursor: default; }
@keyframes ark-spin { to { rotate: 1turn; } }
${SIZE_CSS}${PLACEMENT_CSS}${MENU_CSS}`;
