import {
  AppStorage,
  Computed,
  type IMonitor,
  Monitor,
  Observed,
  ObservedV2,
  SyncMonitor,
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
  isCollected,
  monitored,
  Point,
  started,
  summary,
  watched,
} from '../support/v2-classes.ts';

const { addMonitor, applySync, clearMonitor, flushUIUpdates, flushUpdates, getTarget, makeObserved } = UIUtils;

@Observed
class Lamp {
  on = false;
}

/** A monitor's callback of that name, which adds its calls to `calls`. */
function named(name: string, calls: string[] = []) {
  const callback = (monitor: IMonitor) => calls.push(`${name} ${summary(monitor)}`);
  return Object.defineProperty(callback, 'name', { value: name });
}

describe('getTarget', () => {
  test.each([
    ['a stored value', (raw) => AppStorage.setAndRef('key', raw).get()],
    ['a traced collection', (raw) => new Box(raw).value],
    ['a result of makeObserved', makeObserved],
  ])('gives the original of %s, whose writes nobody hears', async (_, wrap) => {
    const raw = [1];
    const proxy = wrap(raw);
    await endOfTask();
    const lengths = watched(() => proxy.length);
    expect(getTarget(proxy)).toBe(raw);
    await inTurn(() => getTarget(proxy).push(2));
    expect([lengths, proxy.length]).toEqual([[], 2]);
  });

  test.each([[1], [null], [undefined], [{}], [new Point()]])('%#: leaves what is no proxy as it is', (value) => {
    expect(getTarget(value)).toBe(value);
  });
});

describe('makeObserved', () => {
  test('gives one proxy for a source, which it writes through to', async () => {
    class Tally {
      count = 0;
      add() {
        this.count++;
      }
    }
    const source = new Tally();
    const [box, calls] = await monitored(SyncMonitor('value.count', 'value.extra'), makeObserved(source));
    box.value.add();
    box.value.extra = 'new';
    expect([box.value === source, box.value === makeObserved(source), box.value instanceof Tally]).toEqual([
      false,
      true,
      true,
    ]);
    expect({ ...source }).toEqual({ count: 1, extra: 'new' });
    delete box.value.extra;
    expect(calls).toEqual(['value.count: 0 > 1', 'value.extra: undefined > new']);
  });

  test.each([
    ['a number', () => 1],
    ['null', () => null],
    ['undefined', () => undefined],
    ['a V2 instance', () => new Point()],
    ['an @Observed instance', () => new Lamp()],
    ['a stored value', () => AppStorage.setAndRef('key', {}).get()],
    ['its own result', () => makeObserved({})],
  ])('leaves %s as it is', (_, make) => {
    const value = make();
    expect(makeObserved(value)).toBe(value);
  });

  test.each([
    ['a property', (item) => ({ inner: { item } }), (source) => source.inner.item],
    ['an index', (item) => [item], (list) => list[0]],
    ['spreading an array', (item) => [item], (list) => [...list][0]],
    ['Map.get', (item) => new Map([[1, item]]), (map) => map.get(1)],
    ['iterating a Map', (item) => new Map([[1, item]]), (map) => [...map][0][1]],
    ['iterating a Set', (item) => new Set([item]), (set) => [...set][0]],
  ])('observes what is reached by %s', async (_, hold, reach) => {
    const item = { n: 0 };
    const [, calls] = await monitored(SyncMonitor('value.n'), reach(makeObserved(hold(item))));
    makeObserved(item).n++;
    expect([item.n, calls]).toEqual([1, ['value.n: 0 > 1']]);
  });

  test('leaves its source fit for AppStorage', () => {
    const source = { n: 1 };
    UIUtils.makeObserved(source);
    AppStorage.setOrCreate('key', source);
    AppStorage.set('key', AppStorage.get('key'));
    expect(AppStorage.get('key').n).toBe(1);
  });

  test('reads nothing in advance, and observes what is added later', async () => {
    const get = vi.fn();
    const source = Object.defineProperty({}, 'costly', { get, enumerable: true });
    const [box, calls] = await monitored(SyncMonitor('value.late.n'), makeObserved(source));
    box.value.late = { n: 0 };
    box.value.late.n++;
    expect([calls, get.mock.calls]).toEqual([['value.late.n: undefined > 0', 'value.late.n: 0 > 1'], []]);
  });
});

