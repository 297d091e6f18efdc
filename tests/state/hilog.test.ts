import { format } from 'node:util';
import { hilog } from 'arkstage';
import { beforeEach, expect, test, vi } from 'vitest';

let lines: { method: string; text: string }[];

beforeEach(() => {
  lines = [];
  for (const method of ['debug', 'info', 'warn', 'error'] as const) {
    vi.spyOn(console, method).mockImplementation((...args) => lines.push({ method, text: format(...args) }));
  }
});

test.each([
  ['debug', 'debug'],
  ['info', 'info'],
  ['warn', 'warn'],
  ['error', 'error'],
  ['fatal', 'error'],
] as const)('hilog.%s writes its tag and text to console.%s', (level, method) => {
  hilog[level](0x2a, 'Ferry', 'cast off');
  expect(lines).toEqual([{ method, text: 'Ferry: cast off' }]);
});

test.each<[string, string, unknown[], string]>([
  ['text', '%{public}s %{public}s %{public}s %{public}s', ['aft', true, null, undefined], 'aft true null undefined'],
  ['numbers', '%{public}d and %{public}i', [12, 34n], '12 and 34'],
  ['objects as JSON', '%{public}o %{public}O', [{ deck: 2 }, ['a']], '{"deck":2} ["a"]'],
  [
    'no value that is not marked public',
    '%s %{private}d %{public}d %o',
    ['Ada', 1, 2, {}],
    '<private> <private> 2 <private>',
  ],
  ['no surplus argument', 'pier %{public}d', [4, 'secret'], 'pier 4'],
  ['a placeholder without an argument as it is', '%{public}d to %{public}s %d', [4], '4 to %{public}s %d'],
  ['placeholders inside an argument as they are', '%{public}s %{public}d', ['%s %% $&', 1], '%s %% $& 1'],
])('hilog prints %s', (_, pattern, args, expected) => {
  hilog.info(0, 'Ferry', pattern, ...args);
  expect(lines.map(({ text }) => text)).toEqual([`Ferry: ${expected}`]);
});

test('an object that JSON cannot show does not break the call', () => {
  const loop: Record<string, unknown> = {};
  loop.loop = loop;
  hilog.info(0, 'Ferry', 'route %{public}o done', loop);
  expect(lines).toEqual([{ method: 'info', text: expect.stringMatching(/route .+ done/) }]);
});

test('only domains from 0 to 0xFFFF print', () => {
  for (const domain of [-1, 0, 0xffff, 0x10000]) hilog.info(domain, 'Ferry', '%{public}d', domain);
  expect(lines.map(({ text }) => text)).toEqual(['Ferry: 0', 'Ferry: 65535']);
  expect([0xffff, 0x10000].map((domain) => hilog.isLoggable(domain, 'Ferry', hilog.LogLevel.INFO))).toEqual([
    true,
    false,
  ]);
});

test.each([
  ['x', 31],
  ['船', 10],
])('a long tag of %s is cut to the %i characters that fit in 31 bytes', (character, count) => {
  hilog.info(0, character.repeat(40), 'ahoy');
  expect(lines.map(({ text }) => text)).toEqual([`${character.repeat(count)}: ahoy`]);
});
