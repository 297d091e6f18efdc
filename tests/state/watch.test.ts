import { AppStorage, BusinessError, LocalStorage, Observed, onError, Track, watch } from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { endOfTask } from '../support/contexts.ts';

@Observed
class Plant {
  @Track height = 10;
  label = 'fern';
}

/** Starts watching, and gives the list to which each call adds its `[now, before]`. */
function record<T>(read: () => T): [T, T][] {
  const calls: [T, T][] = [];
  watch(read, (now, before) => calls.push([now, before]));
  return calls;
}

function collectErrors(): BusinessError[] {
  const errors: BusinessError[] = [];
  onError((error) => errors.push(error));
  return errors;
}

describe.each([
  ['AppStorage', () => AppStorage],
  ['LocalStorage', () => new LocalStorage()],
] as const)('watching %s', (_, open) => {
  test('the writes of one run give one call, after the run, with the last and the first value', async () => {
    const store = open();
    store.setOrCreate('rain', 0);
    const calls = record(() => store.get('rain'));
    await endOfTask();
    for (const rain of [4, 8, 12]) store.set('rain', rain);
    expect(calls).toEqual([]);
    await endOfTask();
    store.set('rain', 2);
    await endOfTask();
    expect(calls).toEqual([
      [12, 0],
      [2, 12],
    ]);
  });

  test('there is no call when the result is the same primitive', async () => {
    const store = open();
    const rain = store.setAndRef('rain', 1);
    const calls = [record(() => rain.get() > 0), record(() => rain.get() * Number.NaN), record(() => rain.get())];
    rain.set(5);
    rain.set(1);
    await endOfTask();
    expect(calls).toEqual([[], [], []]);
  });

  test('a key is seen to appear and disappear, since a watcher does not hold up delete or clear', async () => {
    const store = open();
    const [value, has] = [record(() => store.get('rain')), record(() => store.has('rain'))];
    const [keys, size] = [record(() => [...store.keys()].join()), record(() => store.size())];
    for (const remove of [() => store.delete('rain'), () => store.clear()]) {
      store.setOrCreate('rain', 3);
      await endOfTask();
      expect(remove()).toBe(true);
      await endOfTask();
    }
    expect([value, has, keys, size].map((calls) => calls.map(([now]) => now))).toEqual([
      [3, undefined, 3, undefined],
      [true, false, true, false],
      ['rain', '', 'rain', ''],
      [1, 0, 1, 0],
    ]);
  });

  test('a key is followed through being deleted and created again in one run', async () => {
    const store = open();
    store.setOrCreate('rain', 1);
    const calls = record(() => store.get('rain'));
    store.delete('rain');
    store.setOrCreate('rain', 1);
    await endOfTask();
    store.set('rain', 2);
    await endOfTask();
    expect(calls).toEqual([[2, 1]]);
  });

  test.each(['setAndRef', 'setAndLink', 'setAndProp'] as const)('a handle from %s is followed', async (method) => {
    const store = open();
    const handle = store[method]('rain', 1);
    const calls = record(() => handle.get());
    store.set('rain', 2);
    await endOfTask();
    handle.set(3);
    await endOfTask();
    expect(calls.map(([now]) => now)).toEqual([2, 3]);
  });

  test('only what the last read touched is followed', async () => {
    const store = open();
    const [indoors, room, garden] = ['indoors', 'room', 'garden'].map((key) => store.setAndRef(key, 1));
    const read = vi.fn(() => (indoors.get() ? room.get() : garden.get()));
    const calls = record(read);
    indoors.set(0);
    await endOfTask();
    read.mockClear();
    room.set(21);
    await endOfTask();
    expect(read).not.toHaveBeenCalled();
    garden.set(9);
    await endOfTask();
    expect(calls).toEqual([[9, 1]]);
  });

  function returned<T>(value: T, change: (stored: T) => unknown) {
    return async () => {
      const ref = open().setAndRef('bed', value);
      const calls = record(() => ref.get());
      change(ref.get());
      await endOfTask();
      expect(calls).toHaveLength(1);
      expect(calls[0][0]).toBe(ref.get());
    };
  }

  describe('the first level of a returned object counts', () => {
    const cases = {
      'a field is assigned': returned({ rows: 1 }, (bed) => bed.rows++),
      'a field is added': returned({}, (bed) => Object.assign(bed, { rows: 1 })),
      'a field is deleted': returned<{ rows?: number }>({ rows: 1 }, (bed) => delete bed.rows),
      'an untracked field is assigned': returned(new Plant(), (plant) => Object.assign(plant, { label: 'moss' })),
      'an array grows': returned([1], (rows) => rows.push(2, 3)),
      'a Map entry changes': returned(new Map([['kale', 1]]), (crops) => crops.set('kale', 2)),
      'a Set loses a member': returned(new Set(['kale']), (crops) => crops.delete('kale')),
      'a Date moves': returned(new Date(0), (sown) => sown.setTime(1)),
    };
    test.each(Object.entries(cases))('when %s', (_, check) => check());
  });

  test('deeper levels of a returned object do not count unless they are read', async () => {
    const ref = open().setAndRef('bed', { soil: { acidity: 6 } });
    const calls = record(() => ref.get());
    ref.get().soil.acidity = 7;
    await endOfTask();
    expect(calls).toEqual([]);
  });

  test('a change to one field does not re-run the reader of another', async () => {
    const bed = open().setAndRef('bed', { rows: 1, weeds: 0 }).get();
    const calls = record(() => [bed.rows]);
    bed.weeds = 40;
    await endOfTask();
    expect(calls).toEqual([]);
  });
});

