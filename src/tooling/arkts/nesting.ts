/**
 * Refuses source that is nested too deeply. The parser and the compiler recurse, and throw when the stack is full. The
 * bundler recurses too, but in native code, where a full stack kills the process: so the depth is measured beforehand.
 */

import { createRequire } from 'node:module';
import type TS from 'ohos-typescript';
import { loadParser } from '../peers.ts';
import { placeAt, SourceError } from '../source-error.ts';
import { ts } from './typescript.ts';

/** The bundler's stack was measured to hold at least a tenth more than this, for each kind of nesting. */
const MAX_DEPTH = 1500;

const REASON =
  'The code is nested too deeply. Each link of a chain, such as an attribute, an operator or an "else if", counts as a level. Move a part into a function, a builder or a component of its own.';

/** The parser keeps its state in its module, and one that was cut short misreads the files after it. */
let parser = ts;

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes('call stack');
}

/** The tree of the text, unless it is too deep for the parser or for the bundler. */
export function parseShallow(
  file: string,
  text: string,
  kind: TS.ScriptKind,
  options: TS.CompilerOptions,
): TS.SourceFile {
  const treeUpTo = (end: number): TS.SourceFile | undefined => {
    try {
      return parser.createSourceFile(file, text.slice(0, end), ts.ScriptTarget.Latest, true, kind, options);
    } catch (error) {
      if (isStackOverflow(error)) return undefined;
      throw error;
    }
  };
  const tree = treeUpTo(text.length);
  if (tree && deepestIn(tree).depth <= MAX_DEPTH) return tree;
  if (tree) throw tooDeep(tree);
  // The parser does not say how far it came, so look for the longest start of the text that it can read.
  let [fits, overflows] = [0, text.length];
  while (overflows - fits > 1) {
    const middle = Math.floor((fits + overflows) / 2);
    if (treeUpTo(middle)) fits = middle;
    else overflows = middle;
  }
  parser = freshParser();
  throw new SourceError(placeAt(file, text, fits), REASON);
}

function freshParser(): typeof ts {
  const { cache, resolve } = createRequire(import.meta.url);
  delete cache[resolve('ohos-typescript')];
  return loadParser();
}

/** Points at the deepest node. */
export function tooDeep(tree: TS.SourceFile): SourceError {
  return new SourceError(placeAt(tree.fileName, tree.text, deepestIn(tree).node.getStart(tree)), REASON);
}

function deepestIn(tree: TS.SourceFile): { node: TS.Node; depth: number } {
  let deepest = { node: tree as TS.Node, depth: 0 };
  const waiting = [deepest];
  for (const each of waiting) {
    if (each.depth > deepest.depth) deepest = each;
    ts.forEachChild(each.node, (node) => void waiting.push({ node, depth: each.depth + weightOf(node, each.node) }));
  }
  return deepest;
}

/** What a node takes of the bundler's stack. The compiler wraps blocks and `await` in calls and functions. */
function weightOf(node: TS.Node, parent: TS.Node): number {
  if (ts.isBlock(node)) return ts.isIfStatement(parent) ? 7 : 2.5;
  if (ts.isAwaitExpression(node)) return 2;
  if (ts.isIfStatement(node)) return 0.6;
  return ts.isPropertyAccessExpression(node) ? 0.5 : 1;
}
