import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type { Logger, Plugin } from 'vite';
import type { Vocabulary } from '../../ui/vocabulary.ts';
import { readText } from '../read-text.ts';
import { codeOfKit, isKit, refusalOfImport, SUPPORTED_KITS } from './kits.ts';

/** The `.ts` files of a DevEco module see ArkTS's globals too. */
const ARKTS_FILE = /\.ets$|\/src\/main\/ets\/.+\.ts$/;
const ENDINGS = ['.ets', '.ts', '/Index.ets', '/index.ets', '/Index.ts', '/index.ts'];
const KIT_PREFIX = '\0arkstage-kit:';

/** Each worker is built apart, with plugins of its own, but all share the logger. */
const warnedSubjects = new WeakMap<Logger, Set<string>>();

/** Makes ArkTS files, and the kits that they import, modules like any other. */
export function arktsModules(vocabulary?: Vocabulary): Plugin {
  let logger: Logger;
  return {
    name: 'arkstage:arkts',
    enforce: 'pre',

    configResolved(config) {
      logger = config.logger;
    },

    resolveId(specifier, importer = '') {
      if (isKit(specifier)) {
        if (!SUPPORTED_KITS.includes(specifier)) this.error(`${importer}: ${refusalOfImport(specifier, '*')}`);
        return KIT_PREFIX + specifier;
      }
      if (!specifier.startsWith('.') || !ARKTS_FILE.test(importer)) return undefined;
      const path = join(dirname(importer), specifier).replaceAll('\\', '/');
      return ENDINGS.map((ending) => path + ending).find(isFile);
    },

    load(id) {
      if (id.startsWith(KIT_PREFIX)) return codeOfKit(id.slice(KIT_PREFIX.length));
      return ARKTS_FILE.test(id) && isFile(id) ? { code: readText(id), moduleType: 'js' } : undefined;
    },

    transform: {
      filter: { id: ARKTS_FILE },
      async handler(text, id) {
        const { compile } = await import('./compile.ts');
        const { code, map, warnings } = await compile(id, text, {
          vocabulary: vocabulary ?? createRequire(import.meta.url)('arkstage/internal/vocabulary.json'),
          resolve: async (specifier, importer) => (await this.resolve(specifier, importer, { skipSelf: false }))?.id,
        });
        const warned = warnedSubjects.get(logger) ?? new Set<string>();
        warnedSubjects.set(logger, warned);
        for (const { subject, message } of warnings) {
          if (!warned.has(subject)) logger.warn(message);
          warned.add(subject);
        }
        return { code, map, moduleType: 'js' };
      },
    },
  };
}

function isFile(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    // Not only a missing file: a part of the path may be a file too.
    return false;
  }
}