describe('watching inside a value of AppStorage', () => {
  const make = () => ({
    beds: [{ soil: { acidity: 6 } as Record<string, number> }],
    crops: new Map([['kale', { rows: 1 }]]),
    pests: new Set([{ count: 1 }]),
    sown: new Date(0),
  });
  type Garden = ReturnType<typeof make>;

  test.each<[string, (garden: Garden) => unknown, (garden: Garden) => unknown, unknown]>([
    ['a deep field', (g) => g.beds[0].soil.acidity, (g) => g.beds[0].soil.acidity++, 7],
    ['a missing field', (g) => 'lime' in g.beds[0].soil, (g) => Object.assign(g.beds[0].soil, { lime: 1 }), true],
    ['the field names', (g) => Object.keys(g.beds[0].soil).length, (g) => delete g.beds[0].soil.acidity, 0],
    ['a length', (g) => g.beds.length, (g) => g.beds.pop(), 0],
    ['a shifted index', (g) => g.beds[0].soil.acidity, (g) => g.beds.unshift({ soil: { acidity: 4 } }), 4],
    ['a Map value', (g) => g.crops.get('kale')?.rows, (g) => [...g.crops.values()][0].rows++, 2],
    ['a missing Map key', (g) => g.crops.has('leek'), (g) => g.crops.set('leek', { rows: 1 }), true],
    ['a size', (g) => g.pests.size, (g) => g.pests.clear(), 0],
    ['a Set member', (g) => [...g.pests][0].count, (g) => [...g.pests][0].count++, 2],
    ['a Date', (g) => g.sown.getTime(), (g) => g.sown.setTime(50), 50],
    ['all that JSON shows', (g) => JSON.stringify(g).includes('7}'), (g) => g.beds[0].soil.acidity++, true],
  ])('%s is followed', async (_, read, change, expected) => {
    const garden = AppStorage.setAndRef('garden', make());
    const calls = record(() => read(garden.get()));
    change(garden.get());
    await endOfTask();
    expect(calls).toEqual([[expected, read(make())]]);
  });
});

test('an @Observed object that is in no store is followed, untracked fields too', async () => {
  const plant = new Plant();
  const calls = [record(() => plant.height), record(() => plant.label)];
  plant.height = 11;
  plant.label = 'moss';
  await endOfTask();
  expect(calls).toEqual([[[11, 10]], [['moss', 'fern']]]);
});

test('what onChange reads is not followed, and what it writes reaches other watchers', async () => {
  const [rain, factor, flood] = ['rain', 'factor', 'flood'].map((key) => AppStorage.setAndRef(key, 2));
  const floods = record(() => flood.get());
  watch(
    () => [rain.get()],
    ([now]) => flood.set(now * factor.get()),
  );
  rain.set(5);
  await endOfTask();
  factor.set(100);
  await endOfTask();
  expect(floods).toEqual([[10, 2]]);
});

