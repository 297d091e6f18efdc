import { onTestFinished, vi } from 'vitest';
import { catalog, WindowView } from './catalog.ts';
import { page, selector, type TestNode } from './frames.ts';

/** A window in happy-dom that shows `content`, and whose worker has heard all that it has sent. */
export function openWindow(...content: TestNode[]) {
  const element = document.body.appendChild(document.createElement('section'));
  element.dataset.ability = 'Notes';
  const inputs = [];
  const close = vi.fn();
  const view = new WindowView(element, { send: (input) => inputs.push(input), close }, catalog);
  const draw = (...patches) => view.draw({ patches, heard: inputs.length });
  onTestFinished(() => {
    view.dispose();
    element.remove();
  });
  draw(...page(...content));
  return {
    element,
    view,
    inputs,
    close,
    draw,
    find: (node: TestNode) => element.querySelector(selector(node)),
    labelled: (label: string) => element.querySelector(`[aria-label="${label}"]`),
    alerts: () => [...element.querySelectorAll('[role=alert] p')].map((each) => each.textContent),
    /** The names and arguments of the events that the node has sent. */
    events: ({ id }: TestNode) => inputs.filter((input) => input[1] === id).map(([, , name, args]) => [name, ...args]),
  };
}
