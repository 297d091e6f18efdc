import {
  AppStorage,
  Computed,
  LocalStorage,
  Monitor,
  ObservedV2,
  SyncMonitor,
  Trace,
  Track,
  UIUtils,
  watch,
} from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import {
  Box,
  codeThrownBy,
  collectWarnings,
  inTurn,
  monitored,
  Point,
  started,
  watched,
} from '../support/v2-classes.ts';

test('fields are defined in one project of the test run and assigned in the other', ({ task }) => {
  class Probe {
    bare?: number;
  }
  expect('bare' in new Probe()).toBe(task.file.projectName !== 'assigned-fields');
});

describe('an instance', () => {
  test('belongs to its class, which keeps its name and needs new', () => {
    const point = new Point();
    expect([Point.name, point.constructor, point instanceof Point]).toEqual(['Point', Point, true]);
    expect(() => Point()).toThrow(TypeError);
  });

  test('shows its fields under their declared names and in their order, and can be cloned as no proxy can', () => {
    const point = new Point(3);
    expect(JSON.stringify(point)).toBe('{"x":3,"label":"origin","y":0}');
    expect(Object.keys(point)).toEqual(['x', 'label', 'y']);
    expect([{ ...point }, structuredClone(point)]).toEqual(Array(2).fill({ x: 3, label: 'origin', y: 0 }));
  });

  test('notifies only the readers of the field that changed, at any depth', async () => {
    const [near, far] = [new Point(), new Point()];
    const box = new Box({ holder: { near, far } });
    const reads = [];
    for (const [name, field] of [
      ['near', 'x'],
      ['near', 'y'],
      ['far', 'x'],
    ]) {
      watched(() => reads.push(`${name}.${field} ${box.value.holder[name][field]}`));
    }
    await inTurn(() => near.x++);
    expect(reads.slice(3)).toEqual(['near.x 1']);
  });

  test('tells a watcher of an untraced field, but not a monitor', async () => {
    const [box, calls] = await monitored(SyncMonitor('value.label', 'value.*'), new Point());
    const [labels, wholes] = [watched(() => box.value.label), watched(() => box.value)];
    await inTurn(() => (box.value.label = 'moved'));
    expect([labels, wholes.length, calls]).toEqual([['moved'], 1, []]);
  });

  test.each([
    [1, 1],
    [0, -0],
    [Number.NaN, Number.NaN],
  ])('holding %d takes %d for no change', async (before, after) => {
    const [box, calls] = await monitored(SyncMonitor('value'), before);
    box.value = after;
    expect([box.value, calls]).toEqual([before, []]);
  });

  test('is observed in a traced field that starts without a value', async () => {
    @ObservedV2
    class Draft {
      @Trace title?: string;
    }
    const draft = new Draft();
    const titles = watched(() => draft.title);
    expect(JSON.stringify(draft)).toBe('{}');
    await inTurn(
      () => (draft.title = 'First'),
      () => (draft.title = undefined),
    );
    expect(titles).toEqual(['First', undefined]);
  });

  test('is observed through arrow functions, setters and methods that use private fields', async () => {
    @ObservedV2
    class Clicker {
      #step = 10;
      @Trace total = 0;
      click = () => this.total++;
      set doubled(value: number) {
        this.total = value / 2;
      }
      leap() {
        this.total += this.#step++;
      }
    }
    const [box, calls] = await monitored(Monitor('value.total'), new Clicker());
    await inTurn(
      box.value.click,
      () => box.value.leap(),
      () => (box.value.doubled = 8),
    );
    expect(calls).toEqual(['value.total: 0 > 1', 'value.total: 1 > 11', 'value.total: 11 > 4']);
  });

  describe('that is copied by its property descriptors', () => {
    const copyOf = (source) => Object.create(Object.getPrototypeOf(source), Object.getOwnPropertyDescriptors(source));

    test.each([
      ['as it is', (point) => point],
      ['frozen', Object.freeze],
    ])('%s, is not changed by a write to the copy', async (_, prepare) => {
      const [box, calls] = await monitored(SyncMonitor('value.x'), prepare(new Point(1)));
      const copy = copyOf(box.value);
      copy.x += 1;
      copyOf(copy).x = 3;
      expect([box.value.x, copy.x, calls]).toEqual([1, 2, []]);
    });

    test('gives a copy that is observed by itself', async () => {
      const point = new Point(1);
      const [box, calls] = await monitored(SyncMonitor('value.x'), copyOf(point));
      point.x = 5;
      box.value.x = 2;
      expect(calls).toEqual(['value.x: 1 > 2']);
    });

    test('gives a copy that can be stored before it is used', () => {
      const point = new Point(1);
      const stored = AppStorage.setAndRef('shape', { corner: copyOf(point) }).get();
      stored.corner.x++;
      expect([point.x, AppStorage.prop('shape').get().corner.x]).toEqual([1, 2]);
    });

    test('onto another instance gives that one its values, and leaves the two apart', () => {
      const point = new Point(4);
      const other = Object.defineProperties(new Point(1), Object.getOwnPropertyDescriptors(point));
      other.x++;
      point.x--;
      expect([point.x, other.x]).toEqual([3, 5]);
    });

    test('one by one gives fields that say how to copy instead', () => {
      const copy = Object.defineProperty({ x: 0 }, 'x', Object.getOwnPropertyDescriptor(new Point(1), 'x'));
      expect(() => copy.x).toThrow(/descriptor of x.*Object\.assign/);
      expect(() => Object.assign(copy, { x: 2 })).toThrow(/descriptor of x.*Object\.assign/);
    });

    test('is still what a proxy of it writes to', () => {
      const point = new Point(1);
      new Proxy(point, {}).x = 2;
      expect(point.x).toBe(2);
    });
  });

  test('tells no monitor of the delete operator, and is still observed afterwards', async () => {
    const [box, calls] = await monitored(SyncMonitor('value.x', 'value.*'), new Point(1));
    delete box.value.x;
    expect(calls).toEqual([]);
    box.value.x = 2;
    expect(calls).toEqual(['value.x: 1 > 2, value.*']);
  });

  test('that freezes itself keeps its fields and computed values, and what it holds is observed', async () => {
    @ObservedV2
    class Fixed {
      @Trace corner = new Point(1);
      name = 'fixed';
      constructor() {
        Object.freeze(this);
      }
      @Computed get text() {
        return `${this.name} at ${this.corner.x}`;
      }
    }
    const [{ value: fixed }, calls] = await monitored(Monitor('value.text'), new Fixed());
    await inTurn(() => fixed.corner.x++);
    expect([Object.keys(fixed), calls]).toEqual([['corner', 'name'], ['value.text: fixed at 1 > fixed at 2']]);
    expect(() => (fixed.name = 'other')).toThrow(TypeError);
  });

  test('that is sealed is still observed', async () => {
    const [box, calls] = await monitored(SyncMonitor('value.x'), Object.seal(new Point()));
    box.value.x++;
    expect(calls).toEqual(['value.x: 0 > 1']);
  });
});

