/** The files that an import takes and refuses. tests/support/schedules.ts says how to fuzz for longer. */

import { readFileSync } from 'node:fs';
import * as arkstage from 'arkstage';
import { AppStorage, PersistenceV2, PersistentStorage, saved } from 'arkstage';
import fc from 'fast-check';
import { beforeEach, describe, expect, test } from 'vitest';
import {
  BAD_FILE,
  exportFrom,
  fileWith,
  HEADER,
  importInto,
  linesIn,
  prop,
  record,
  sealed,
} from '../support/exports.ts';
import { defineClasses, EVERYTHING, readEverything } from '../support/format-1.ts';
import { mutate, mutation } from '../support/mutations.ts';
import { runs } from '../support/schedules.ts';
import { appWith } from '../support/steered-app.ts';
import { open, version } from '../support/v2-stores.ts';
import { catchWarnings } from '../support/warnings.ts';

/** Users have such files, so never edit or regenerate this one: a build that cannot read it is wrong. */
const FIXTURE = readFileSync('tests/fixtures/export-1.jsonl', 'utf8');
const [NEWER_FORMAT, OVER_LIMIT, OUTDATED] = [9900007, 9900016, 9900020];

const api = { ...arkstage, kept: {} };
const blob = (...parts) => new Blob(parts);

beforeEach(() => void catchWarnings());

async function appWithData() {
  const [app, tab] = await appWith(1);
  tab.run(() => PersistentStorage.persistProp('mine', 1));
  await app.settle();
  return [app, tab] as const;
}

/** The error with which the file is refused, having changed nothing. */
async function refusalOf(file: unknown) {
  const [app, tab] = await appWithData();
  const error = await importInto(app, tab, file).catch((error) => error);
  expect([tab.batches().length, app.disk.writes, tab.errors]).toEqual([1, [['prop:mine']], []]);
  return error;
}

describe('format 1', () => {
  test('gives every value back', async () => {
    const [app, tab] = await appWith(1);
    defineClasses(api, 0);
    await importInto(app, tab, blob(FIXTURE));
    const { secret, file } = tab.run(() => {
      PersistentStorage.persistProp('browser', null);
      return AppStorage.get('browser');
    });

    expect(await tab.complete(() => readEverything(api))).toStrictEqual(EVERYTHING);
    expect([...new Uint8Array(await crypto.subtle.exportKey('raw', secret))]).toEqual(Array(16).fill(7));
    expect([file.name, file.lastModified, await file.text()]).toEqual(['note.txt', 5, 'hello']);
    expect(tab.errors).toEqual([]);
  });

  test('is as the example in the docs has it', async () => {
    const [, example] = /```text\n([^`]+)/.exec(readFileSync('docs/export-format.md', 'utf8'));
    const [app, tab] = await appWith(1);
    await importInto(app, tab, blob(example));

    expect(await (await exportFrom(app, tab)).text()).toBe(example);
  });

  const small = JSON.stringify(prop('text', 'naïve\r\n🎵'));
  const utf16 = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
  test.each<[string, (text: string) => unknown]>([
    ['CRLF', (text) => text.replaceAll('\n', '\r\n')],
    ['CR', (text) => text.replaceAll('\n', '\r')],
    ['a byte order mark', (text) => `\ufeff${text}`],
    ['no last line break', (text) => text.trimEnd()],
    ['empty lines, and spaces at the ends of lines', (text) => `\n${text.replaceAll('\n', ' \n\n\t')}`],
    ['UTF-16', utf16],
    ['big-endian UTF-16', (text) => utf16(text).swap16()],
  ])('is read with %s', async (_, change) => {
    const [app, tab] = await appWith(1);
    await importInto(app, tab, blob(change(await fileWith(small).text())));

    expect((await linesIn(await exportFrom(app, tab))).slice(1)).toEqual([JSON.parse(small)]);
  });
});

