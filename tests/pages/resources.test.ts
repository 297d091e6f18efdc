import { expect, test } from 'vitest';
import { catchWarnings } from '../support/warnings.ts';
import { open, pageV1 } from './support/open.ts';

const folders = (table) => Object.entries(table).map(([qualifiers, values]) => ({ qualifiers, values }));
const DARK = 0;

test.each([
  ['fr', false, 'base'],
  ['fr', true, 'dark'],
  ['en-GB', true, 'en_US'],
  ['zh-CN', false, 'zh_CN'],
  ['zh-CN', true, 'zh_CN-dark'],
  ['zh-TW', false, 'base'],
])('a page follows a change to %s (dark: %s), and shows the folder %s', async (language, isDark, expected) => {
  const names = ['tv', 'base', 'dark', 'en_US', 'zh_CN', 'zh_CN-dark'];
  const resources = names.map((qualifiers) => ({ qualifiers, values: { 'string.from': qualifiers } }));
  const window = await open(pageV1('', "Text($r('app.string.from'))"), { resources });
  const application = window.ability.context.getApplicationContext();
  application.setLanguage(language);
  if (isDark) application.setColorMode(DARK);
  await window.frame();
  expect([window.texts(), window.state.isDark]).toEqual([[expected], isDark]);
});

test('arguments fill placeholders, and references and plurals are followed', async () => {
  const base = {
    'string.pair': '%2$s, %1$d, 100%%',
    'string.alias': '$string:word',
    'string.word': '$& tea',
    'plural.cups': { one: '%d cup', other: '%d cups' },
  };
  const content = `
    Text($r('app.string.pair', 2.9, $r('app.string.alias')))
    Text($r('app.plural.cups', 1, 1))
    Text($r('app.plural.cups', 3, 3))`;
  const window = await open(pageV1('', content), { resources: folders({ base }) });
  expect(window.texts()).toEqual(['$& tea, 2, 100%', '1 cup', '3 cups']);
});

test('a resource that is missing, or refers to itself, warns once and shows its name', async () => {
  const warn = catchWarnings();
  const content = "Text($r('app.string.gone'))\nText($r('app.string.gone'))\nText($r('app.string.loop'))";
  const window = await open(pageV1('', content), { resources: folders({ base: { 'string.loop': '$string:loop' } }) });
  expect(window.texts()).toEqual(['gone', 'gone', 'loop']);
  expect(warn.mock.calls.map(String)).toEqual([
    expect.stringContaining('app.string.gone was not found'),
    expect.stringContaining('app.string.loop refers to itself'),
  ]);
});

test('resourceManager gives values by resource, id and name', async () => {
  const base = { 'string.hello': 'Hello %s', 'float.gap': '8.5vp', 'color.ink': '#F00' };
  const members = `async aboutToAppear() {
    const manager = this.getUIContext().getHostContext().resourceManager
    log(manager.getStringSync($r('app.string.hello').id, 'Ada'), manager.getNumber($r('app.float.gap')))
    log(manager.getColorByNameSync('ink').toString(16), await manager.getStringValue($r('app.string.hello', 'Bo')))
  }`;
  const window = await open(pageV1(members, ''), { resources: folders({ base }) });
  expect(window.takeLog()).toEqual(['Hello Ada 8.5', 'ffff0000 Hello Bo']);
});
