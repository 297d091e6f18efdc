import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readText } from '../../src/tooling/read-text.ts';
import { folderWith } from '../support/folder.ts';
import { arkstage, MAIN, MODULE, moduleWith, PAGES, projectWith, STRINGS } from '../support/projects.ts';

const COLORS = `${MAIN}/resources/dark/element/color.json`;
const strings = (...values) =>
  `{ "string": [\n${values.map((value) => `{ "name": "a", "value": "${value}" }`).join(',\n')}] }`;
const inGbk = (hex) => Buffer.from(strings(Buffer.from(hex, 'hex').toString('latin1')), 'latin1');

test.each([
  ['a syntax error', MODULE, '{ module: {\r\n name: "entry"\r\n type: "entry" } }', /^3:2: Syntax error/],
  ['an empty file', PAGES, '\n', /^ The file is empty/],
  ['a missing field', 'AppScope/app.json5', '// bundleName\n{ app: {} }', /^2:8: app.bundleName must be a string/],
  [
    'an unknown launch type',
    MODULE,
    moduleWith('', "\nlaunchType: 'single'"),
    /^4:13: .*launchType must be "singleton"/,
  ],
  ['a wrong mainElement', MODULE, moduleWith("mainElement: 'Mian'"), /^4:16: .*name of an ability \(Main\)/],
  ['a missing stage', MODULE, moduleWith("srcEntry: './ets/Stage.ets'"), /^4:13: The AbilityStage needs .*Stage.ets/],
  ['a missing profile', MODULE, moduleWith("routerMap: '$profile:routes'"), /^4:14: .*profile\/routes.json/],
  ['a missing page', PAGES, '{ "src": [\n"pages/Index",\n"pages/Gone"] }', /^3:1: The page needs .*Gone.ets/],
  ['a missing module', 'build-profile.json5', "{ modules: [\n{ srcPath: './gone' }] }", /^2:12: The module needs/],
  ['a bad colour', COLORS, '{ "color": [{ "name": "a",\n"value": "#12" }] }', /^2:10: .*a colour such as/],
  ['two values of a name', STRINGS, strings('one', 'two'), /^3:1: The string "a" already has another value/],
  ['an open string', STRINGS, '{ "string": "a\n}', /^1:15: Syntax error.*\n1 \| .*\n {2}\| {15}\^/],
  ['deep skills', MODULE, moduleWith('', `\nskills: ${'['.repeat(9000)}${']'.repeat(9000)}`), /^4:9: .*too deeply/],
  ['GBK', STRINGS, inGbk('c4e3bac3'), /^2: .*GBK.*Save it as UTF-8/],
  ['GBK that is valid UTF-8', STRINGS, inGbk('d1a7cfb0'), /^2: The file looks like GBK/],
  ['UTF-32', STRINGS, Buffer.from('fffe00007b000000', 'hex'), /^ The file is UTF-32/],
])('%s is told with its file, line and cause', (_, file, content, message) => {
  const { project, out } = projectWith({ [file]: content });
  const { status, stderr } = arkstage(['build', project, '--out', out]);
  const place = `${join(project, file)}:`;
  expect([status, stderr.slice(0, place.length), existsSync(out)]).toEqual([1, place, false]);
  expect(stderr.slice(place.length)).toMatch(message);
});

test.each(['// 你好 😀', '// Größe', '// Привет', '// Ελλάδα', '// 20 °C ± 1'])(
  '%s reads the same from UTF-8 and UTF-16, with or without a mark',
  (text) => {
    const forms = [text, `\ufeff${text}`].flatMap((each) => [
      Buffer.from(each),
      Buffer.from(each, 'utf16le'),
      Buffer.from(each, 'utf16le').swap16(),
    ]);
    const folder = folderWith({ ...forms });
    expect(forms.map((_, index) => readText(join(folder, String(index))))).toEqual(forms.map(() => text));
  },
);

const HML = { [`${MAIN}/js/default/pages/home/home.hml`]: '<div></div>' };
const FA_MODEL = { [MODULE]: undefined, [`${MAIN}/config.json`]: '{}' };

test.each([
  [
    'HML pages',
    { ...HML, [PAGES]: '{ "src": ["pages/home/home"] }' },
    /main_pages\.json:1:11: .*home\.hml.*only ArkTS/,
  ],
  ['the FA model', { ...FA_MODEL, 'AppScope/app.json5': undefined }, /config\.json: .*FA model.*no ArkTS pages/],
  ['the FA model and an AppScope', FA_MODEL, /config\.json: .*FA model/],
])('a project with %s is refused, by file', (_, changes, message) => {
  const { project, out } = projectWith(changes);
  expect(arkstage(['build', project, '--out', out])).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(message),
  });
});

test('a project whose modules have no pages builds, with a warning for each', () => {
  const { project, out } = projectWith({
    [PAGES]: '{ "src": [] }',
    'extra/src/main/module.json5': "{ module: { type: 'feature', abilities: [{ name: 'Extra', srcEntry: 'E.ets' }] } }",
    'extra/src/main/E.ets': 'export default class Extra {}',
    'extra/src/main/js/home.hml': '<div></div>',
    'parts/src/main/module.json5': "{ module: { type: 'har' } }",
  });
  const { status, stderr } = arkstage(['build', project, '--out', out]);
  expect([status, ...stderr.match(/^.*no ArkTS pages.*/gm)]).toEqual([
    0,
    expect.stringMatching(/main_pages\.json:1:10: .*List them here/),
    expect.stringMatching(/extra.src.main.module\.json5:1:11: .*js\/home\.hml/),
  ]);
});

test('a low-code layout builds, with a warning that it is not drawn', () => {
  const { project, out } = projectWith({ [`${MAIN}/supervisual/pages/Index.visual`]: '{}' });
  expect(arkstage(['build', project, '--out', out])).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/Index\.visual: .*not drawn.*ets\/pages\/Index\.ets/),
  });
});
