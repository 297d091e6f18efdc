import { AppStorage, LocalStorage, Observed, Track } from 'arkstage';
import { describe, expect, test } from 'vitest';

class Tally {
  count = 0;
  bump() {
    this.count++;
  }
}

@Observed
class Lamp {
  lit = false;
  readonly lightByArrow = () => {
    this.lit = true;
  };
  light() {
    this.lit = true;
  }
}

@Observed
class DeskLamp extends Lamp {
  angle = 0;
}

class Ticket {
  @Track seat = '4A';
  note = '';
}

@Observed
class ObservedTicket {
  @Track seat = '4A';
  note = '';
}

class ReturnTicket extends Ticket {
  @Track returnSeat = '9C';
}

const timeIfDate = (value: unknown) => (value instanceof Date ? value.getTime() : value);

type Cases<T> = Record<string, (value: T) => unknown>;

const dateSetters = Object.getOwnPropertyNames(Date.prototype).filter((name) => /^set(?!Year)/.test(name));

describe.each([
  ['AppStorage', () => AppStorage],
  ['LocalStorage', () => new LocalStorage()],
] as const)('%s', (_, open) => {
  /** Stores a value, with a way to learn whether a change notifies: a notified prop takes a new copy. */
  function hold<T>(value: T, store = open(), key = 'held') {
    const stored = store.setAndRef(key, value).get();
    const prop = store.prop<T>(key);
    const notifies = (change: () => unknown) => {
      const before = prop.get();
      change();
      return prop.get() !== before;
    };
    return { store, stored, prop, notifies };
  }

  function table<T>(kind: string, make: () => T, loud: Cases<T>, silent: Cases<T>) {
    describe(kind, () => {
      test.each(Object.entries(loud))('%s notifies a prop', (_, change) => {
        const { stored, prop, notifies } = hold(make());
        const plain = make();
        change(plain);
        expect(notifies(() => change(stored))).toBe(true);
        expect(timeIfDate(prop.get())).toEqual(timeIfDate(plain));
      });

      test.each(Object.entries(silent))('%s does not notify a prop', (_, change) => {
        const { stored, prop, notifies } = hold(make());
        const plain = make();
        change(plain);
        expect(notifies(() => change(stored))).toBe(false);
        expect([stored, prop.get()].map(timeIfDate)).toEqual([plain, make()].map(timeIfDate));
      });
    });
  }

  table<{ name?: string; ratio: number; age?: number; home: { city: string }; pets: string[] }>(
    'on an object',
    () => ({ name: 'Ola', ratio: Number.NaN, home: { city: 'Oslo' }, pets: ['cat'] }),
    {
      'assigning a field': (person) => Object.assign(person, { name: 'Kari' }),
      'adding a field': (person) => Object.assign(person, { age: 30 }),
      'assigning an equal but new object': (person) => Object.assign(person, { home: { city: 'Oslo' } }),
    },
    {
      'assigning the same value': (person) => Object.assign(person, { name: 'Ola' }),
      'assigning NaN over NaN': (person) => Object.assign(person, { ratio: Number.NaN }),
      'assigning a nested object to its own field': (person) => Object.assign(person, { home: person.home }),
      'deleting a field': (person) => delete person.name,
      'changing a nested object': (person) => Object.assign(person.home, { city: 'Bergen' }),
      'pushing to a nested array': (person) => person.pets.push('dog'),
    },
  );

  table(
    'on an instance of a plain class',
    () => new Tally(),
    { 'a method that assigns': (tally) => tally.bump() },
    { 'reading a field': (tally) => tally.count },
  );

  table(
    'on an array',
    () => [1, 2, 3],
    {
      'assigning an index': (list) => Reflect.set(list, 1, 9),
      'assigning past the end': (list) => Reflect.set(list, 3, 9),
      'shortening the length': (list) => Reflect.set(list, 'length', 1),
      push: (list) => list.push(4, 5),
      pop: (list) => list.pop(),
      shift: (list) => list.shift(),
      unshift: (list) => list.unshift(0),
      splice: (list) => list.splice(1, 1, 7, 8),
      sort: (list) => list.sort((a, b) => b - a),
      reverse: (list) => list.reverse(),
      fill: (list) => list.fill(0),
      copyWithin: (list) => list.copyWithin(0, 1),
      'a splice that alters nothing': (list) => list.splice(0, 0),
      'a sort that alters nothing': (list) => list.sort(),
      'a fill that alters nothing': (list) => list.fill(1, 0, 1),
      'a copyWithin that alters nothing': (list) => list.copyWithin(0, 0),
    },
    {
      'assigning an index its own value': (list) => Reflect.set(list, 1, 2),
      'assigning the same length': (list) => Reflect.set(list, 'length', 3),
      'a push of nothing': (list) => list.push(),
      'an unshift of nothing': (list) => list.unshift(),
      'changing the result of slice': (list) => list.slice().push(4),
    },
  );

  table<number[]>(
    'on an empty array',
    () => [],
    { reverse: (list) => list.reverse() },
    { pop: (list) => list.pop(), shift: (list) => list.shift() },
  );

  table(
    'on a Map',
    () => new Map<string, number | number[]>(Object.entries({ tea: 3, sizes: [1] })),
    {
      set: (map) => map.set('coffee', 4),
      delete: (map) => map.delete('tea'),
      clear: (map) => map.clear(),
      'a set of the same value': (map) => map.set('tea', 3),
      'a delete of a missing key': (map) => map.delete('cocoa'),
      'a chain of sets': (map) => map.set('coffee', 4).set('cocoa', 5),
    },
    {
      reading: (map) => [map.get('tea'), map.has('tea'), map.size, ...map],
      'changing a value in place': (map) => (map.get('sizes') as number[]).push(2),
    },
  );

  table(
    'on a Set',
    () => new Set(['tea']),
    {
      add: (set) => set.add('coffee'),
      delete: (set) => set.delete('tea'),
      clear: (set) => set.clear(),
      'an add of a member': (set) => set.add('tea'),
      'a delete of a stranger': (set) => set.delete('cocoa'),
      'a chain of adds': (set) => set.add('coffee').add('cocoa'),
    },
    { reading: (set) => [set.has('tea'), set.size, ...set] },
  );

  table(
    'on a Date',
    () => new Date('2011-06-15T10:20:30.400Z'),
    {
      ...Object.fromEntries(dateSetters.map((name) => [name, (date: Date) => Reflect.get(date, name).call(date, 3)])),
      'setting the same time': (date) => date.setTime(date.getTime()),
    },
    {
      reading: (date) => [date.getTime(), date.toISOString()],
    },
  );

  for (const Type of [Ticket, ObservedTicket, ReturnTicket]) {
    table<Ticket>(
      `on ${Type.name}, a class with @Track`,
      () => new Type(),
      { 'assigning a tracked field': (ticket) => Object.assign(ticket, { seat: '5B' }) },
      {
        'assigning a tracked field its own value': (ticket) => Object.assign(ticket, { seat: '4A' }),
        'assigning an untracked field': (ticket) => Object.assign(ticket, { note: 'window' }),
        'adding a field': (ticket) => Object.assign(ticket, { meal: 'vegan' }),
      },
    );
  }

  test('a field that only a subclass tracks notifies only for that subclass', () => {
    const [child, parent] = [hold(new ReturnTicket(), open(), 'child'), hold(new Ticket(), open(), 'parent')];
    expect(child.notifies(() => Object.assign(child.stored, { returnSeat: '1A' }))).toBe(true);
    expect(parent.notifies(() => Object.assign(parent.stored, { returnSeat: '1A' }))).toBe(false);
  });

  test('an object is wrapped once, not copied', () => {
    const original = new Tally();
    const { store, stored } = hold(original);
    expect(stored).not.toBe(original);
    expect(store.get('held')).toBe(stored);
    expect(stored).toBeInstanceOf(Tally);
    stored.bump();
    expect(original.count).toBe(1);
  });

  test('a write to the original shows in the store but notifies nobody', () => {
    const original = new Tally();
    const { stored, notifies } = hold(original);
    expect(notifies(() => original.bump())).toBe(false);
    expect(stored.count).toBe(1);
  });

  test('setting what get gave is no change, and setting the original is one each time', () => {
    const original = new Tally();
    const { store, stored, prop, notifies } = hold(original);
    expect(notifies(() => store.set('held', stored))).toBe(false);
    original.bump();
    expect(notifies(() => store.set('held', original))).toBe(true);
    expect(notifies(() => store.set('held', original))).toBe(true);
    expect(prop.get().count).toBe(1);
  });

  test('a stored object put under a second key, or in a second store, notifies the props of all', () => {
    const first = hold(new Tally());
    const holders = [first, hold(first.stored, first.store, 'twin'), hold(first.stored, new LocalStorage())];
    first.stored.bump();
    for (const { stored, prop } of holders) {
      expect(stored).toBe(first.stored);
      expect(prop.get().count).toBe(1);
    }
  });

  test('an object that the key no longer holds notifies it no more', () => {
    const { store, stored, notifies } = hold(new Tally());
    store.set('held', new Tally());
    expect(notifies(() => stored.bump())).toBe(false);
    expect(notifies(() => store.get<Tally>('held')?.bump())).toBe(true);
  });

  test('a prop gets silent changes with the next notification', () => {
    const { stored, prop } = hold<{ name: string; nick?: string; pets: string[] }>({ name: 'O', nick: 'o', pets: [] });
    stored.pets.push('cat');
    delete stored.nick;
    stored.name = 'Ola';
    expect(prop.get()).toStrictEqual({ name: 'Ola', pets: ['cat'] });
  });

  describe('an @Observed instance', () => {
    test.each([Lamp, DeskLamp])('of $name is stored as it is, and notifies through the result of new', (Type) => {
      const lamp = new Type();
      const { store, stored, notifies } = hold(lamp);
      expect(stored).toBe(lamp);
      expect(stored).toBeInstanceOf(Lamp);
      expect(notifies(() => store.set('held', lamp))).toBe(false);
      expect(notifies(() => lamp.light())).toBe(true);
    });

    test('notifies the key that holds it directly, and not one that holds it inside another object', () => {
      const lamp = new Lamp();
      const room = hold({ lamp });
      const direct = hold(lamp, room.store, 'lamp');
      expect(room.stored.lamp).toBe(lamp);
      expect(room.notifies(() => room.stored.lamp.light())).toBe(false);
      expect(direct.prop.get().lit).toBe(true);
    });

    test('notifies nobody of a write by an arrow function field', () => {
      const { stored, notifies } = hold(new Lamp());
      expect(notifies(() => stored.lightByArrow())).toBe(false);
      expect(stored.lit).toBe(true);
    });
  });
});
