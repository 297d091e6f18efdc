/** Writes the module with which the page draws an ability's window. */

import type { Vocabulary } from '../ui/vocabulary.ts';
import type { Usage } from './usage.ts';

export function windowModule({ parts }: Usage, { groups }: Vocabulary): string {
  const names = [...parts].sort();
  const listOf = (isGroup: boolean): string => names.filter((name) => name in groups === isGroup).join(', ');
  return [
    `import { ${['WindowView', ...names].join(', ')} } from 'arkstage/internal/window/dom/index';`,
    `const catalog = { components: { ${listOf(false)} }, attributes: { ${listOf(true)} } };`,
    'export default (element, host) => new WindowView(element, host, catalog);',
  ].join('\n');
}
