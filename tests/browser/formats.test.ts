import { expect } from 'vitest';
import { format1 } from '../fixtures/format-1.ts';
import { format2 } from '../fixtures/format-2.ts';
import { AFTER_THE_CHANGE, changeOneKey, defineClasses, EVERYTHING, readEverything } from '../support/format-1.ts';
import { test } from './support/browser.ts';
import { withDatabase } from './support/database.ts';

/** The records are made in the page, since Playwright cannot carry a Blob there. */
function putRecords(_, source) {
  const opening = indexedDB.open('arkstage:dev.arkstage.tests');
  return new Promise((resolve) => {
    opening.onsuccess = () => {
      const store = opening.result.transaction('keyval', 'readwrite').objectStore('keyval');
      for (const [key, value] of Object.entries(new Function(`return ${source}`)()())) store.put(value, key);
      store.transaction.oncomplete = () => resolve(opening.result.close());
    };
  });
}

async function nextRun(browser) {
  await browser.quit();
  const tab = await browser.tab();
  await tab.run(defineClasses, 0);
  return tab;
}

test.for([1, 2])(
  'a database in format %i gives every value back, also after one key has been changed',
  async (format, { browser }) => {
    const blank = await browser.open();
    await withDatabase(blank);
    await blank.run(putRecords, String(format === 1 ? format1 : format2));

    const first = await nextRun(browser);
    expect(await first.run(readEverything)).toEqual(EVERYTHING);
    // Only here, since Node's structuredClone makes a Blob of a File.
    if (format === 1) expect(await first.run(({ AppStorage }) => AppStorage.get('opaque').file.name)).toBe('a.txt');
    await first.run(changeOneKey);

    const second = await nextRun(browser);
    expect(await second.run(readEverything)).toEqual(AFTER_THE_CHANGE);
    expect([...first.errors, ...second.errors]).toEqual([]);
  },
);

/** Lays the fixture's bases out as docs/storage-format.md says that those with a Blob are. */
function withBlobs(fixture) {
  const rows = fixture();
  for (const [key, items] of Object.entries(rows).filter(([key]) => key.startsWith('part:0:'))) {
    const segments = items.filter((item) => item.length === 4);
    rows[key.replace('part', 'bytes')] = new Blob(segments.map((segment) => segment[3]));
    for (const segment of segments) segment[3] = segment[3].byteLength;
  }
  return rows;
}

test('a database in format 2 gives every value back if its segments are in Blobs', async ({ browser }) => {
  const blank = await browser.open();
  await withDatabase(blank);
  await blank.run(putRecords, `() => (${withBlobs})(${format2})`);
  expect(await (await nextRun(browser)).run(readEverything)).toEqual(EVERYTHING);
});
