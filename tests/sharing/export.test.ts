import * as arkstage from 'arkstage';
import { AppStorage, PersistenceV2, PersistentStorage, saved } from 'arkstage';
import { expect, test } from 'vitest';
import { format2 } from '../fixtures/format-2.ts';
import { exportFrom, HEADER, importInto, linesIn, prop, sealed } from '../support/exports.ts';
import { defineClasses, EVERYTHING, readEverything } from '../support/format-1.ts';
import { appWith, SteeredApp } from '../support/steered-app.ts';
import { SteeredDisk } from '../support/steered-disk.ts';
import { appAfter, listenForFailures, open, version } from '../support/v2-stores.ts';
import { catchWarnings } from '../support/warnings.ts';

const api = { ...arkstage, kept: {} };

/** A file that has what `write` saved. */
async function exportOf(write: () => unknown) {
  const [app, tab] = await appWith(1);
  tab.run(write);
  return exportFrom(app, tab);
}

/** A tab in the run after the one that imported the file. */
async function afterImportOf(file: Blob) {
  const [app, tab] = await appWith(1);
  await importInto(app, tab, file);
  return app.restarted().join();
}

async function roundTrip(value: unknown) {
  const tab = await afterImportOf(await exportOf(() => PersistentStorage.persistProp('key', value)));
  return tab.run(() => {
    PersistentStorage.persistProp('key', 'lost');
    return arkstage.UIUtils.getTarget(AppStorage.get('key'));
  });
}

test('a database that nobody has opened is exported whole', async () => {
  catchWarnings();
  const disk = new SteeredDisk();
  for (const [key, value] of Object.entries(format2())) disk.records.set(key, value);
  defineClasses(api, 0);
  const tab = await afterImportOf(await exportFrom(...(await appWith(1, disk))));

  expect(await tab.complete(() => readEverything(api))).toStrictEqual(EVERYTHING);
  expect(tab.errors).toEqual([]);
});

test('a file is lines of JSON with a CRC-32, and has the saved keys alone', async () => {
  const file = await exportOf(() => {
    PersistentStorage.persistProp('theme', 'dark');
    PersistentStorage.persistProp('user', { tags: new Set([1n]) });
    AppStorage.setOrCreate('unsaved', { secret: 1 });
  });
  const expected = sealed([
    HEADER,
    prop('theme', 'dark'),
    prop('user', { ref: 0 }),
    { id: 0, kind: 'object', fields: { tags: { ref: 1 } } },
    { id: 1, kind: 'set', members: [{ bigint: '1' }] },
  ]);

  expect(await file.text()).toBe(await expected.text());
});

test('an export has what another tab has just written', async () => {
  const [app, a, b] = await appWith(2);
  a.run(() => PersistentStorage.persistProp('n', 1));

  expect((await linesIn(await exportFrom(app, b))).slice(1)).toEqual([prop('n', 1)]);
});

test('odd values come back as they were', async () => {
  const buffer = Uint8Array.from({ length: 16 }, (_, n) => 240 + n).buffer;
  const values = () => ({
    primitives: [undefined, null, Number.NaN, -0, Number.NEGATIVE_INFINITY, -(10n ** 40n), 5e-324, false],
    text: ['', '§', '§§appStorage', '\ud800', 'a\udc00b', '\r\n\u2028\u0085\0', '\ufeff', '\ufffd', ' 🎵 '],
    lookalikes: [{ ref: 0 }, { undefined: true }, { end: true, crc32: '0' }, { toJSON: 1, '\ud800': 2, '§x': 3 }],
    dates: [new Date(8.64e15), new Date(-1), new Date(Number.NaN)],
    collections: [new Map<unknown, unknown>().set({ a: 1 }, '§').set(Number.NaN, undefined), new Set(['§', {}])],
    binary: [
      buffer,
      new Int16Array(buffer, 2, 3),
      new DataView(buffer, 1, 5),
      new BigInt64Array(buffer),
      new Uint8Array(),
    ],
    boxed: [Object(false), Object(-0), Object('§\ud800'), Object(1n), /a\/\n/dgu],
  });
  const result = await roundTrip(values());

  expect(result).toStrictEqual(values());
  expect([result.binary[1].byteOffset, result.binary[1].buffer.byteLength]).toEqual([2, 16]);
});

