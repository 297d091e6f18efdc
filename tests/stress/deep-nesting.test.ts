/** The bundler's stack is native, and a new version of it, or of the compiler's output, may need more of that. */

import { expect, test } from 'vitest';
import { arkstage, INDEX, page, projectWith } from '../support/projects.ts';
import { nested } from '../tooling/nested.ts';

test('the bundler survives the deepest code that is accepted', () => {
  const ui = [
    nested('Column() {', '', '}', 325),
    nested('if (Date.now()) {', 'Text()', '}', 193),
    nested('ForEach([1], () => {', 'Text()', '})', 200),
    `${'if (Date.now()) { Text() } else '.repeat(2400)}{}`,
    `Text(Date()${' + Date()'.repeat(1470)})`,
  ];
  const above = `(async () => ${'await '.repeat(740)}Date())()`;
  const { project, out } = projectWith({ [INDEX]: page(ui.join('\n'), above) });
  expect(arkstage(['build', project, '--out', out])).toMatchObject({ status: 0, stderr: '' });
});
