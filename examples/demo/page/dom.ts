export function find<T extends HTMLElement>(root: ParentNode, selector: string): T {
  const element = root.querySelector<T>(selector);
  if (!element) throw new Error(`The page has no ${selector}.`);
  return element;
}

export function fromTemplate(id: string): DocumentFragment {
  return document.importNode(find<HTMLTemplateElement>(document, `#${id}`).content, true);
}

/** Leaves equal text alone, so that a screen reader announces only what has changed. */
export function setText(element: HTMLElement, text: string | number): void {
  if (element.textContent !== String(text)) element.textContent = String(text);
}
