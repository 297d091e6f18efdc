import {
  AppStorage,
  ObservedV2,
  onError,
  PersistenceV2,
  PersistentStorage,
  saved,
  snapshot,
  synced,
  Trace,
  transaction,
  UIAbility,
  watch,
} from 'arkstage';
import { explore } from 'arkstage/testing';
import { expect, test, vi } from 'vitest';

const [OUTDATED, MIGRATION_FAILED] = [9900020, 9900021];

const open = (key, fallback) => PersistentStorage.persistProp(key, fallback) ?? AppStorage.get(key);
const save = (key, value) => () => [open(key, value), AppStorage.set(key, value)] && saved();
const read = () => JSON.parse(JSON.stringify([open('name', ''), open('steps', '')]));
const note = (step) => AppStorage.set('steps', open('steps', '') + step);

const migrations = {
  2() {
    const [first, last] = open('name', '').split(' ');
    AppStorage.set('name', { first, last });
    note(2);
  },
  3() {
    open('name', {}).last += '!';
    note(3);
  },
};
const V2 = { version: 2, migrations: { 2: migrations[2] } };
const V3 = { version: 3, migrations };

/** A tab of version 1, and the codes of the errors that it hears. */
async function oldTab(sim) {
  const [tab, codes] = [await sim.tab(), []];
  await tab.run(() => onError(({ code }) => codes.push(code)) && save('name', 'Ada King')());
  return [tab, codes];
}

test('the missing steps run in order and take effect once, whatever tabs start and hubs die', () =>
  explore({ runs: 50, faults: { hubDeaths: true, pauses: true } }, async (sim) => {
    const [old, codes] = await oldTab(sim);
    const outdatedIsFine = (error) => (error.code === OUTDATED ? undefined : Promise.reject(error));
    const second = sim.tab(V2).then((tab) => tab.run(() => void onError(() => {})), outdatedIsFine);
    const tabs = await Promise.all([sim.tab(V3), sim.tab(V3)]);
    await second;
    await sim.settle();

    const migrated = [{ first: 'Ada', last: 'King!' }, '23'];
    for (const tab of tabs) expect(await tab.run(read)).toEqual(migrated);
    expect([old.app.status.state, old.app.status.reason, codes]).toEqual(['disconnected', 'outdated', [OUTDATED]]);
    await sim.restart();
    expect(await (await sim.tab(V3)).run(read)).toEqual(migrated);
  }));

test("an older tab keeps showing its own data, and can change nobody else's", () =>
  explore({ runs: 40 }, async (sim) => {
    const [old] = await oldTab(sim);
    const ability = await old.start(class extends UIAbility {});
    const tab = await sim.tab(V2);
    await sim.settle();

    for (const context of [old, ability]) {
      expect(await context.run(() => AppStorage.get('name'))).toBe('Ada King');
      await expect(context.run(save('name', 'stale'))).rejects.toMatchObject({ code: OUTDATED });
    }
    await sim.crashHub();
    await sim.settle();
    expect(await tab.run(read)).toEqual([{ first: 'Ada', last: 'King' }, '2']);
    await expect(sim.tab()).rejects.toMatchObject({ code: OUTDATED, message: expect.stringMatching(/2.*1.*Reload/) });
  }));

test('an older tab that never stops writing does not starve a migration, which has all that it had saved', () =>
  explore({ runs: 40, faults: { pauses: true } }, async (sim) => {
    const [old] = await oldTab(sim);
    let lastSaved = 0;
    const writing = old.run(async () => {
      open('count', 0);
      for (let count = 1; old.app.status.reason === undefined; count++) {
        AppStorage.set('count', count);
        saved().then(
          () => (lastSaved = count),
          () => {},
        );
        await new Promise((resolve) => setTimeout(resolve, count < 30 ? 1 : 50));
      }
    });
    const tab = await sim.tab({ version: 2, migrations: { 2: () => AppStorage.set('count', [open('count', 0)]) } });
    await writing;
    expect((await tab.run(() => open('count', [])))[0]).toBeGreaterThanOrEqual(lastSaved);
  }));

