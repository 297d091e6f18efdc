const SVG = 'http://www.w3.org/2000/svg';

const ICONS = { back: 'M15 5l-7 7 7 7', close: 'M6 6l12 12M18 6L6 18' };

export function create<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  className: string,
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  if (className) element.className = className;
  element.append(...children);
  return element;
}

export function createSvg(tag: string, ...children: Node[]): SVGElement {
  const element = document.createElementNS(SVG, tag);
  element.append(...children);
  return element;
}

export function button(className: string, onClick: () => void, ...children: (Node | string)[]): HTMLButtonElement {
  const element = create('button', className, ...children);
  element.type = 'button';
  element.addEventListener('click', (event) => {
    claim(event);
    onClick();
  });
  return element;
}

export function iconButton(icon: keyof typeof ICONS, label: string, onClick: () => void): HTMLButtonElement {
  const path = createSvg('path');
  const svg = createSvg('svg', path);
  svg.setAttribute('viewBox', '0 0 24 24');
  svg.setAttribute('aria-hidden', 'true');
  path.setAttribute('d', ICONS[icon]);
  const element = button('ark-icon-button', onClick, svg);
  element.setAttribute('aria-label', label);
  return element;
}

/** Leaves equal text alone, so that a selection in it lasts. */
export function setText(node: Node, content: string): void {
  if (node.textContent !== content) node.textContent = content;
}

export function setAttribute(element: Element, name: string, value: string | number | undefined): void {
  if (value === undefined) element.removeAttribute(name);
  else if (element.getAttribute(name) !== String(value)) element.setAttribute(name, String(value));
}

const claimants = new WeakMap<Event, EventTarget | null>();

/** True for the first, and so innermost, element to ask. The event still bubbles out to the page. */
export function claim(event: Event): boolean {
  if (!claimants.has(event)) claimants.set(event, event.currentTarget);
  return claimants.get(event) === event.currentTarget;
}

export function isControl(element: Element): boolean {
  return element.matches('button, input, select, textarea');
}
