/** The tables of docs/components.md are made from the modules. `npx vitest run tests/structure -u` rewrites them. */

import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Controller } from '../../src/ui/controller.ts';
import * as groups from '../../src/ui/dom/attributes/index.ts';
import * as components from '../../src/ui/dom/components/index.ts';
import * as globals from '../../src/ui/globals.ts';

const DOC = 'docs/components.md';
const GENERATED = /(<!-- generated: (\w+) -->\n).*?(<!-- end -->)/gs;

const named = (names: string[] = []) => [...new Set(names)].map((name) => `\`${name}\``).join(', ');
const working = ({ styles, features, uses = [] }) => [...Object.keys({ ...styles, ...features }), ...uses];
const accepted = ({ accepts = [] }) => accepts;
const byName = (table: object) => Object.entries(table).sort(([a], [b]) => (a < b ? -1 : 1));

/** Rows that differ only in their names become one. */
function table(heads: string[], rows: string[][]) {
  const merged = new Map<string, string[]>();
  for (const [name, ...cells] of rows) merged.set(cells.join(' | '), [...(merged.get(cells.join(' | ')) ?? []), name]);
  const lines = [...merged].map(([cells, names]) => `${names.join(', ')} | ${cells}`);
  return [heads.join(' | '), heads.map(() => '---').join(' | '), ...lines].map((line) => `| ${line} |`).join('\n');
}

function componentRow([name, component]) {
  const owners = [component, ...Object.values(groups).filter(({ only }) => only?.includes(name))];
  const [works, isIgnored] = [owners.flatMap(working), owners.flatMap(accepted)];
  return [named([name]), named(component.optionNames), named(works), named(isIgnored)];
}

function methodsOf({ prototype }) {
  if (prototype === Controller.prototype) return [];
  const own = Object.getOwnPropertyNames(prototype).filter((name) => !(name in Controller.prototype));
  return [...methodsOf(Object.getPrototypeOf(prototype).constructor), ...own];
}

const isEnum = (value) =>
  typeof value === 'object' && Object.values(value).every((member) => ['number', 'string'].includes(typeof member));
const isController = (value) => value.prototype instanceof Controller;
const globalsThat = (holds) => byName(globals).filter(([, value]) => holds(value));
const paragraph = (entries) =>
  named(entries.map(([name]) => name))
    .replace(/(.{1,119})(?: |$)/g, '$1\n')
    .trim();

const PARTS = {
  components: () => table(['Component', 'Options', 'Attributes', 'No effect'], byName(components).map(componentRow)),
  universal: () =>
    table(
      ['Group', 'Attributes', 'No effect'],
      byName(groups)
        .filter(([, { only }]) => !only)
        .map(([name, group]) => [name, named(working(group)), named(accepted(group))]),
    ),
  enums: () => paragraph(globalsThat(isEnum)),
  controllers: () =>
    table(
      ['Class', 'Members'],
      globalsThat(isController).map(([name, type]) => [named([name]), named(methodsOf(type))]),
    ),
  globals: () => paragraph(globalsThat((value) => !isEnum(value) && !isController(value))),
};

test(`${DOC} has the tables that the modules give`, async () => {
  const doc = readFileSync(DOC, 'utf8');
  expect([...doc.matchAll(GENERATED)].map(([, , part]) => part)).toEqual(Object.keys(PARTS));
  const fresh = doc.replace(GENERATED, (_, start, part, end) => `${start}\n${PARTS[part]()}\n\n${end}`);
  await expect(fresh).toMatchFileSnapshot(`../../${DOC}`);
});

test('no attribute is listed both as working and as having no effect', () => {
  const universal = Object.values(groups).filter(({ only }) => !only);
  const twice = (owners) => owners.flatMap(accepted).filter((name) => owners.flatMap(working).includes(name));
  expect(twice(universal)).toEqual([]);
  for (const [name, component] of byName(components)) {
    expect([name, twice([component, ...Object.values(groups).filter(({ only }) => only?.includes(name))])]).toEqual([
      name,
      [],
    ]);
  }
});