describe('inheritance', () => {
  class Undecorated extends Point {}
  class Redeclaring extends Point {
    x = 5;
  }
  @ObservedV2
  class Retracing extends Point {
    @Trace x = 5;
  }
  @ObservedV2
  class AboveUndecorated extends Redeclaring {}
  class Ordinary {
    x = 5;
  }
  @ObservedV2
  class AboveOrdinary extends Ordinary {
    @Trace x = 6;
  }

  test.each([
    ['an undecorated subclass', Undecorated, 0],
    ['an undecorated subclass that declares the field again', Redeclaring, 5],
    ['a decorated subclass that traces the field again', Retracing, 5],
    ['a decorated subclass of an undecorated one', AboveUndecorated, 5],
    ['a class that traces a field of an ordinary parent', AboveOrdinary, 6],
  ])('%s is observed from the start', async (_, Type, first) => {
    const point = new Type();
    const values = watched(() => point.x);
    point.x++;
    const [, calls] = await monitored(Monitor('value.x'), point);
    await inTurn(() => point.x++);
    expect([values, calls]).toEqual([[first + 1, first + 2], [`value.x: ${first + 1} > ${first + 2}`]]);
  });

  test('a field that a subclass traces stays untraced in the parent', async () => {
    @ObservedV2
    class Labelled extends Point {
      @Trace label = 'sub';
    }
    const [box, calls] = await monitored(SyncMonitor('value.0.label', 'value.1.label'), [new Point(), new Labelled()]);
    for (const point of box.value) point.label = 'new';
    expect(calls).toEqual(['value.1.label: sub > new']);
  });

  test('the items of an undecorated subclass of Array are monitored', async () => {
    const [box, calls] = await monitored(SyncMonitor('value.length'), new (class extends Array {})());
    box.value.push(4, 5);
    expect(calls).toEqual(['value.length: 0 > 2']);
  });

  test('a subclass of Array keeps its methods in a traced field, and has traced fields of its own', async () => {
    @ObservedV2
    class Rows extends Array<number> {
      @Trace page = 1;
      last() {
        return this.at(-1);
      }
    }
    const [{ value: rows }, calls] = await monitored(Monitor('value.page'), new Rows());
    const lasts = watched(() => rows.last());
    await inTurn(
      () => rows.push(4, 5),
      () => rows.page++,
    );
    expect([calls, lasts]).toEqual([['value.page: 1 > 2'], [5]]);
    expect([rows instanceof Rows, JSON.stringify(rows), [...rows.map((n) => n * 2)]]).toEqual([true, '[4,5]', [8, 10]]);
  });
});

