/** DevEco's low-code editor keeps a layout in a `.visual` file, and leaves the struct's `build` empty. */

import { join } from 'node:path';
import { filesIn } from '../files.ts';
import { SourceError } from '../source-error.ts';

/** One for each such file of the module in `folder`, since its page or component would otherwise be blank unexplained. */
export function lowCodeWarnings(folder: string): SourceError[] {
  const layouts = join(folder, 'supervisual');
  return filesIn(layouts)
    .filter((file) => file.endsWith('.visual'))
    .map(
      (file) =>
        new SourceError(
          { file: join(layouts, file) },
          `Low-code layouts are not supported, so this one is not drawn. Write it in the build method of ets/${file.replace(/visual$/, 'ets')}.`,
        ),
    );
}
