/** Decides which files a worker's code goes into. Each that has to be fetched adds about 5 ms to an ability's start. */

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import type { Plugin } from 'vite';
import { modulesToStart } from './ability-modules.ts';

const NOTES = 'arkstage/internal/read-notes';

/**
 * An ability's module may not run before its worker has joined the app, but is put in one file with arkstage.
 *
 * WebKit runs a worker's entry file a second time if another file imports it, which would give an ability a second copy
 * of arkstage. So that file is the entry only if there is no other.
 */
export function workerChunks(): Plugin {
  let entry = '';
  let toStart: string[] | undefined;
  let hasOtherFiles = false;
  return {
    name: 'arkstage:worker-chunks',

    options(options) {
      const { output } = this.environment.config.worker.rolldownOptions;
      const isUsersChoice = [output ?? []]
        .flat()
        .some((each) => each.codeSplitting !== undefined || each.manualChunks || each.advancedChunks);
      entry = String(options.input);
      toStart = isUsersChoice ? undefined : modulesToStart(entry);
      // An entry that may export nothing leaves all shared code to other files.
      return { ...options, preserveEntrySignatures: toStart ? false : 'strict' };
    },

    moduleParsed({ id, importedIds, dynamicallyImportedIds }) {
      if (id === entry) toStart?.push(...importedIds);
      hasOtherFiles ||= dynamicallyImportedIds.some((each) => !toStart?.includes(each) && !isNotes(each));
    },

    outputOptions(options) {
      const test = (id: string): boolean | undefined => (id === entry ? !hasOtherFiles : toStart?.includes(id));
      const codeSplitting = { groups: [{ name: 'ability', test }] };
      return toStart && { ...options, strictExecutionOrder: true, codeSplitting };
    },
  };
}

const isNotes = (id: string): boolean => id.startsWith('./read-notes-');

/** Keeps the inspector's one file out of the bundle, so that it shares no helper with the rest. */
export function notesBeside(): Plugin {
  let file: { name: string; source: string } | undefined;
  return {
    name: 'arkstage:notes-beside',
    enforce: 'pre',

    async resolveId(id, importer) {
      const found = id === NOTES && (await this.resolve(id, importer));
      if (!found) return undefined;
      const source = readFileSync(found.id, 'utf8');
      file = { name: `read-notes-${createHash('sha256').update(source).digest('hex').slice(0, 8)}.js`, source };
      return { id: `./${file.name}`, external: 'absolute' };
    },

    generateBundle(_, bundle) {
      for (const chunk of Object.values(bundle)) {
        if (!file || chunk.type !== 'chunk' || !chunk.code.includes(file.name)) continue;
        this.emitFile({
          type: 'asset',
          fileName: posix.join(posix.dirname(chunk.fileName), file.name),
          source: file.source,
        });
      }
    },
  };
}