test('a tab that was frozen through a migration brings no old data back', () =>
  explore({ runs: 40, faults: { hubDeaths: true } }, async (sim) => {
    const [frozen] = await oldTab(sim);
    await frozen.run(() => AppStorage.link('name') && synced());
    frozen.pause();
    const writing = frozen.run(() => AppStorage.set('name', 'Stale Name'));
    (await sim.tab(V2)).kill();
    await sim.crashHub();
    frozen.resume();
    const tab = await sim.tab(V2);
    await writing;
    await sim.settle();
    expect([await tab.run(read), frozen.app.status.reason]).toEqual([
      [{ first: 'Ada', last: 'King' }, '2'],
      'outdated',
    ]);
  }));

test('no step runs if nothing is saved, nor after an erasure, and the version still counts', () =>
  explore({ runs: 10 }, async (sim) => {
    const options = { version: 2, migrations: { 2: vi.fn() } };
    const tab = await sim.tab(options);
    await tab.run(save('name', { first: 'Ada' }));
    await tab.run(() => tab.app.erase());
    await tab.startApp(options);
    await tab.run(save('name', { first: 'Bob' }));
    await sim.restart();
    await expect(sim.tab()).rejects.toMatchObject({ code: OUTDATED });
    await sim.tab(options);
    expect(options.migrations[2]).not.toHaveBeenCalled();
  }));

@ObservedV2
class Contact {
  @Trace name = '';
  tag = '';
}

@ObservedV2
class Person {
  @Trace name = { first: '' };
  tag = '';
}

const contact = () => PersistenceV2.connect(Contact, 'contact', () => new Contact());
const person = () => PersistenceV2.connect(Person, 'contact', () => new Person());

test.for([
  ['throws', () => JSON.parse('{'), /JSON/],
  ['is asynchronous', async () => AppStorage.setOrCreate('late', 1), /synchronous/],
  ['returns a promise', () => Promise.resolve(), /synchronous/],
  ['starts a transaction', () => void transaction(() => {}), /transaction already/],
])('a step that %s rejects the start with the cause, and changes nothing, not even by a restore', ([, fail, cause]) =>
  explore({ runs: 5 }, async (sim) => {
    const [old, codes] = await oldTab(sim);
    await old.run(() => Object.assign(contact(), { name: 'Ada' }) && saved());
    const steps = { 2: () => migrations[2]() ?? void person(), 3: fail };

    const error = await sim.tab({ version: 3, migrations: steps }).catch((refusal) => refusal);

    expect([error.code, error.message]).toEqual([MIGRATION_FAILED, expect.stringMatching(/version 3 failed/)]);
    expect(error.cause.message).toMatch(cause);
    await sim.settle();
    const state = () => [open('name', ''), contact().name, AppStorage.has('steps'), AppStorage.has('late')];
    expect([await old.run(state), codes]).toEqual([['Ada King', 'Ada', false, false], []]);
    await sim.restart();
    expect(await (await sim.tab()).run(state)).toEqual(['Ada King', 'Ada', false, false]);
  }),
);

test("steps are not hindered by older tabs' links and classes, and even their untraced changes are saved", () =>
  explore({ runs: 10 }, async (sim) => {
    const [old] = await oldTab(sim);
    await old.run(() => AppStorage.link('name') && Object.assign(contact(), { name: 'Ada' }) && saved());
    const steps = {
      2() {
        PersistentStorage.deleteProp('name');
        expect(AppStorage.delete('name')).toBe(true);
        const first = contact().name;
        PersistenceV2.remove('contact');
        const renamed = person();
        watch(
          () => renamed.name,
          () => AppStorage.setOrCreate('renamed', true),
        );
        renamed.name = { first };
      },
      3: () => void Object.assign(person(), { tag: 'untraced' }),
    };
    const tab = await sim.tab({ version: 3, migrations: steps });
    expect(await tab.run(() => [...AppStorage.keys()])).toEqual(['renamed']);

    await sim.restart();
    const restored = await (await sim.tab({ version: 3 })).run(() => [
      person().name.first,
      person().tag,
      open('name', ''),
    ]);
    expect(restored).toEqual(['Ada', 'untraced', '']);
  }));

test('a page that starts a newer version after stop() leaves its old values behind', () =>
  explore({ runs: 10 }, async (sim) => {
    const [tab] = await oldTab(sim);
    await tab.run(() => AppStorage.link('name') && tab.app.stop());
    await tab.startApp(V2);
    expect(await tab.run(read)).toEqual([{ first: 'Ada', last: 'King' }, '2']);
  }));