describe.each(Object.entries({ addMonitor, clearMonitor }))('%s', (_, call) => {
  @ObservedV2
  class Untraced {
    x = 0;
  }

  test.each([
    ['null', () => [null, 1, 1], 130000],
    ['a plain object', () => [{ x: 0 }, 1, 1], 130000],
    ['a makeObserved proxy', () => [makeObserved({ x: 0 }), 'x', named('a')], 130000],
    ['an instance with no traced field', () => [new Untraced(), 'x', named('a')], 130000],
    ['a number for a path', () => [new Point(), 1, 1], 130001],
    ['a number among the paths', () => [new Point(), ['x', 1], named('a')], 130001],
    ['a string for a callback', () => [new Point(), 'x', 'onX'], 130002],
    ['a callback with no name', () => [new Point(), 'x', () => {}], 130002],
  ])('refuses %s', (_, make, code) => {
    expect(codeThrownBy(() => call(...make()))).toBe(code);
  });
});

describe('an added monitor', () => {
  test.each([
    [false, ['a x: 1 > 3']],
    [true, ['a x: 1 > 2', 'a x: 2 > 3']],
  ])('works at once, even in a constructor (synchronous: %s)', async (isSynchronous, expected) => {
    const calls = [];
    @ObservedV2
    class Eager extends Point {
      constructor() {
        super(1);
        addMonitor(this, 'x', named('a', calls), { isSynchronous });
        this.x++;
      }
    }
    await inTurn(() => new Eager().x++);
    expect(calls).toEqual(expected);
  });

  test('reports a broken path, and takes a wildcard only on request', async () => {
    const [box, calls, warnings] = [new Box(new Point()), [], collectWarnings()];
    addMonitor(box, ['value.*', 'value.x'], named('a', calls));
    addMonitor(box, 'value.*', named('b', calls), { enableWildcard: true });
    await inTurn(
      () => box.value.y++,
      () => (box.value = null),
    );
    expect(calls).toEqual(['b value.*', 'a value.x: 0 > undefined', 'b value.*']);
    expect(warnings).toEqual([expect.stringContaining('enableWildcard')]);
  });

  test('is known by its name on each target, and warns of a repeated path or another timing', async () => {
    const [point, other, first, second, warnings] = [new Point(), new Point(), [], [], collectWarnings()];
    addMonitor(point, 'x', named('a', first));
    addMonitor(point, 'y', named('a', second), { isSynchronous: true });
    await inTurn(() => point.y++);
    addMonitor(point, ['x', 'y'], named('a', second));
    addMonitor(other, 'x', named('a', second));
    await inTurn(() => [point.x++, point.y++, other.x--]);
    expect([first, second]).toEqual([['a x: 0 > 1, y: 1 > 2'], ['a x: 0 > -1']]);
    expect(warnings).toEqual([expect.stringContaining('isSynchronous'), expect.stringContaining('"x"')]);
  });

  test.each([
    ['one path of one callback', ['x', named('a')], ['a y: 0 > 1', 'b x: 0 > 1'], 0],
    ['one path of all callbacks', ['x'], ['a y: 0 > 1'], 0],
    ['all paths', [['x', 'y']], [], 0],
    ['an unknown path', ['z'], ['a x: 0 > 1, y: 0 > 1', 'b x: 0 > 1'], 1],
    ['an unknown callback', ['x', named('c')], ['a x: 0 > 1, y: 0 > 1', 'b x: 0 > 1'], 1],
  ])('is cleared for %s, even with a change pending', async (_, args, expected, warningCount) => {
    const [point, calls, warnings] = [new Point(), [], collectWarnings()];
    addMonitor(point, ['x', 'y'], named('a', calls));
    addMonitor(point, 'x', named('b', calls));
    await inTurn(() => [point.x++, point.y++, clearMonitor(point, ...args)]);
    expect([calls, warnings.length]).toEqual([expected, warningCount]);
  });

  test('frees its name when cleared, which a decorated one never is', async () => {
    const [[box, decorated], calls, warnings] = [await monitored(SyncMonitor('value'), 0), [], collectWarnings()];
    addMonitor(box, 'value', named('a'));
    clearMonitor(box, 'value');
    clearMonitor(box, 'value', box.onChange);
    addMonitor(box, 'value', named('a', calls), { isSynchronous: true });
    box.value++;
    expect([decorated, calls, warnings.length]).toEqual([['value: 0 > 1'], ['a value: 0 > 1'], 1]);
  });

  test('does not keep its target alive', async () => {
    const point = new Point();
    function make() {
      const box = new Box(point);
      addMonitor(box, 'value.x', function onX() {
        return box;
      });
      return box;
    }
    expect([await isCollected(make), point.x]).toEqual([true, 0]);
  });
});

