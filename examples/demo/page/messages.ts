import { messageOf } from '../message-of.ts';
import { find } from './dom.ts';

export function showProblem(error: unknown): void {
  find(document, '#problem').textContent = messageOf(error);
}

export function showNews(text: string): void {
  find(document, '#news').textContent = text;
}
