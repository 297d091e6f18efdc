import { find } from './dom.ts';

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** For the failures of the page and the hub. An ability shows its own in its window. */
export function showProblem(error: unknown): void {
  find(document, '#problem').textContent = messageOf(error);
}
