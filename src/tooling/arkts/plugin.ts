import { dirname, join } from 'node:path';
import type { Logger } from 'vite';
import type { Vocabulary } from '../../ui/vocabulary.ts';
import { findSource, isFile, withSlashes } from '../files.ts';
import { faultAtSpecifier } from '../import-faults.ts';
import type { ModulePlugin } from '../module-plugin.ts';
import { resolvePackage } from '../project/packages.ts';
import { readText } from '../read-text.ts';
import { packagedVocabulary } from '../vocabulary.ts';
import { codeOfKit, isKit, refusalOfImport } from './kits.ts';

/** The `.ts` files of a DevEco module see ArkTS's globals too. */
const ARKTS_FILE = /\.ets$|\/src\/main\/ets\/.+\.ts$/;
const KIT_PREFIX = '\0arkstage-kit:';

/** Each worker is built apart, with plugins of its own, but all share the logger. */
const warnedSubjects = new WeakMap<Logger, Set<string>>();

/** Makes ArkTS files, and the kits and local packages that they import, modules like any other. */
export function arktsModules(vocabulary: () => Vocabulary = packagedVocabulary): ModulePlugin {
  let logger: Logger;
  return {
    name: 'arkstage:arkts',
    enforce: 'pre',

    configResolved(config) {
      logger = config.logger;
    },

    resolveId(specifier, importer = '') {
      if (isKit(specifier)) {
        const refusal = refusalOfImport(vocabulary(), specifier, '*');
        if (refusal && isFile(importer)) throw faultAtSpecifier(importer, specifier, refusal);
        if (refusal) this.error(`${importer}: ${refusal}`);
        return KIT_PREFIX + specifier;
      }
      const file = resolveFile(specifier, importer);
      return file && withSlashes(file);
    },

    load(id) {
      if (id.startsWith(KIT_PREFIX)) return codeOfKit(vocabulary(), id.slice(KIT_PREFIX.length));
      return ARKTS_FILE.test(id) && isFile(id) ? { code: readText(id), moduleType: 'js' } : undefined;
    },

    transform: {
      filter: { id: ARKTS_FILE },
      async handler(text, id) {
        const { compile } = await import('./compile.ts');
        const { code, map, warnings, parts } = await compile(id, text, {
          vocabulary: vocabulary(),
          resolve: async (specifier, importer) => (await this.resolve(specifier, importer, { skipSelf: false }))?.id,
        });
        const warned = warnedSubjects.get(logger) ?? new Set<string>();
        warnedSubjects.set(logger, warned);
        for (const { subject, message } of warnings) {
          if (!warned.has(subject)) logger.warn(message);
          warned.add(subject);
        }
        return { code, map, moduleType: 'js', meta: { arkstageParts: parts } };
      },
    },
  };
}

function resolveFile(specifier: string, importer: string): string | undefined {
  if (specifier.startsWith('.')) {
    return ARKTS_FILE.test(importer) ? findSource(join(dirname(importer), specifier)) : undefined;
  }
  // A library's index.ts lies outside src/main/ets.
  return /\.e?ts$/.test(importer) && !specifier.startsWith('arkstage/')
    ? resolvePackage(specifier, importer)
    : undefined;
}