test('static fields can be traced, and subclasses share them', async () => {
  @ObservedV2
  class Registry {
    @Trace static count = 1;
    @Trace static names: string[] = [];
    @Trace static latest?: string;
    constructor(name: string) {
      Registry.count++;
      Registry.names.push(name);
      Registry.latest = name;
    }
  }
  class Branch extends Registry {}
  const values = [() => Registry.count, () => Branch.names.join(), () => Registry.latest].map(watched);
  await inTurn(
    () => new Registry('a'),
    () => new Branch('b'),
    () => Branch.count++,
  );
  expect(values).toEqual([
    [2, 3, 4],
    ['a', 'a,b'],
    ['a', 'b'],
  ]);
});

describe('a collection in a traced field', () => {
  test.each([[[1]], [new Map()], [new Set()], [new Date(0)]])('%o is read as one stable stand-in', (raw) => {
    const box = new Box(raw);
    expect(box.value).not.toBe(raw);
    expect(box.value).toBe(new Box(raw).value);
    expect(box.value).toBeInstanceOf(raw.constructor);
    expect(UIUtils.getTarget(box.value)).toBe(raw);
  });

  test('has its inner arrays observed too, but not plain objects or the values of a Map', async () => {
    const [plain, inMap] = [{ n: 0 }, []];
    const [box, calls] = await monitored(SyncMonitor('value.0.length', 'value.1.n'), [
      [],
      plain,
      new Map([[1, inMap]]),
    ]);
    box.value[0].push(1);
    box.value[1].n++;
    expect(calls).toEqual(['value.0.length: 0 > 1']);
    expect([box.value[1] === plain, box.value[2].get(1) === inMap]).toEqual([true, true]);
  });

  test('announces unseen changes to its readers when the raw one is assigned again', async () => {
    const raw = [1];
    const [box, calls] = await monitored(Monitor({}, 'value', 'value.length', 'value.*'), raw);
    const texts = watched(() => box.value.join());
    await inTurn(
      () => raw.push(2),
      () => Object.assign(box, { value: box.value }),
    );
    expect([calls, texts]).toEqual([[], []]);
    await inTurn(() => (box.value = raw));
    expect([calls, texts]).toEqual([['value.length: 1 > 2, value.*'], ['1,2']]);
  });

  test.each([
    ['an index', [1, 2], [(list) => list[0], (list) => list[1], (list) => list.length], (list) => list[1]++, [1, 2, 1]],
    [
      'a Map value',
      new Map([[1, 1]]),
      [(map) => map.get(1), (map) => map.size, (map) => [...map]],
      (map) => map.set(1, 2),
      [2, 1, 2],
    ],
    [
      'a Map key',
      new Map([[1, 1]]),
      [(map) => map.get(1), (map) => map.size, (map) => map.has(2)],
      (map) => map.set(2, 2),
      [1, 2, 2],
    ],
    [
      'a Set member',
      new Set([1]),
      [(set) => set.has(1), (set) => set.size, (set) => set.has(2)],
      (set) => set.add(2),
      [1, 2, 2],
    ],
  ])('tells only the readers concerned of a change to %s', async (_, raw, readers, change, expected) => {
    const box = new Box(raw);
    const runs = readers.map(() => 0);
    for (const [i, read] of readers.entries()) watched(() => [runs[i]++, read(box.value)]);
    await inTurn(() => change(box.value));
    expect(runs).toEqual(expected);
  });
});

