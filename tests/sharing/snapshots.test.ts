import { AppStorage, snapshot, transaction, watch } from 'arkstage';
import { explore } from 'arkstage/testing';
import { beforeEach, expect, test } from 'vitest';
import { RandomWriter } from '../support/random-writes.ts';
import { contextsOf, perform, runs, someSteps } from '../support/schedules.ts';
import { appWith } from '../support/steered-app.ts';
import { catchWarnings } from '../support/warnings.ts';

beforeEach(() => void catchWarnings());

const everything = () => [...AppStorage.keys()].sort().map((key) => [key, AppStorage.get(key)]);

/** A plain deep copy as a flat list, in which objects are numbered, so that shared references and cycles count. */
function plainCopy(root) {
  const numbers = new Map([[root, 0]]);
  const nameOf = (value) => {
    if (Object(value) !== value) return value;
    if (!numbers.has(value)) numbers.set(value, numbers.size);
    return { object: numbers.get(value) };
  };
  const copy = [];
  for (const object of numbers.keys()) {
    const entries = object instanceof Date ? [[object.getTime()]] : [...(object.entries?.() ?? Object.entries(object))];
    copy.push([object.constructor.name, entries.map((entry) => entry.map(nameOf))]);
  }
  return copy;
}

test('whatever contexts write, a snapshot equals a plain copy, never changes, and is followed', () =>
  explore(runs(25), async (sim) => {
    const steps = someSteps(['write', 'write', 'write', 'check', 'check', 'transact', 'fail'], 60);
    const contexts = await contextsOf(sim, 3);
    const writers = contexts.map(() => new RandomWriter());
    const taken = [];
    let watched: unknown;
    function check() {
      const value = everything();
      const now = snapshot(value);
      expect(plainCopy(now)).toEqual(plainCopy(value));
      expect(snapshot(value)).toBe(now);
      taken.push([now, plainCopy(now)]);
    }
    await contexts[0].run(() => watch(() => (watched = snapshot(everything())), check));

    await perform(steps, ({ who, action, numbers }) =>
      contexts[who].run(async () => {
        if (action === 'write') writers[who].act(numbers);
        else if (action === 'check') check();
        else {
          await transaction(() => {
            new RandomWriter().act(numbers);
            check();
            if (action === 'fail') throw 'taken back';
          }).catch((error) => expect(error).toBe('taken back'));
        }
      }),
    );
    await sim.settle();

    await contexts[0].run(() => expect(plainCopy(watched)).toEqual(plainCopy(everything())));
    for (const context of contexts) await context.run(check);
    for (const [old, copy] of taken) expect(plainCopy(old)).toEqual(copy);
    expect(contexts.flatMap(({ errors }) => errors).filter(({ code }) => code === 9900010)).toEqual([]);
  }));

test("another context's edit makes only its path new", async () => {
  const [app, a, b] = await appWith(2);
  a.run(() => AppStorage.setOrCreate('rows', [{ n: 1 }, { n: 2 }]));
  await app.settle();
  const take = () => b.run(() => snapshot(AppStorage.get('rows')));
  const before = take();
  a.run(() => AppStorage.get('rows')[0].n++);
  await app.settle();
  expect([before[0].n, take()[0].n, take()[1] === before[1]]).toEqual([1, 2, true]);
});

test('a transaction that reads through a snapshot runs again when any of it has changed', async () => {
  const [app, a, b] = await appWith(2);
  a.run(() => AppStorage.setOrCreate('doc', { deep: { n: 0 } }));
  await app.settle();
  for (const each of [a, b]) each.run(() => snapshot(AppStorage.get('doc')));

  a.run(() => AppStorage.get('doc').deep.n++);
  await b.complete(() => transaction(() => AppStorage.setOrCreate('seen', snapshot(AppStorage.get('doc')).deep.n)));
  expect(a.run(() => AppStorage.get('seen'))).toBe(1);
});
