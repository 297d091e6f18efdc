import type { Plugin } from 'vite';
import { isFile } from '../files.ts';
import { missingModule } from '../import-faults.ts';
import { loadVite } from '../peers.ts';
import { readJson } from '../project/json-file.ts';
import { placeAt, SourceError } from '../source-error.ts';
import { isUsersFile } from './workspace.ts';

/** ArkTS is not among them, and neither is TypeScript that is compiled as ArkTS. */
const PLAIN_FILE = /^(?!.*\/src\/main\/ets\/.+\.ts$).+\.([cm]?[jt]s|json)$/;

/** As deep as Vite's JSON plugin reads. */
const MAX_JSON_DEPTH = 127;

/**
 * Finds the faults in the project's JavaScript, plain TypeScript and imported JSON. Vite would word them for its own
 * users, would leave some to the browser, which names no file, and would crash on deep nesting.
 */
export function plainFiles(): Plugin {
  return {
    name: 'arkstage:plain-files',
    enforce: 'pre',
    resolveId: {
      // By then, every other plugin has failed to find it.
      order: 'post',
      handler(specifier, importer = '', { kind }) {
        if (kind === 'import-statement' && isPlain(importer)) throw missingModule(importer, specifier);
      },
    },
    transform: {
      filter: { id: PLAIN_FILE },
      async handler(text, file) {
        if (!isPlain(file)) return;
        if (file.endsWith('.json')) checkJson(file, text);
        else await checkScript(file, text);
      },
    },
  };
}

function isPlain(id: string): boolean {
  return PLAIN_FILE.test(id) && isUsersFile(id) && isFile(id);
}

function checkJson(file: string, text: string): void {
  const json = readJson(file).shallow(MAX_JSON_DEPTH);
  try {
    JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    const reason = 'A file that is imported must be plain JSON: double quotes, no comments and no trailing commas.';
    const [, index] = /at position (\d+)/.exec(String(error)) ?? [];
    throw index ? new SourceError(placeAt(file, text, Number(index)), reason) : json.fault(reason);
  }
}

async function checkScript(file: string, text: string): Promise<void> {
  const [{ checkNesting }, { parseSync }] = await Promise.all([import('../arkts/parse.ts'), loadVite()]);
  checkNesting(file, text);
  const { errors } = parseSync(file, text, { sourceType: 'unambiguous', showSemanticErrors: file.endsWith('js') });
  const first = errors.find(({ severity }) => severity === 'Error');
  if (first) throw new SourceError(placeAt(file, text, first.labels.at(-1)?.start ?? 0), first.message);
}
