/** Reads an app's database itself, with none of the library's code. */
import { createStore, entries, get, type UseStore } from 'idb-keyval';
import { valueOnDisk } from '../../tests/support/read-disk.ts';

const stores = new Map<string, UseStore>();

function storeOf(app: string): UseStore {
  if (!stores.has(app)) stores.set(app, createStore(`arkstage:${app}`, 'keyval'));
  return stores.get(app) as UseStore;
}

/** Finds the key in a row of its own, in a bundle, or in a base with its log. */
export async function savedValue<T>(app: string, key: string): Promise<T> {
  const rows = new Map(await entries<string>(storeOf(app)));
  const bytes: ArrayBuffer | undefined = await rows.get(`bytes:0:prop:${key}`)?.arrayBuffer();
  return valueOnDisk(rows, `prop:${key}`, bytes);
}

/** How many saves have been appended to a large record since it was last written whole. */
export async function logLength(app: string, key: string): Promise<number> {
  return (await get(`prop:${key}`, storeOf(app))).logs;
}