describe('a file is refused by name', () => {
  const pretty = (line: string) => line && JSON.stringify(JSON.parse(line), null, 2);

  test.each<[string, () => unknown, number, RegExp]>([
    ['no file', () => FIXTURE, 401, /must be a Blob or a File/],
    ['an empty one', () => blob(), BAD_FILE, /is empty/],
    ['a picture', () => blob(Uint8Array.of(137, 80, 78, 71, 0, 255)), BAD_FILE, /not an export/],
    ['other JSON', () => blob('{"file":"notes.txt"}\n'), BAD_FILE, /not an export/],
    ["another app's", () => sealed([{ ...HEADER, bundleName: 'org.other' }]), BAD_FILE, /another app, "org.other"/],
    ['a newer format', () => blob('{"file":"arkstage export","format":2}\n\0\0'), NEWER_FORMAT, /export format 2/],
    ['a newer version', () => sealed([{ ...HEADER, version: 2 }]), OUTDATED, /version 2 .* this version, 1/],
    ['no version', () => sealed([{ ...HEADER, version: '1' }]), BAD_FILE, /damaged .*first line/],
    ['a changed value', () => blob(FIXTURE.replace('"Ada"', '"Bob"')), BAD_FILE, /damaged .*checksum/],
    ['a changed version', () => blob(FIXTURE.replace('"version":1', '"version":9')), BAD_FILE, /damaged .*checksum/],
    ['a lost line', () => blob(FIXTURE.replace(/\n.*/, '')), BAD_FILE, /damaged .*checksum/],
    ['two files in one', () => blob(FIXTURE, FIXTURE), BAD_FILE, /damaged .*after its end marker/],
    ['a greeting before it', () => blob('Here it is:\n', FIXTURE), BAD_FILE, /damaged .*text before it/],
    ['Latin-1', () => blob(Buffer.from(FIXTURE, 'latin1')), BAD_FILE, /damaged .*encoding other than UTF-8/],
    ['indented', () => blob(FIXTURE.split('\n').map(pretty).join('\n')), BAD_FILE, /damaged .*reformatted/],
  ])('%s', async (_, make, code, message) => {
    expect(await refusalOf(make())).toMatchObject({ code, message: expect.stringMatching(message) });
  });

  test('one that is cut off anywhere', async () => {
    const [app, tab] = await appWithData();
    const file = fileWith(prop('é', 1));
    for (let size = 1; size < file.size - 1; size++) {
      await expect(importInto(app, tab, file.slice(0, size))).rejects.toThrow('The file is truncated');
    }
    expect(tab.batches()).toHaveLength(1);
  });

  const empty = { id: 0, kind: 'object', fields: {} };
  test.each<[string, unknown[]]>([
    ['line 2: it refers to an object that is missing', [prop('a', { ref: 1 }), empty]],
    ['line 2: "ref" is not an integer', [prop('a', { ref: '§appStorage' })]],
    ['line 3: the object 0 is there twice', [empty, empty]],
    ['line 3: the key "a" is there twice', [prop('a', 1), prop('a', 2)]],
    ['line 2: "appStorage" is not a store', [{ ...prop('a', 1), store: 'appStorage' }]],
    ['line 2: "el9" is not an area', [record('a', 0, { area: 'el9' }), empty]],
    ['line 2: the key is not 1 to 1023', [record('', 0), empty]],
    ['line 2: a key of PersistenceV2 must hold an object', [record('a', 0, { value: 1 })]],
    ['line 2: a shape is not', [record('a', 0, { shapes: { '': '§appStorage' } }), empty]],
    ['line 2: a key cannot hold a bigint', [prop('a', { bigint: '1' })]],
    ['line 2: a key cannot hold a function', [prop('a', { ref: 0 }), { id: 0, kind: 'function' }]],
    ['line 2: "Function" is not a kind of object', [{ id: 0, kind: 'Function', source: 'alert(1)' }, empty]],
    ['line 2: "opaque" is not a kind of object', [{ id: 0, kind: 'opaque', fields: { value: 1 } }]],
    ['line 2: "time" is not in the form', [{ id: 0, kind: 'date', time: '01/02/2024' }]],
    ['line 2: Invalid typed array length', [{ id: 0, kind: 'Uint8Array', byteOffset: 0, byteLength: 2 ** 31 }]],
    ['line 3: its bytes belong to no object', [empty, { bytes: 'AA==' }]],
    ['line 2: a value is of no known type', [prop('a', JSON.parse(`${'['.repeat(50)}${']'.repeat(50)}`))]],
  ])('one with a good checksum, but %s', async (cause, lines) => {
    expect(await refusalOf(fileWith(...lines))).toMatchObject({
      code: BAD_FILE,
      message: expect.stringContaining(`The file is damaged (${cause}`),
    });
  });

  test('one with too many keys', async () => {
    const lines = Array.from({ length: 200_001 }, (_, n) => prop(`${n}`, 0));

    expect(await refusalOf(sealed([HEADER, ...lines]))).toMatchObject({
      code: OVER_LIMIT,
      message: expect.stringContaining('200000 keys'),
    });
  });
});

test('names such as __proto__ are ordinary names', async () => {
  const [app, tab] = await appWith(1);
  const Doc = version('Doc', { n: 0 });
  const held = tab.run(() => {
    PersistentStorage.persistProp('__proto__', {});
    return [AppStorage.get('__proto__'), open(Doc)];
  });
  const fields = '{"__proto__":{"ref":9},"constructor":{"ref":9},"prototype":{"ref":9},"id":"§appStorage"}';
  const objects = ['object', 'object', 'error'].map((kind, id) => `{"id":${id},"kind":"${kind}","fields":${fields}}`);
  const file = fileWith(prop('__proto__', { ref: 0 }), record('doc', 1), prop('constructor', { ref: 2 }), ...objects, {
    id: 9,
    kind: 'object',
    class: 'Function',
    fields: { polluted: true },
  });
  await importInto(app, tab, file);
  tab.run(() => PersistentStorage.persistProp('constructor', 0));
  held.push(tab.run(() => AppStorage.get('constructor')));

  expect(held.map(Object.getPrototypeOf)).toEqual([Object.prototype, Doc.prototype, Error.prototype]);
  for (const object of held) {
    expect([Object.hasOwn(object, '__proto__'), object.polluted, object.id]).toEqual([true, undefined, '§appStorage']);
  }
  expect('polluted' in {}).toBe(false);
});