describe('flushing', () => {
  test('applySync gives the result of its task and handles its changes, while earlier ones wait', async () => {
    const [[early, earlyCalls], [late, lateCalls]] = [
      await monitored(Monitor('value'), 0),
      await monitored(Monitor('value'), 0),
    ];
    const values = watched(() => late.value);
    early.value++;
    late.value++;
    expect(applySync(() => ++late.value)).toBe(2);
    expect([earlyCalls, lateCalls, values]).toEqual([[], ['value: 0 > 2'], [2]]);
    await endOfTask();
    expect([earlyCalls, lateCalls, values]).toEqual([['value: 0 > 1'], ['value: 0 > 2'], [2]]);
  });

  test('applySync passes on an exception, and loses no change', async () => {
    const [box, calls] = await monitored(Monitor('value'), 0);
    expect(() => applySync(() => [box.value++, JSON.parse('')])).toThrow(SyntaxError);
    await endOfTask();
    applySync(() => box.value++);
    expect(calls).toEqual(['value: 0 > 1', 'value: 1 > 2']);
  });

  test.each(Object.entries({ applySync, flushUpdates, flushUIUpdates }))(
    '%s only warns inside applySync',
    (name, call) => {
      const [point, task, warnings] = [new Point(), vi.fn(() => 1), collectWarnings()];
      const values = watched(() => point.x);
      expect(applySync(() => [++point.x, call(task), values.length])).toEqual([1, undefined, 0]);
      expect([task.mock.calls, values, warnings]).toEqual([[], [1], [expect.stringContaining(name)]]);
    },
  );

  test.each([
    ['flushUpdates', ['value: 0 > 1']],
    ['flushUIUpdates', []],
  ])('%s runs its share of the pass, and nothing runs twice', async (name, expected) => {
    const [box, calls] = await monitored(Monitor('value'), 0);
    const values = watched(() => box.value);
    box.value++;
    UIUtils[name]();
    expect([calls, values]).toEqual([expected, [1]]);
    await endOfTask();
    expect([calls, values]).toEqual([['value: 0 > 1'], [1]]);
  });

  test.each([
    ['applySync', undefined],
    ['flushUpdates', 140002],
    ['flushUIUpdates', 140002],
  ])('%s is refused in a computed getter, and gives %s in monitors and watchers', async (name, code) => {
    const attempt = () => codeThrownBy(() => UIUtils[name](() => {}));
    const codes = [];
    @ObservedV2
    class Flusher extends Point {
      @Computed get code() {
        return attempt();
      }
      @Monitor('x') later() {
        codes.push(attempt());
      }
      @SyncMonitor('x') now() {
        codes.push(attempt());
      }
    }
    const flusher = await started(new Flusher());
    watch(
      () => flusher.x,
      () => codes.push(attempt()),
    );
    await inTurn(() => flusher.x++);
    expect([flusher.code, codes, attempt()]).toEqual([140001, [code, code, code], undefined]);
  });
});

test('canBeObserved tells an observed object from its raw form', () => {
  const box = new Box([1]);
  const observed = [box, box.value, new Lamp(), makeObserved({}), UIUtils.makeV1Observed({})];
  const unobserved = [{}, [], undefined, null, ...observed.slice(1).map(getTarget)];
  for (const each of observed) expect(UIUtils.canBeObserved(each).isObserved).toBe(true);
  for (const each of unobserved) expect(UIUtils.canBeObserved(each).isObserved).toBe(false);
  expect(UIUtils.canBeObserved(makeObserved({})).reason).toContain('makeObserved');
});
