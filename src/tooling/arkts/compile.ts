/** ArkTS to JavaScript: UI code is rewritten in place to plain TypeScript, whose types Vite then strips. */

import type TS from 'ohos-typescript';
import type { Vocabulary } from '../../ui/vocabulary.ts';
import { whyNotFound } from '../import-faults.ts';
import { ParsedFiles } from '../parsed-files.ts';
import { loadVite } from '../peers.ts';
import { SourceError } from '../source-error.ts';
import { markContinuations } from './continuations.ts';
import { lowerDeclarations } from './declarations.ts';
import { checkDecorators } from './decorators.ts';
import { lowerDialogBuilders } from './dialogs.ts';
import { checkImportedNames, importedBy, type OpenImport } from './exported.ts';
import { lowerImports } from './imports.ts';
import { isKit } from './kits.ts';
import { isStackOverflow, tooDeep } from './nesting.ts';
import { parse } from './parse.ts';
import type { Source, Warning } from './source.ts';
import { strippingFault } from './stripping-fault.ts';
import { checkSystemIcons } from './system-icons.ts';
import { UiCode } from './ui-code.ts';

interface CompileOptions {
  vocabulary: Vocabulary;
  /** The file that an import means, or undefined if there is none. */
  resolve(specifier: string, importer: string): Promise<string | undefined>;
}

interface Compiled {
  code: string;
  map: string;
  warnings: Warning[];
  /** What a window needs to draw this file's UI code. */
  parts: string[];
}

/** Many files import the same one, and each ability's worker is built apart. */
const importedFiles = new ParsedFiles<TS.SourceFile>();

export async function compile(file: string, text: string, options: CompileOptions): Promise<Compiled> {
  let source: Source | undefined;
  try {
    // Source maps, and the places of the bundler's errors, do not count a lone CR as a line end.
    source = parse(file, text.replace(/\r(?!\n)/g, '\n'), options.vocabulary);
    return await lower(file, source, options);
  } catch (error) {
    if (source && isStackOverflow(error)) throw tooDeep(source.tree);
    throw error instanceof SourceError ? error.quoting(file, text) : error;
  }
}

async function lower(file: string, source: Source, options: CompileOptions): Promise<Compiled> {
  checkDecorators(source);
  checkSystemIcons(source);
  const open = openerFor(options);
  await checkImportedNames(source, open);
  // First, since other edits wrap the code that this one wraps.
  markContinuations(source);
  const imported = await importedBy(source.tree, open);
  lowerDeclarations(source, new UiCode(source, imported));
  lowerDialogBuilders(source, imported);
  for (const specifier of lowerImports(source)) {
    if (await options.resolve(specifier.text, file)) continue;
    throw source.error(specifier, whyNotFound(specifier.text));
  }
  return { ...(await stripTypes(file, source)), warnings: source.warnings, parts: [...source.parts] };
}

/** It serves one compilation, in which each import is opened once however many names it brings. */
function openerFor(options: CompileOptions): OpenImport {
  const opened = new Map<string, TS.SourceFile | undefined>();
  return async (specifier, importer) => {
    const key = JSON.stringify([specifier, importer]);
    if (!opened.has(key)) opened.set(key, await openImport(specifier, importer, options));
    return opened.get(key);
  };
}

async function openImport(
  specifier: string,
  importer: string,
  { resolve, vocabulary }: CompileOptions,
): Promise<TS.SourceFile | undefined> {
  const file = isKit(specifier) ? undefined : await resolve(specifier, importer);
  if (!file?.endsWith('.ets')) return undefined;
  try {
    return importedFiles.read(file, (text) => parse(file, text, vocabulary).tree);
  } catch (error) {
    // That file's own turn reports it.
    if (error instanceof SourceError) return undefined;
    throw error;
  }
}

async function stripTypes(file: string, { edits }: Source): Promise<Pick<Compiled, 'code' | 'map'>> {
  const { transformWithOxc } = await loadVite();
  const lowered = edits.generateMap({ source: file, includeContent: true, hires: 'boundary' });
  const options = {
    lang: 'ts',
    tsconfig: false,
    sourceType: 'module',
    decorator: { legacy: true },
    // As ArkTS does: a field is assigned, and one with no initialiser does not exist.
    assumptions: { setPublicClassFields: true },
    typescript: { removeClassFieldsWithoutInitializer: true },
  } as const;
  try {
    const { code, map } = await transformWithOxc(edits.toString(), file, options, lowered);
    return { code, map: JSON.stringify(map) };
  } catch (error) {
    throw strippingFault(error, file, edits) ?? error;
  }
}
