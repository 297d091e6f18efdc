import { relative, resolve } from 'node:path';
import { stripVTControlCharacters } from 'node:util';
import { type ExcerptLine, excerptOf, frameOf, positionAt } from './excerpt.ts';
import { realPath } from './files.ts';

/** Lines and columns count from 1. */
export interface SourcePlace {
  file: string;
  line?: number;
  column?: number;
  /** The file's content. With it, an error has an excerpt. */
  text?: string;
}

/** A fault in one of the user's files. Its message starts with the place, in the form that editors link to. */
export class SourceError extends Error {
  override name = 'SourceError';
  /** Vite shows `id`, `loc` and `frame`, in its overlay and in the terminal. */
  readonly id: string;
  readonly loc: { file: string; line: number; column: number } | undefined;
  readonly frame: string;
  readonly #place: SourcePlace;
  readonly #reason: string;
  readonly #excerpt: ExcerptLine[];

  constructor(place: SourcePlace, reason: string) {
    super(withPlace(place, reason));
    const { file, line, column, text } = place;
    this.#place = place;
    this.#reason = reason;
    this.#excerpt = line && text !== undefined ? excerptOf(text, line, column) : [];
    this.id = realPath(resolve(file));
    this.loc = line && column ? { file: this.id, line, column } : undefined;
    this.frame = frameOf(this.#excerpt);
    // Where the compiler stood says nothing about the user's file.
    this.stack = `${this.name}: ${this.message}`;
  }

  /** The same fault, with an excerpt from `text` if that is the content of its file. */
  quoting(file: string, text: string): SourceError {
    return file === this.#place.file ? new SourceError({ ...this.#place, text }, this.#reason) : this;
  }

  /** The message in pieces, for a page to lay out. */
  get parts(): { place: string; reason: string; excerpt: ExcerptLine[] } {
    return { place: nameOf(this.#place), reason: this.#reason, excerpt: this.#excerpt };
  }
}

export function placeAt(file: string, text: string, index: number): SourcePlace {
  return { file, text, ...positionAt(text, index) };
}

/** The cause in a message of Vite's bundler, without its code and its excerpt, which is of the compiled file. */
export function headlineOf(message: string): string {
  return stripVTControlCharacters(message)
    .split('\n')[0]
    .replace(/^\[[\w:-]+\] /, '');
}

export function withPlace(place: SourcePlace, reason: string): string {
  return `${nameOf(place)}: ${reason}`;
}

function nameOf({ file, line, column }: SourcePlace): string {
  // The command reaches a project through a link, which would mean nothing to the user.
  const real = realPath(resolve(file));
  const nearby = relative('.', real) || '.';
  return [nearby.startsWith('..') ? real : nearby, line, column].filter(Boolean).join(':');
}