test('errors and Blobs come back as they were', async () => {
  const error = Object.assign(new RangeError('too far', { cause: { at: 1 } }), { code: 7 });
  const bytes = Uint8Array.from({ length: 500_000 }, (_, n) => n % 251);
  const result = await roundTrip({ error, blob: new Blob([bytes], { type: 'image/png' }) });

  expect(result.error).toBeInstanceOf(RangeError);
  expect(result.error).toMatchObject({ message: 'too far', stack: error.stack, cause: { at: 1 }, code: 7 });
  expect(result.blob.type).toBe('image/png');
  expect(Buffer.from(await result.blob.arrayBuffer()).equals(bytes)).toBe(true);
});

test('text is whole where the pieces in which a large file is read meet', async () => {
  const text = '€🎵'.repeat(500_000);

  expect((await roundTrip([text, text]))[1] === text).toBe(true);
});

test('100,000 levels of nesting are no problem', async () => {
  let chain = null;
  for (let level = 0; level < 100_000; level++) chain = { next: chain };
  let levels = 0;
  for (let link = await roundTrip(chain); link; link = link.next) levels++;

  expect(levels).toBe(100_000);
});

test('a quarantined value returns to its object after an import', async () => {
  catchWarnings();
  const playerWith = (volume) => {
    const Track = version('Track', { volume });
    return version('Player', () => ({ tracks: [new Track(), new Track()] }), { types: { tracks: Track } });
  };
  const app = await appAfter(() => {
    open(playerWith('quiet')).tracks[1].volume = 'loud';
  });
  const tab = await app.join();
  tab.run(listenForFailures);
  tab.run(() => open(playerWith(0)));
  const later = await afterImportOf(await exportFrom(app, tab));

  expect(later.run(() => open(playerWith('')).tracks.map(({ volume }) => volume))).toEqual(['quiet', 'loud']);
});

test('what cannot leave the browser is named by key and path', async () => {
  const key = await crypto.subtle.generateKey({ name: 'AES-GCM', length: 128 }, false, ['encrypt']);
  const write = () => PersistentStorage.persistProp('vault', { keys: new Map([['mail', [0, key]]]) });

  await expect(exportOf(write)).rejects.toMatchObject({
    code: 140115,
    message: expect.stringMatching(
      /^PersistentStorage\["vault"]\.keys\.get\("mail"\)\[1] cannot be .* not extractable/,
    ),
  });
});

test('a damaged record is left out, and reported', async () => {
  const disk = new SteeredDisk();
  disk.records.set('prop:good', [1]).set('prop:bad', 'rubbish').set('v2:module:doc', 'rubbish');
  const [app, tab] = await appWith(1, disk);
  tab.run(() => PersistentStorage.persistProp('bad', 'a stand-in'));
  await app.settle();
  tab.errors.length = 0;

  expect((await linesIn(await exportFrom(app, tab))).slice(1)).toEqual([prop('good', 1)]);
  expect(tab.errors.map(({ code, message }) => [code, message.split(',')[0]])).toEqual([
    [9900006, 'The export lacks PersistentStorage["bad"]'],
    [9900006, 'The export lacks PersistenceV2["doc"]'],
  ]);
});

test('while the disk cannot be read, nothing is exported or imported', async () => {
  const file = await exportOf(() => PersistentStorage.persistProp('n', 2));
  const app = new SteeredApp();
  app.disk.readError = new Error('denied');
  const tab = await app.join();
  tab.run(() => PersistentStorage.persistProp('n', 1));

  await expect(exportFrom(app, tab)).rejects.toMatchObject({ code: 9900005 });
  await expect(importInto(app, tab, file)).rejects.toMatchObject({ code: 9900005 });
  expect(tab.run(() => AppStorage.get('n'))).toBe(1);
});

test('importing a file and exporting again gives the same file', async () => {
  const Doc = version('Doc', () => ({ rows: [{ n: 1 }], at: new Date(5) }));
  const file = await exportOf(() => {
    PersistentStorage.persistProp('first', open(Doc).rows[0]);
    PersistenceV2.globalConnect({ type: Doc, key: 'other', defaultCreator: () => new Doc() });
  });
  const [app, tab] = await appWith(1);
  await importInto(app, tab, file);
  await tab.complete(saved);

  expect(await (await exportFrom(app, tab)).text()).toBe(await file.text());
});
