import { readText } from './read-text.ts';

/** Parses a file again only when its text has changed. Reading is cheap, and needs no watcher to keep it fresh. */
export class ParsedFiles<T> {
  readonly #known = new Map<string, { text: string; parsed: T }>();

  read(file: string, parse: (text: string) => T): T {
    const text = readText(file);
    const known = this.#known.get(file);
    if (known?.text === text) return known.parsed;
    const parsed = parse(text);
    this.#known.set(file, { text, parsed });
    return parsed;
  }
}
