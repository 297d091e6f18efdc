import { createRequire } from 'node:module';
import type { Vocabulary } from '../ui/vocabulary.ts';

/** As the package's build has saved it. */
export function packagedVocabulary(): Vocabulary {
  return createRequire(import.meta.url)('arkstage/internal/vocabulary.json');
}