test("a step that uses one of the page's own objects is refused, since that would migrate nothing", () =>
  explore({ runs: 1 }, async (sim) => {
    const [tab] = await oldTab(sim);
    await tab.run(() => tab.app.stop());
    await expect(tab.startApp({ version: 2, migrations: { 2: () => JSON.parse('') } })).rejects.toThrow('JSON');
    const [outer, handle] = await tab.run(() => [contact(), AppStorage.setAndRef('n', 1)]);
    for (const step of [() => outer.name, () => Object.assign(outer, { name: 'x' }), () => handle.set(2)]) {
      await expect(tab.startApp({ version: 2, migrations: { 2: step } })).rejects.toThrow(/inside the step/);
    }
  }));

test('an outdated tab can erase, and hears when another does', () =>
  explore({ runs: 10 }, async (sim) => {
    const [[a], [b]] = [await oldTab(sim), await oldTab(sim)];
    const tab = await sim.tab(V2);
    await sim.settle();
    await a.run(() => a.app.erase());
    await sim.settle();
    for (const each of [a, b, tab]) {
      expect([each.app.status.reason, await each.run(() => AppStorage.has('name'))]).toEqual(['erased', false]);
    }
  }));

test.for([
  [{ version: 0 }, /version.*whole number/],
  [{ version: '2' }, /version.*"2"/],
  [{ migrations: { 2() {} } }, /number.*up to the version, 1/],
  [{ version: 2, migrations: { 1() {} } }, /number.*from 2/],
  [{ version: 2, migrations: [() => {}] }, /migrations.*array/],
  [{ version: 2, migrations: { 2: 'rename' } }, /Migration 2.*function/],
  [{ profile: '' }, /profile.*name/],
  [{ profile: 7 }, /profile.*7/],
])('%o is refused', ([options, message]) =>
  explore({ runs: 1 }, (sim) => expect(sim.tab(options)).rejects.toThrow(message)),
);

test("an old tab's connection does not bind a new version that has no step to the old class", () =>
  explore({ runs: 1 }, async (sim) => {
    class Member {
      name = 'Ada';
    }
    class Account {
      name = '';
    }
    const [old] = await oldTab(sim);
    await old.run(() => PersistenceV2.connect(Member, 'me', () => new Member()) && saved());
    const tab = await sim.tab({ version: 2 });
    expect(await tab.run(() => PersistenceV2.connect(Account, 'me', () => new Account()).name)).toBe('Ada');
  }));

test('a step leaves the constants that it stores as they were, so it takes effect once however often it runs', () =>
  explore({ runs: 20 }, async (sim) => {
    const empty = () => ({ names: [], byName: new Map([['', 0]]), count: 0 });
    const NO_CONTACTS = empty();
    const step = () => {
      const contacts = open('contacts', NO_CONTACTS);
      contacts.names.push(open('name', ''));
      contacts.byName.set('Ada', ++contacts.count).delete('');
      contacts.isNew = true;
    };
    const [old] = await oldTab(sim);
    await old.run(save('name', 'Ada'));

    const starting = sim.tab({ version: 2, migrations: { 2: step } });
    for (let n = 0; n < 10; n++) await old.run(() => AppStorage.setOrCreate('tick', n));

    const contacts = await (await starting).run(() => snapshot(open('contacts', {})));
    expect(contacts).toEqual({ names: ['Ada'], byName: new Map([['Ada', 1]]), count: 1, isNew: true });
    expect(NO_CONTACTS).toEqual(empty());
  }));

test("a step cannot store an object of another profile's data", () =>
  explore({ runs: 1 }, async (sim) => {
    const NO_CONTACTS = [];
    await (await sim.tab({ profile: 'bob' })).run(save('name', 'Bob'));
    await sim.restart();
    const tab = await sim.tab({ profile: 'ada' });
    await tab.run(() => open('contacts', NO_CONTACTS).push('a friend of Ada') && tab.app.stop());

    const starting = tab.startApp({
      profile: 'bob',
      version: 2,
      migrations: { 2: () => open('contacts', NO_CONTACTS) },
    });

    await expect(starting).rejects.toMatchObject({ code: MIGRATION_FAILED, cause: { code: 9900019 } });
  }));