describe.each([
  ['in a traced field', (raw) => raw],
  ['from makeObserved', UIUtils.makeObserved],
])('a collection %s', (_, prepare) => {
  const samples = {
    Array: () => [1, 2, 3],
    Map: () => new Map([[1, 1]]),
    Set: () => new Set([1]),
    Date: () => new Date(0),
    'empty Map': () => new Map(),
    'empty Set': () => new Set(),
  };

  test.each([
    ['Array', 'push', [4, 5], 1],
    ['Array', 'pop', [], 1],
    ['Array', 'shift', [], 1],
    ['Array', 'unshift', [0, 0], 1],
    ['Array', 'splice', [0, 2, 9], 1],
    ['Array', 'splice', [0, 0], 1],
    ['Array', 'sort', [], 1],
    ['Array', 'reverse', [], 1],
    ['Array', 'fill', [7], 1],
    ['Array', 'copyWithin', [0, 1], 1],
    ['Array', 'slice', [1], 0],
    ['Map', 'set', [2, 2], 1],
    ['Map', 'set', [1, 1], 1],
    ['Map', 'delete', [1], 1],
    ['Map', 'delete', [2], 0],
    ['Map', 'clear', [], 1],
    ['empty Map', 'clear', [], 0],
    ['Set', 'add', [2], 1],
    ['Set', 'add', [1], 0],
    ['Set', 'delete', [1], 1],
    ['Set', 'delete', [2], 0],
    ['Set', 'clear', [], 1],
    ['empty Set', 'clear', [], 0],
    ['Date', 'setUTCFullYear', [2000], 1],
    ['Date', 'setTime', [0], 1],
    ['Date', 'getTime', [], 0],
  ])('%s: %s with %j acts as usual and notifies %d times', async (kind, method, args, count) => {
    const [raw, control] = [samples[kind](), samples[kind]()];
    const [box, calls] = await monitored(SyncMonitor('value.*'), prepare(raw));
    expect(UIUtils.getTarget(box.value[method](...args))).toEqual(control[method](...args));
    expect([raw, calls.length]).toEqual([control, count]);
  });

  test('notifies when its length is assigned', async () => {
    const [box, calls] = await monitored(SyncMonitor('value.0', 'value.2', 'value.length'), prepare([1, 2, 3]));
    box.value.length = 1;
    expect(calls).toEqual(['value.2: 3 > undefined, value.length: 3 > 1']);
  });
});

describe.each([
  ['AppStorage', () => AppStorage],
  ['LocalStorage', () => new LocalStorage()],
] as const)('%s', (_, open) => {
  test.each([
    ['a V2 instance', () => new Point()],
    ['an instance of an undecorated subclass', () => new (class extends Point {})()],
    ['a makeObserved proxy', () => UIUtils.makeObserved({})],
  ])('refuses %s as a value, but not inside one', (_, make) => {
    const store = open();
    const ref = store.setAndRef('old', 1);
    const writes = [() => store.setOrCreate('new', make()), () => store.set('old', make()), () => ref.set(make())];
    expect(writes.map(codeThrownBy)).toEqual([140115, 140115, 140115]);
    expect([[...store.keys()], ref.get()]).toEqual([['old'], 1]);
    const inner = make();
    store.set('old', { inner });
    expect(store.get('old').inner).toBe(inner);
  });
});

