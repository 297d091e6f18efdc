/** Text only ever goes in as text, and what is already so is left alone, which keeps selections and saves layouts. */

export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

export function button(text: string, onClick: () => void): HTMLButtonElement {
  return Object.assign(make('button', '', text), { type: 'button', onclick: onClick });
}

export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

/** Undefined removes an attribute. */
export function setAttributes(element: Element, values: Record<string, string | number | boolean | undefined>): void {
  for (const [name, value] of Object.entries(values)) {
    if (value === undefined) element.removeAttribute(name);
    else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
  }
}

export function setShown(element: Element, isShown: boolean): void {
  element.toggleAttribute('hidden', !isShown);
}

export function hasFocus(element: Element): boolean {
  return element.contains((element.getRootNode() as ShadowRoot).activeElement ?? null);
}

/** Returns the shadow root's host. Unlike a `<style>`, an adopted sheet passes a strict Content-Security-Policy. */
export function addIsolated(parent: HTMLElement, attribute: string, css: string, content: Element): HTMLElement {
  // A sheet serves only the document that it was made for, which may be a frame's or a popup's.
  const { ownerDocument } = parent;
  const sheet = new (ownerDocument.defaultView as typeof window).CSSStyleSheet();
  sheet.replaceSync(css);
  const host = ownerDocument.createElement('div');
  host.toggleAttribute(attribute);
  const root = host.attachShadow({ mode: 'open' });
  root.adoptedStyleSheets = [sheet];
  root.append(content);
  return parent.appendChild(host);
}
