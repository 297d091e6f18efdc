/** Exports and imports in a `SteeredApp`, and export files made by docs/export-format.md with none of the library. */

import { crc32 } from 'node:zlib';
import { exportData, importData } from '../../src/core/features/backup/backup.ts';
import type { SteeredApp } from './steered-app.ts';

export const BAD_FILE = 9900022;

const OWNER = { bundleName: 'com.example.notes', version: 1, migrate: undefined };

export const HEADER = { file: 'arkstage export', format: 1, bundleName: OWNER.bundleName, version: 1 };

/** Reading a Blob takes real tasks, and a compaction waits on the hub's timers. */
export async function finish<T>(app: SteeredApp, work: Promise<T>) {
  let isOver = false;
  work.finally(() => (isOver = true)).catch(() => {});
  for (await app.settle(); !isOver; ) await app.pass(10, 10);
  return work;
}

export const startImport = (tab, file) => tab.run(() => importData(tab.context, OWNER, file));

export const importInto = (app: SteeredApp, tab, file) => finish(app, startImport(tab, file));

export const exportFrom = (app: SteeredApp, tab) =>
  finish<Blob>(
    app,
    tab.run(() => exportData(tab.context, OWNER)),
  );

/** A file with these lines, and an end marker that fits them. A line that is a string is taken as it is. */
export function sealed(lines: unknown[]) {
  const text = lines.map((line) => `${typeof line === 'string' ? line : JSON.stringify(line)}\n`).join('');
  return new Blob([text, `{"end":true,"crc32":"${crc32(text).toString(16).padStart(8, '0')}"}\n`]);
}

export const fileWith = (...lines: unknown[]) => sealed([HEADER, ...lines]);

export const prop = (key: string, value: unknown) => ({ store: 'PersistentStorage', key, value });

export const record = (key: string, ref: number, more = {}) => ({
  store: 'PersistenceV2',
  area: 'module',
  key,
  value: { ref },
  shapes: {},
  quarantined: [],
  ...more,
});

/** The lines of a file, without its end marker. */
export async function linesIn(file: Blob) {
  const lines = (await file.text()).split('\n').slice(0, -2);
  return lines.map((line) => JSON.parse(line));
}