describe('misuse', () => {
  test.each([
    [
      '@Trace belongs on a field',
      () => {
        class Wrong {
          @Trace run() {}
        }
        return Wrong;
      },
    ],
    [
      '@Trace belongs on a field',
      () => {
        class Wrong {
          @Trace get size() {
            return 1;
          }
        }
        return Wrong;
      },
    ],
    [
      '@Computed belongs on a getter',
      () => {
        class Wrong {
          @Computed size = 1;
        }
        return Wrong;
      },
    ],
    [
      '@Computed belongs on a getter',
      () => {
        class Wrong {
          @Computed run() {}
        }
        return Wrong;
      },
    ],
    [
      '@Monitor belongs on a method',
      () => {
        class Wrong {
          @Monitor('x') run = () => {};
        }
        return Wrong;
      },
    ],
    [
      '@Trace in place of @Track',
      () => {
        @ObservedV2
        class Wrong {
          @Track size = 1;
        }
        return Wrong;
      },
    ],
  ])('%#: a class is refused with "%s"', (message, define) => {
    expect(define).toThrow(message);
    expect(codeThrownBy(define)).toBe(9900012);
  });

  test('each class that lacks @ObservedV2 is warned of once', async () => {
    const warnings = collectWarnings();
    class Traces {
      @Trace a = 1;
      @Trace b = 2;
    }
    class Monitors {
      @Monitor('a') onA() {}
    }
    class Inherits extends Point {
      @Trace z = 3;
    }
    await endOfTask();
    expect(warnings).toEqual([Traces, Monitors].map(({ name }) => expect.stringMatching(`${name} .*@ObservedV2`)));
    expect([new Traces().b, new Inherits().z]).toEqual([2, 3]);
  });
});

test("a constructor's watcher hears of a computed value that the constructor changes, as its only reader", async () => {
  @ObservedV2
  class Cart {
    @Trace count = 1;
    @Computed get double() {
      return this.count * 2;
    }
  }
  @ObservedV2
  class Badge {
    constructor(cart: Cart) {
      watch(() => cart.double, seen);
      cart.count = 5;
    }
  }
  const [cart, seen] = [new Cart(), vi.fn()];
  await endOfTask();
  new Badge(cart);
  await endOfTask();
  expect(seen.mock.calls).toEqual([[10, 2]]);
});

test('a watcher that a constructor starts hears of the fields', async () => {
  const values = [];
  @ObservedV2
  class Counter {
    @Trace count = 0;
    constructor() {
      watch(
        () => this.count,
        (now) => values.push(now),
      );
    }
  }
  const counter = new Counter();
  await inTurn(() => counter.count++);
  expect(values).toEqual([1]);
});

test('an instance that a static field of its own class makes is observed', async () => {
  const calls = [];
  @ObservedV2
  class Settings {
    static instance = new Settings();
    @Trace volume = 0;
    @Monitor('volume') onVolume() {
      calls.push('monitor');
    }
  }
  await started(Settings);
  const values = watched(() => Settings.instance.volume);
  await inTurn(() => Settings.instance.volume++);
  expect([values, calls]).toEqual([[1], ['monitor']]);
});

test('a deleted traced field keeps its value, as on a device', async () => {
  const point = new Point(1);
  delete point.x;
  const first = point.x;
  UIUtils.addMonitor(point, 'y', function onY() {});
  expect([first, point.x]).toEqual([1, 1]);
});

test('the items of an @ObservedV2 subclass of Array are monitored in a traced field', async () => {
  @ObservedV2
  class Pages extends Array<number> {}
  const [box, calls] = await monitored(Monitor('value.length'), new Pages());
  await inTurn(() => box.value.push(4, 5));
  expect(calls).toEqual(['value.length: 0 > 2']);
});
