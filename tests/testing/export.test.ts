/** `exportData` and `importData` on the app of a simulated tab. tests/sharing has the files and the exact orders. */

import { AppStorage, onError, PersistenceV2, PersistentStorage, saved } from 'arkstage';
import { explore } from 'arkstage/testing';
import { expect, test } from 'vitest';
import { runs } from '../support/schedules.ts';
import { open, version } from '../support/v2-stores.ts';

function persisted(key: string, defaultValue: unknown = 'nothing saved') {
  PersistentStorage.persistProp(key, defaultValue);
  return AppStorage.get(key);
}

const exportOf = (tab) => tab.run(() => tab.app.exportData());
const importInto = (tab, file) => tab.run(() => tab.app.importData(file));

const Counter = version('Counter', () => ({ n: 0, log: [] }));

test('an import reaches every tab and the disk once and whole, whatever hubs die', () =>
  explore({ ...runs(30), faults: { hubDeaths: true, pauses: true } }, async (sim) => {
    const source = await sim.tab({ profile: 'source' });
    await source.run(() => {
      Object.assign(open(Counter), { n: 2, log: [persisted('list', [{ id: 2 }])[0]] });
      persisted('round', 2);
    });
    const file = await exportOf(source);
    const [a, b] = [await sim.tab(), await sim.tab()];
    const [errors, seen] = [[], new Set()];
    const [counter, list] = await b.run(async () => {
      onError((error) => errors.push(error));
      const held = [Object.assign(open(Counter), { n: 1 }), persisted('list', [{ id: 1 }]), persisted('round', 1)];
      await saved();
      return held;
    });
    const look = () => seen.add(`${counter.n} ${list.map(({ id }) => id)} ${AppStorage.get('round')}`);
    await Promise.all([importInto(a, file), sim.crashHub(), b.run(look)]);
    await sim.settle();
    await b.run(look);
    seen.delete('1 1 1');
    expect([[...seen], errors]).toEqual([['2 2 2'], []]);

    await sim.restart();
    const read = () => [open(Counter).n, persisted('list').length, open(Counter).log[0] === persisted('list')[0]];
    expect(await (await sim.tab()).run(read)).toEqual([2, 1, true]);
  }));

test('an older file is migrated, and only the missing steps run', () =>
  explore({ runs: 3 }, async (sim) => {
    const old = await sim.tab({ profile: 'old', version: 2 });
    await old.run(() => [persisted('name', 'Ada Byron'), persisted('untouched', [1]), open(Counter).n++]);
    const steps = [];
    const migrations = {
      2: () => steps.push(2),
      3: () => {
        steps.push(3);
        persisted('user', { parts: persisted('name').split(' ') });
        PersistentStorage.deleteProp('name');
        open(Counter).n *= 10;
      },
    };
    const tab = await sim.tab({ version: 3, migrations });
    const [user, counter] = await tab.run(() => [persisted('user', { parts: [] }), open(Counter)]);
    await importInto(tab, await exportOf(old));

    expect(steps).toEqual([3]);
    expect(await tab.run(() => [user.parts.join(), counter.n, PersistentStorage.keys()])).toEqual([
      'Ada,Byron',
      10,
      ['user'],
    ]);
    await sim.restart();
    const later = await sim.tab({ version: 3, migrations });
    const read = () => [persisted('name'), persisted('untouched')[0], persisted('user').parts[0], open(Counter).n];
    expect(await later.run(read)).toEqual(['nothing saved', 1, 'Ada', 10]);
  }));

test('a newer file, and an older one whose step throws, change nothing', () =>
  explore({ runs: 1 }, async (sim) => {
    const fileOf = async (version: number) => {
      const source = await sim.tab({ profile: `${version}`, version });
      await source.run(() => persisted('n', version));
      return exportOf(source);
    };
    const step = () => {
      PersistentStorage.deleteProp('n');
      throw new Error('no such thing');
    };
    const tab = await sim.tab({ version: 2, migrations: { 2: step } });
    await tab.run(() => persisted('n', 2));

    await expect(importInto(tab, await fileOf(3))).rejects.toMatchObject({ code: 9900020 });
    await expect(importInto(tab, await fileOf(1))).rejects.toMatchObject({ code: 9900021 });
    expect(await tab.run(() => [AppStorage.get('n'), PersistentStorage.keys(), PersistenceV2.keys()])).toEqual([
      2,
      ['n'],
      [],
    ]);
  }));

test('an export outlives an erasure, and the erased app can neither export nor import', () =>
  explore({ runs: 3 }, async (sim) => {
    const tab = await sim.tab();
    await tab.run(() => persisted('n', 1));
    const file = await exportOf(tab);
    await tab.run(() => tab.app.erase());

    await expect(exportOf(tab)).rejects.toMatchObject({ code: expect.toBeOneOf([9900001, 9900019]) });
    await expect(importInto(tab, file)).rejects.toMatchObject({ code: expect.toBeOneOf([9900001, 9900019]) });
    await tab.startApp();
    await importInto(tab, file);
    expect(await tab.run(() => persisted('n'))).toBe(1);
  }));
