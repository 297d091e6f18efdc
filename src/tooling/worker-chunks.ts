/** Decides the files of a worker that is built apart from the page. Each one adds about 5 ms to an ability's start. */

import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { posix } from 'node:path';
import type { Plugin } from 'vite';
import { isEntryWithoutPages } from './ability-modules.ts';
import { choosesChunks } from './site/settings.ts';

const NOTES = 'arkstage/internal/read-notes';

/**
 * An ability without pages becomes one file, as Vite's workers do by default. Its module still runs only once the
 * worker has joined the app. What only an inspector needs is left out, and put beside it.
 */
export function workerChunks(): Plugin {
  let isOneFile = false;
  let notes: { name: string; source: string } | undefined;
  return {
    name: 'arkstage:worker-chunks',
    enforce: 'pre',

    options(options) {
      const { root, worker } = this.environment.config;
      const isUsersChoice = [worker.rolldownOptions.output ?? []].flat().some(choosesChunks);
      isOneFile = !isUsersChoice && isEntryWithoutPages(String(options.input), root);
      // WebKit runs a worker's entry file a second time if another file imports it, which would give an ability a
      // second copy of arkstage. An entry that may export nothing leaves all shared code to other files.
      return isOneFile ? undefined : { ...options, preserveEntrySignatures: 'strict' };
    },

    outputOptions: (options) => (isOneFile ? { ...options, codeSplitting: false } : undefined),

    async resolveId(id, importer) {
      const found = isOneFile && id === NOTES && (await this.resolve(id, importer));
      if (!found) return undefined;
      const source = readFileSync(found.id, 'utf8');
      notes = { name: `read-notes-${createHash('sha256').update(source).digest('hex').slice(0, 8)}.js`, source };
      return { id: `./${notes.name}`, external: 'absolute' };
    },

    generateBundle(_, bundle) {
      const entry = Object.values(bundle).find(({ type }) => type === 'chunk');
      if (!notes || !entry) return;
      const fileName = posix.join(posix.dirname(entry.fileName), notes.name);
      this.emitFile({ type: 'asset', fileName, source: notes.source });
    },
  };
}
