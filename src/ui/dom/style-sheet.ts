import type { Catalog } from './component.ts';
import { SIZE_CSS } from './shared/sizes.ts';
import { WINDOW_CSS } from './window/css.ts';
import { FOCUS_CSS } from './window/focus.ts';

const BASE_CSS = `
.ark {
  position: relative; box-sizing: border-box; flex: none; margin: 0; padding: 0; border: 0 solid var(--ark-text);
  background-repeat: no-repeat; scrollbar-width: thin;
}
.ark[hidden], .ark [hidden] { display: none !important; }
`;

/** Windows with different catalogs share a sheet, which has the rules of them all. */
const sheets = new WeakMap<DocumentOrShadowRoot, Catalog & { sheet: CSSStyleSheet }>();

/** An adopted sheet needs no `style-src` exception from a Content Security Policy, as a `<style>` would. */
export function adoptStyles(element: HTMLElement, catalog: Catalog): void {
  const top = element.getRootNode();
  const root = top instanceof ShadowRoot ? top : document;
  const before = sheets.get(root);
  const sheet = before?.sheet ?? new CSSStyleSheet();
  const attributes = { ...before?.attributes, ...catalog.attributes };
  const components = { ...before?.components, ...catalog.components };
  sheets.set(root, { sheet, attributes, components });
  const rules = [
    ...byName(attributes).map(([, { css }]) => css),
    ...byName(components).map(([name, { css = '', globalCss = '' }]) => `.ark-${name} {${css}}${globalCss}`),
  ];
  sheet.replaceSync([WINDOW_CSS, FOCUS_CSS, BASE_CSS, SIZE_CSS, ...rules].join('\n'));
  if (!before) root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
}

/** The order of the rules must not depend on which window opens first. */
function byName<T>(table: Record<string, T>): [string, T][] {
  return Object.entries(table).sort(([a], [b]) => (a < b ? -1 : 1));
}
