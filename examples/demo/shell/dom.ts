export function find<T extends HTMLElement>(root: ParentNode, selector: string): T {
  const element = root.querySelector<T>(selector);
  if (!element) throw new Error(`The page has no ${selector}.`);
  return element;
}

export function fromTemplate(id: string): HTMLElement {
  return document.importNode(find(find<HTMLTemplateElement>(document, `#${id}`).content, '*'), true);
}

/** Ignores presses until `work` is over. It does not set `disabled`, which would drop the keyboard's focus. */
export async function whileBusy(button: HTMLButtonElement, work: () => Promise<void>): Promise<void> {
  if (button.ariaDisabled) return;
  button.ariaDisabled = 'true';
  try {
    await work();
  } finally {
    button.ariaDisabled = null;
  }
}
