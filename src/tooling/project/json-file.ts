import JSON5 from 'json5';
import { ParsedFiles } from '../parsed-files.ts';
import { placeAt, SourceError } from '../source-error.ts';
import { indexOf, type Path } from './json-places.ts';

const MAX_DEPTH = 1500;

/** Every import of a package asks for the `oh-package.json5` files above it. */
const jsonFiles = new ParsedFiles<JsonField>();

/** Reads a `.json` or `.json5` file. Both may have comments and trailing commas. */
export function readJson(file: string): JsonField {
  return jsonFiles.read(file, (text) => parseJson(file, text.replace(/\r\n?/g, '\n')));
}

function parseJson(file: string, text: string): JsonField {
  if (!text.trim()) throw new SourceError({ file }, 'The file is empty.');
  try {
    return new JsonField(JSON5.parse(text), [], { file, text });
  } catch (error) {
    const { message, lineNumber, columnNumber } = error as Error & { lineNumber: number; columnNumber: number };
    const cause = message.replace(/^JSON5: | at \d+:\d+$/g, '');
    // A line end that is at fault is given as column 0 of the next line.
    const lineStart = text.split('\n', lineNumber - 1).reduce((sum, line) => sum + line.length + 1, 0);
    throw new SourceError(placeAt(file, text, lineStart + columnNumber - 1), `Syntax error: ${cause}.`);
  }
}

/** A value in a JSON file, which knows where it stands and so can say what is wrong with it. */
export class JsonField {
  readonly value: unknown;
  readonly #path: Path;
  readonly #source: { file: string; text: string };

  constructor(value: unknown, path: Path, source: { file: string; text: string }) {
    this.value = value;
    this.#path = path;
    this.#source = source;
  }

  /** Undefined if the file leaves the value out: `field.optional?.string()`. */
  get optional(): JsonField | undefined {
    return this.value === undefined || this.value === null ? undefined : this;
  }

  /** For a value that is used as a whole, by code that recurses. */
  shallow(maxDepth = MAX_DEPTH): JsonField {
    let level = [this.value].filter(isNested);
    for (let depth = 0; level.length; depth++) {
      if (depth === maxDepth) throw this.fault(`The value is nested too deeply. It may have ${maxDepth} levels.`);
      level = level.flatMap((each) => Object.values(each).filter(isNested));
    }
    return this;
  }

  get(key: string): JsonField {
    const object = this.object();
    return this.#child(key, Object.hasOwn(object, key) ? object[key] : undefined);
  }

  items(): JsonField[] {
    if (!Array.isArray(this.value)) throw this.mustBe('a list');
    return this.value.map((item, index) => this.#child(index, item));
  }

  object(): Record<string, unknown> {
    if (typeof this.value !== 'object' || !this.value || Array.isArray(this.value)) throw this.mustBe('an object');
    return this.value as Record<string, unknown>;
  }

  string(): string {
    if (typeof this.value !== 'string') throw this.mustBe('a string');
    return this.value;
  }

  /** A string that names something, so that spaces around it mean nothing and it cannot be empty. */
  name(): string {
    const name = this.string().trim();
    if (!name) throw this.mustBe('a name');
    return name;
  }

  /** A relative path, which may have been typed with backslashes. */
  path(): string {
    return this.name().replaceAll('\\', '/');
  }

  mustBe(expected: string): SourceError {
    const steps = this.#path.map((step) => (typeof step === 'number' ? `[${step}]` : `.${step}`));
    const subject = steps.join('').replace(/^\./, '') || "The file's content";
    return this.fault(`${subject} must be ${expected}, but is ${describe(this.value)}.`);
  }

  fault(cause: string): SourceError {
    const { file, text } = this.#source;
    return new SourceError(placeAt(file, text, indexOf(text, this.#path)), cause);
  }

  #child(step: string | number, value: unknown): JsonField {
    return new JsonField(value, [...this.#path, step], this.#source);
  }
}

function isNested(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

function describe(value: unknown): string {
  if (value === undefined) return 'missing';
  if (!isNested(value)) return JSON.stringify(value);
  return Array.isArray(value) ? 'a list' : 'an object';
}
