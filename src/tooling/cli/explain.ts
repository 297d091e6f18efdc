/** Turns what Vite and its bundler throw into the faults behind it, without their stacks, wrapping and advice. */

import { stripVTControlCharacters } from 'node:util';
import { isFile } from '../files.ts';
import { missingExport, missingModule } from '../import-faults.ts';
import { headlineOf, SourceError } from '../source-error.ts';
import type { Workspace } from './workspace.ts';

const UNRESOLVED = /(?:failed to resolve import|could not resolve) (["'])(.+?)\1/i;
const IMPORTER = / from "(.+)"\.$/m;
const NOT_EXPORTED = /"(.+?)" is not exported by/;

/** For the terminal. A fault that is found several times is told once. */
export function explain(error: unknown): string {
  if (error instanceof SourceError) return `${error.message}\n${error.frame}`.trimEnd();
  const { errors, message } = error as { errors?: unknown[]; message?: string };
  if (errors?.length) return [...new Set(errors.map(explain))].join('\n');
  return withoutStack(stripVTControlCharacters(message ?? String(error))).trim();
}

export function causesOf(error: unknown, workspace: Workspace): Error[] {
  if (error instanceof SourceError) return [error];
  const { errors, id } = error as { errors?: unknown[]; id?: string };
  if (errors?.length) return errors.flatMap((each) => causesOf(each, workspace));
  const message = workspace.withRealPaths(explain(error));
  const file = id ?? IMPORTER.exec(message)?.[1] ?? '';
  if (!isFile(file)) return [new Error(message)];
  const [unresolved, name] = [UNRESOLVED.exec(message)?.[2], NOT_EXPORTED.exec(message)?.[1]];
  if (unresolved) return [missingModule(file, unresolved)];
  if (name) return [missingExport(file, name)];
  return [new SourceError({ file }, headlineOf(message))];
}

export function withoutStack(message: string): string {
  return message.replace(/\n\s+at .*(:\d+:\d+\)?|<anonymous>\)|\(index \d+\))(?=\n|$)/g, '');
}
