import { COMMON_CSS } from './attributes/index.ts';
import { components } from './components/index.ts';
import { structure } from './components/structure.ts';
import { WINDOW_CSS } from './window/css.ts';
import { FOCUS_CSS } from './window/focus.ts';

const styled = new WeakSet<DocumentOrShadowRoot>();

/** An adopted sheet needs no `style-src` exception from a Content Security Policy, as a `<style>` would. */
export function adoptStyles(element: HTMLElement): void {
  const top = element.getRootNode();
  const root = top instanceof ShadowRoot ? top : document;
  if (styled.has(root)) return;
  styled.add(root);
  const own = Object.entries({ ...structure, ...components }).map(([name, { css = '' }]) => `.ark-${name} {${css}}`);
  const sheet = new CSSStyleSheet();
  sheet.replaceSync([WINDOW_CSS, FOCUS_CSS, COMMON_CSS, ...own].join('\n'));
  root.adoptedStyleSheets = [...root.adoptedStyleSheets, sheet];
}
