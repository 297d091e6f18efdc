import { act } from 'react';
import { createRoot } from 'react-dom/client';
import { afterEach, beforeEach, expect, vi } from 'vitest';

/** Fails each test of the file in which React complains, as of an impure render or an unstable snapshot. */
export function expectReactToBeQuiet() {
  beforeEach(() => {
    vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', true);
    vi.spyOn(console, 'error');
  });
  afterEach(() => expect(console.error).not.toHaveBeenCalled());
}

export const change = (work) => act(async () => void (await work()));

export async function mount(content, options?) {
  const element = document.createElement('div');
  const root = createRoot(element, options);
  const show = (next) => change(() => root.render(next));
  await show(content);
  return { element, root, show, text: () => element.textContent };
}
