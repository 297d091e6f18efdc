import MagicString from 'magic-string';
import type TS from 'ohos-typescript';
import type { Vocabulary } from '../../ui/vocabulary.ts';
import { SourceError, type SourcePlace, withPlace } from '../source-error.ts';

export interface Warning {
  /** Warnings with the same subject are worth showing only once in a build. */
  subject: string;
  message: string;
}

/** The name under which compiled code imports the runtime. */
export const RUNTIME = '__ark';
/** The same for the helpers around `await`. They have their own module, so a file without UI loads no UI code. */
export const CONTINUATIONS = '__arkAfter';

/** One file, with the edits that turn it into plain TypeScript. They keep each line at its number. */
export class Source {
  readonly tree: TS.SourceFile;
  readonly vocabulary: Vocabulary;
  readonly edits: MagicString;
  readonly warnings: Warning[] = [];
  /** The built-in components, groups of attributes and other nodes that it draws. */
  readonly parts = new Set<string>();
  /** Nodes that are not in the output, or are no longer what they were, so that their names need no import. */
  readonly consumed = new Set<TS.Node>();

  constructor(tree: TS.SourceFile, vocabulary: Vocabulary) {
    this.tree = tree;
    this.vocabulary = vocabulary;
    this.edits = new MagicString(tree.text);
  }

  replace(start: number, end: number, text: string): void {
    const lines = (of: string): number => of.split('\n').length;
    const padded = text + '\n'.repeat(Math.max(lines(this.tree.text.slice(start, end)) - lines(text), 0));
    if (start < end) this.edits.update(start, end, padded);
    else this.edits.appendLeft(start, padded);
  }

  replaceNode(node: TS.Node, text: string): void {
    this.consumed.add(node);
    this.replace(node.getStart(), node.end, text);
  }

  /** Wrap inner nodes first. */
  wrap(node: TS.Node, before: string, after = ''): void {
    this.edits.prependRight(node.getStart(), before).appendLeft(node.end, after);
  }

  /** Gives a function a new first parameter. */
  addParameter({ parameters }: TS.SignatureDeclaration, name: string): void {
    this.edits.appendLeft(parameters.pos, parameters.length ? `${name}, ` : name);
  }

  error(where: TS.Node | number, cause: string): SourceError {
    return new SourceError(this.#placeOf(where), cause);
  }

  warn(where: TS.Node, cause: string, subject?: string): void {
    const message = withPlace(this.#placeOf(where), cause);
    this.warnings.push({ message, subject: subject ?? message });
  }

  isBuiltIn(name: string): boolean {
    return Object.hasOwn(this.vocabulary.components, name);
  }

  checkBuiltIn(name: TS.Node): void {
    if (this.isBuiltIn(name.getText())) return;
    const remedy = 'If it is yours, declare or import it. The built-in ones are listed in docs/components.md.';
    throw this.error(name, `Unknown component ${name.getText()}. ${remedy}`);
  }

  #placeOf(where: TS.Node | number): SourcePlace {
    const { line, character } = this.tree.getLineAndCharacterOfPosition(
      typeof where === 'number' ? where : where.getStart(),
    );
    return { file: this.tree.fileName, line: line + 1, column: character + 1 };
  }
}
