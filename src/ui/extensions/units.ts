import type { Pages } from '../pages.ts';

export interface UnitTools {
  vp2px(length: number): number;
  px2vp(length: number): number;
}

/** One vp is one CSS pixel, and so is one px. */
export function addUnits({ scene }: Pages): void {
  Object.assign(scene.uiContext, { vp2px: (length) => length, px2vp: (length) => length } satisfies UnitTools);
}
