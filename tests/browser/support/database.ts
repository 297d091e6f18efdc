/** Puts records straight into the app's database, and gives all that it then holds. */
export function withDatabase(tab, records = {}, bundleName = 'dev.arkstage.tests') {
  return tab.page.evaluate(
    async ([records, bundleName]) => {
      const done = (request) =>
        new Promise((resolve) => request.addEventListener('success', () => resolve(request.result)));
      const opening = indexedDB.open(`arkstage:${bundleName}`);
      opening.onupgradeneeded = () => opening.result.createObjectStore('keyval');
      const database = await done(opening);
      const store = database.transaction('keyval', 'readwrite').objectStore('keyval');
      for (const [key, value] of Object.entries(records)) store.put(value, key);
      const [keys, values] = await Promise.all([done(store.getAllKeys()), done(store.getAll())]);
      database.close();
      return Object.fromEntries(keys.map((key, index) => [key, values[index]]));
    },
    [records, bundleName],
  );
}

/** The same without the hub's own keys, and without the position at the end of each record. */
export async function savedData(tab) {
  const { owner, head, ...stored } = await withDatabase(tab);
  const bare = (record) =>
    Array.isArray(record) && record.length > 1 && typeof record.at(-1) === 'number' ? record.slice(0, -1) : record;
  return Object.fromEntries(Object.entries(stored).map(([key, record]) => [key, bare(record)]));
}

export function deleteDatabase(tab) {
  return tab.run(
    ({ options }) =>
      new Promise(
        (deleted) => (indexedDB.deleteDatabase(`arkstage:${options.bundleName}`).onsuccess = () => deleted(true)),
      ),
  );
}

/** Empties the database in a way of which other connections are not told. */
export function clearStore(tab) {
  return tab.run(async ({ options }) => {
    const opening = indexedDB.open(`arkstage:${options.bundleName}`);
    await new Promise((opened) => (opening.onsuccess = opened));
    const transaction = opening.result.transaction('keyval', 'readwrite');
    transaction.objectStore('keyval').clear();
    await new Promise((cleared) => (transaction.oncomplete = cleared));
    opening.result.close();
  });
}