describe('stopping', () => {
  const readRain = () => AppStorage.get('rain');

  test('cancels a call that is due, ends that watcher only, and can be repeated', async () => {
    const onChange = vi.fn();
    const stop = watch(readRain, onChange);
    const other = record(readRain);
    AppStorage.setOrCreate('rain', 1);
    stop();
    stop();
    await endOfTask();
    AppStorage.set('rain', 2);
    await endOfTask();
    expect(onChange).not.toHaveBeenCalled();
    expect(other).toHaveLength(2);
  });

  test('works from inside onChange', async () => {
    const onChange = vi.fn(() => stop());
    const stop: () => void = watch(readRain, onChange);
    for (const rain of [1, 2]) {
      AppStorage.setOrCreate('rain', rain);
      await endOfTask();
    }
    expect(onChange).toHaveBeenCalledOnce();
  });

  test('leaves running a watcher that the stopped one started', async () => {
    let inner: unknown[] = [];
    const stop = watch(readRain, () => {
      inner = record(readRain);
    });
    AppStorage.setOrCreate('rain', 1);
    await endOfTask();
    stop();
    AppStorage.set('rain', 2);
    await endOfTask();
    expect(inner).toEqual([[2, 1]]);
  });
});

describe('a watcher that fails', () => {
  const failure = new Error('hose burst');
  const fail = () => {
    throw failure;
  };

  test.each([
    ['throws', fail],
    ['rejects', async () => fail()],
  ])('is reported each time that onChange %s, and the others still run', async (_, onChange) => {
    const errors = collectErrors();
    const rain = AppStorage.setAndRef('rain', 0);
    watch(() => rain.get(), onChange);
    const other = record(() => rain.get());
    for (const amount of [1, 2]) {
      rain.set(amount);
      await endOfTask();
    }
    expect(other).toHaveLength(2);
    expect(errors.map(({ cause }) => cause)).toEqual([failure, failure]);
    expect(errors[0]).toBeInstanceOf(BusinessError);
    expect(errors[0].message).toContain('hose burst');
  });

  test('is reported when a later read throws, and goes on from its last good result', async () => {
    const errors = collectErrors();
    const rain = AppStorage.setAndRef('rain', 0);
    const calls = record(() => (rain.get() < 0 ? fail() : rain.get()));
    for (const amount of [-1, 3]) {
      rain.set(amount);
      await endOfTask();
    }
    expect(errors.map(({ cause }) => cause)).toEqual([failure]);
    expect(calls).toEqual([[3, 0]]);
  });

  test('throws to the caller of watch when the first read throws, and is not started', async () => {
    const read = vi.fn(() => AppStorage.get('rain') ?? fail());
    expect(() => watch(read, () => {})).toThrow(failure);
    AppStorage.setOrCreate('rain', 1);
    await endOfTask();
    expect(read).toHaveBeenCalledOnce();
  });

  test.each([1, 2])('is stopped with an error in an endless loop of %i, after which watching works', async (count) => {
    const errors = collectErrors();
    const refs = Array.from({ length: count }, (_, position) => AppStorage.setAndRef(`tank${position}`, 0));
    const bystander = record(() => AppStorage.get('rain'));
    for (const [position, ref] of refs.entries()) {
      watch(
        () => ref.get(),
        (level) => refs[(position + 1) % count].set(level + 1),
      );
    }
    refs[0].set(1);
    await endOfTask();
    expect(errors).toEqual([expect.objectContaining({ message: expect.stringMatching(/watchers.*stopped/i) })]);
    AppStorage.setOrCreate('rain', 1);
    await endOfTask();
    expect([bystander, errors.length]).toEqual([[[1, undefined]], 1]);
  });

  test('is not one that feeds itself for a while and then settles', async () => {
    const errors = collectErrors();
    const level = AppStorage.setAndRef('level', 0);
    watch(
      () => level.get(),
      (now) => level.set(Math.min(now + 1, 20)),
    );
    level.set(1);
    await endOfTask();
    expect([level.get(), errors]).toEqual([20, []]);
  });
});