test('any class may be named for any kind of object, and no constructor runs', async () => {
  let constructed = 0;
  const bases = [Object, Array, Map, Set, Date, Error, EventTarget, Uint8Array];
  const names = bases.flatMap((base) =>
    [arkstage.Observed, arkstage.ObservedV2].map((decorate, n) => {
      class Named extends base {
        count = ++constructed;
      }
      decorate(Object.defineProperty(Named, 'name', { value: `${base.name}${n}` }));
      return Named.name;
    }),
  );
  const contents = {
    fields: { a: 1 },
    items: [1],
    entries: [[1, 1]],
    members: [1],
    time: null,
    source: 'a',
    flags: '',
  };
  const lines = ['object', 'error', 'array', 'map', 'set', 'date', 'function', 'RegExp', 'ArrayBuffer']
    .flatMap((kind) => names.flatMap((name) => [true, false].map((observed) => ({ kind, class: name, observed }))))
    .map((line, n) => ({ id: n + 1, ...line, ...contents }));
  const [app, a, b] = await appWith(2);
  const held = b.run(() => {
    PersistentStorage.persistProp('all', []);
    return AppStorage.get('all');
  });
  await app.settle();
  const all = { id: 0, kind: 'array', items: lines.map(({ id }) => ({ ref: id })) };
  await importInto(app, a, fileWith(prop('all', { ref: 0 }), all, ...lines));

  expect([held.length, constructed, a.errors, b.errors]).toEqual([lines.length, 0, [], []]);
});

describe('fuzzing', () => {
  const check = (count: number, arbitrary, property) => {
    const { seed, runs: numRuns } = runs(count);
    return fc.assert(fc.asyncProperty(arbitrary, property), { seed, numRuns });
  };

  test('a file with damaged bytes is refused, unless its lines are as they were', async () => {
    const [app, tab] = await appWithData();
    const linesOf = (text: string) => text.split(/[\r\n]/).flatMap((line) => line.trim() || []);
    const edit = fc.tuple(fc.noBias(fc.nat()), fc.nat(3), fc.uint8Array({ maxLength: 2 }));

    await check(300, fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
      const bytes = [...Buffer.from(FIXTURE)];
      for (const [at, count, added] of edits) bytes.splice(at % bytes.length, count, ...added);
      const file = blob(Uint8Array.from(bytes));
      fc.pre(linesOf(await file.text()).join('\n') !== FIXTURE.trim());
      const { code } = await importInto(app, tab, file).catch((error) => error);

      expect([BAD_FILE, NEWER_FORMAT]).toContain(code);
      expect(tab.batches()).toHaveLength(1);
    });
  });

  /** The edits may make what JSON cannot hold. */
  function asLines(mutated: unknown) {
    try {
      const replacer = (_, value) => (value?.length > 1e6 || typeof value === 'bigint' ? 0 : value);
      return Array.from(mutated.length < 1e6 ? mutated : [], (line) => JSON.stringify(line, replacer) ?? '');
    } catch {
      return [];
    }
  }

  test('a file with a damaged structure and a good checksum is refused, or leaves a working app', async () => {
    defineClasses(api, 0);
    const [header, ...lines] = await linesIn(blob(FIXTURE));
    const keys = lines.flatMap(({ store, key }) => (store === 'PersistentStorage' ? key : []));
    const openAll = () => {
      for (const key of keys) PersistentStorage.persistProp(key, 0);
      return [
        keys.map((key) => AppStorage.get(key)),
        PersistenceV2.connect(api.kept.Player, () => new api.kept.Player()),
      ];
    };
    const outcomes = new Set();

    await check(60, mutation, async (edits) => {
      const [app, a, b] = await appWith(2);
      await importInto(app, a, blob(FIXTURE));
      b.run(() => [PersistenceV2.notifyOnError(() => {}), openAll()]);
      await app.settle();
      const sent = a.batches().length;
      const error = await importInto(app, a, sealed([header, ...asLines(mutate(lines, edits))])).catch(
        (error) => error,
      );
      outcomes.add(error?.code);

      expect([undefined, BAD_FILE]).toContain(error?.code);
      expect(a.batches()).toHaveLength(error ? sent : sent + 1);
      if (error) return;
      await b.complete(saved);
      const later = await app.restarted().join();
      later.run(() => [PersistenceV2.notifyOnError(() => {}), openAll()]);
      await later.complete(saved);
      expect([a, b, later].flatMap(({ errors }) => errors)).toEqual([]);
    });
    expect(outcomes).toEqual(new Set([undefined, BAD_FILE]));
  });
});
