/** Says why a project has no ArkTS pages to draw, and which file to look at. */

import { join } from 'node:path';
import { filesIn, isFile } from '../files.ts';
import { SourceError } from '../source-error.ts';
import type { JsonField } from './json-file.ts';

const ONLY_ARKTS = 'arkstage draws only ArkTS pages, which are .ets files.';

/** `modules` are folders that may hold a module. */
export function refuseFaModel(modules: string[]): void {
  const file = modules.map((module) => join(module, 'src/main/config.json')).find(isFile);
  if (!file) return;
  throw new SourceError(
    { file },
    'This is a module of the FA model, so there are no ArkTS pages that arkstage can draw. It runs projects of the Stage model, which have AppScope/app.json5 and a module.json5.',
  );
}

/** `page` is an entry in the list of pages of the module in `folder`. */
export function refuseHmlPage(page: JsonField, folder: string): void {
  const path = page.path();
  if ([path, `${path}.ets`].some((name) => isFile(join(folder, 'ets', name)))) return;
  const file = hmlFilesIn(folder).find((each) => each.endsWith(`/${path}.hml`));
  if (file) throw page.fault(`The page is written in HML and JavaScript (${file}). ${ONLY_ARKTS}`);
}

/** `list` is the module's list of pages, if it names one. */
export function whyNoPages(module: JsonField, list: JsonField | undefined, folder: string): SourceError {
  const start = "There are no ArkTS pages to draw, so this module's abilities show nothing.";
  const field = list ?? module;
  const [hml] = hmlFilesIn(folder);
  if (hml) return field.fault(`${start} Its pages are written in HML and JavaScript (${hml}). ${ONLY_ARKTS}`);
  if (list?.items().length) return field.fault(`${start} ${ONLY_ARKTS}`);
  const remedy = list
    ? 'List them here, as in "src": ["pages/Index"].'
    : 'Add "pages": "$profile:main_pages", and list them in resources/base/profile/main_pages.json.';
  return field.fault(`${start} ${remedy}`);
}

function hmlFilesIn(folder: string): string[] {
  return ['js', 'ets']
    .flatMap((language) => filesIn(join(folder, language)).map((file) => `${language}/${file}`))
    .filter((file) => file.endsWith('.hml'));
}
