import { stripVTControlCharacters } from 'node:util';

/** What went wrong, without the stack and the wrapping that Vite and its bundler add. */
export function explain(error: unknown): string {
  const { errors, message } = error as { errors?: unknown[]; message?: string };
  if (errors?.length) return [...new Set(errors.map(explain))].join('\n');
  return withoutStack(stripVTControlCharacters(message ?? String(error))).trim();
}

export function withoutStack(message: string): string {
  return message.replace(/\n\s+at .*(:\d+:\d+\)?|<anonymous>\)|\(index \d+\))(?=\n|$)/g, '');
}
