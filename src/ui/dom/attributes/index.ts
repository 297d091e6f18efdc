/** The attributes that are not one component's own, in groups. A site gets a group if its pages use one of its attributes. */

export { accessibility } from './accessibility.ts';
export { anchors } from './anchors.ts';
export { animation } from './animation.ts';
export { area } from './area.ts';
export { background } from './background.ts';
export { borders } from './borders.ts';
export { click } from './click.ts';
export { colors } from './colors.ts';
export { constraints } from './constraints.ts';
export { dimensions } from './dimensions.ts';
export { effects } from './effects.ts';
export { enabled } from './enabled.ts';
export { ignored } from './ignored.ts';
export { keyboard } from './keyboard.ts';
export { menu } from './menu.ts';
export { paragraphs } from './paragraphs.ts';
export { placement } from './placement.ts';
export { pointer } from './pointer.ts';
export { presence } from './presence.ts';
export { proportions } from './proportions.ts';
export { spacing } from './spacing.ts';
export { states } from './states.ts';
export { transform } from './transform.ts';
export { typeface } from './typeface.ts';
export { typography } from './typography.ts';
export { weights } from './weights.ts';
