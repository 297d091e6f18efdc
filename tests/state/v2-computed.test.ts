import { AppStorage, Computed, Monitor, ObservedV2, SyncMonitor, Trace, UIUtils, watch } from 'arkstage';
import { describe, expect, test, vi } from 'vitest';
import {
  Box,
  codeThrownBy,
  collectErrors,
  inTurn,
  isCollected,
  monitored,
  Point,
  started,
  watched,
} from '../support/v2-classes.ts';

@ObservedV2
class Formula<T> {
  readonly #compute: () => T;
  #runs = 0;
  constructor(compute: () => T) {
    this.#compute = compute;
  }
  get runs() {
    return this.#runs;
  }
  @Computed get result() {
    this.#runs++;
    return this.#compute();
  }
}

test('a getter runs at each read until it starts, then once for each pass that changes its input', async () => {
  const point = new Point(1);
  const double = new Formula(() => point.x * 2);
  expect([double.result, double.result]).toEqual([2, 2]);
  expect(double.runs).toBe(2);
  await started(double);
  expect(double.runs).toBe(3);
  await inTurn(
    () => [point.x++, point.x++],
    () => point.y++,
  );
  expect(double.runs).toBe(4);
  expect([double.result, double.result]).toEqual([6, 6]);
  expect(double.runs).toBe(4);
});

test.each([
  ['a traced field', () => new Point(), (point) => point.x, (point) => point.x++, 1],
  ['an untraced field', () => new Point(), (point) => point.label, (point) => (point.label = 'new'), 'new'],
  ['an array', () => new Box([1]), (box) => box.value.join(), (box) => box.value.push(2), '1,2'],
  ['a Date', () => new Box(new Date(0)), (box) => +box.value, (box) => box.value.setTime(5), 5],
  ['a key of AppStorage', () => AppStorage, (store) => store.get('n'), (store) => store.setOrCreate('n', 1), 1],
])('a change to %s shows at once, also through a second computed value', async (_, make, read, change, expected) => {
  const source = make();
  const inner = new Formula(() => read(source));
  const outer = await started(new Formula(() => inner.result));
  const values = watched(() => outer.result);
  await inTurn(() => {
    change(source);
    expect(outer.result).toBe(expected);
  });
  expect(values).toEqual([expected]);
});

test('readers are left alone while the result stays the same', async () => {
  const point = new Point(1);
  const sign = new Formula(() => Math.sign(point.x));
  const [{ value: text }, calls] = await monitored(Monitor('value.result'), new Formula(() => `${sign.result}`));
  await inTurn(
    () => point.x++,
    () => (point.x = -1),
  );
  expect([sign.runs, text.runs, calls]).toEqual([3, 2, ['value.result: 1 > -1']]);
});

test('only the branch that was last taken is followed', async () => {
  const point = new Point();
  const formula = await started(new Formula(() => point.x || point.y));
  await inTurn(
    () => point.y++,
    () => (point.x = 5),
    () => point.y++,
  );
  expect([formula.result, formula.runs]).toEqual([5, 3]);
});

test('a value that has two routes to one input is never seen half updated', async () => {
  const point = new Point();
  const [left, right] = [new Formula(() => point.x), new Formula(() => -point.x)];
  const both = new Formula(() => `${left.result} ${right.result}`);
  const [, calls] = await monitored(SyncMonitor('value.result'), both);
  point.x++;
  expect([calls, both.runs]).toEqual([['value.result: 0 0 > 1 -1'], 2]);
});

test('it cannot be assigned, and is no field', async () => {
  const formula = await started(new Formula(() => 1));
  expect(() => (formula.result = 2)).toThrow(/result is @Computed/);
  expect([formula.result, JSON.stringify(formula)]).toEqual([1, '{}']);
});

test('an exception is reported once and thrown to each reader, until the input changes', async () => {
  const errors = collectErrors();
  const box = new Box('a');
  const [upper, other] = await started([new Formula(() => box.value.toUpperCase()), new Formula(() => box.value)]);
  await inTurn(() => (box.value = null));
  expect(other.runs).toBe(2);
  expect(() => upper.result).toThrow(TypeError);
  await inTurn(() => (box.value = 'b'));
  expect([upper.result, errors.map(({ code, cause }) => [code, cause.name])]).toEqual(['B', [[9900010, 'TypeError']]]);
});

test('a subclass inherits a computed value, or overrides it and may use super', async () => {
  @ObservedV2
  class Price {
    @Trace net = 10;
    @Computed get total() {
      return this.net * 2;
    }
  }
  class Same extends Price {}
  @ObservedV2
  class Shipped extends Price {
    @Computed get total() {
      return super.total + 1;
    }
  }
  const prices = await started([new Price(), new Same(), new Shipped()]);
  const totals = prices.map((price) => watched(() => price.total));
  await inTurn(() => prices.map((price, i) => (price.net = i)));
  expect(totals).toEqual([[0], [2], [5]]);
});

test('a long-lived input does not keep the object alive', async () => {
  const point = new Point();
  const kept = new Formula(() => point.x);
  expect([await isCollected(() => new Formula(() => point.x)), await isCollected(() => kept)]).toEqual([true, false]);
  await inTurn(() => point.x++);
  expect(kept.runs).toBe(2);
});

test('a monitor of a computed value goes on after the getter has thrown', async () => {
  collectErrors();
  @ObservedV2
  class Upper extends Box<string> {
    @Computed get text() {
      return this.value.toUpperCase();
    }
  }
  const [{ value: upper }, calls] = await monitored(Monitor('value.text'), new Upper('a'));
  await inTurn(
    () => (upper.value = null),
    () => (upper.value = 'b'),
  );
  expect(calls).toEqual(['value.text: A > B']);
});

test('a computed value that sorts its input in place stays current', async () => {
  const errors = collectErrors();
  @ObservedV2
  class Sorter extends Box<number[]> {
    @Computed get text() {
      return this.value.sort().join();
    }
  }
  const [{ value: sorter }, calls] = await monitored(Monitor('value.text'), new Sorter([2, 1]));
  await inTurn(
    () => sorter.value.push(0),
    () => sorter.value.unshift(5),
  );
  expect([sorter.text, calls, errors]).toEqual([
    '0,1,2,5',
    ['value.text: 1,2 > 0,1,2', 'value.text: 0,1,2 > 0,1,2,5'],
    [],
  ]);
});

test('values that depend on each other fail with an error, and recover when the circle opens', async () => {
  const errors = collectErrors();
  const isClosed = new Box(true);
  const hen = new Formula(() => (isClosed.value ? egg.result : 1));
  const egg = new Formula(() => hen.result + 1);
  await started(egg);
  expect([codeThrownBy(() => hen.result), errors[0].cause.code]).toEqual([9900011, 9900011]);
  await inTurn(() => (isClosed.value = false));
  expect([hen.result, egg.result]).toEqual([1, 2]);
});

test('a static computed value is cached', async () => {
  const runs = vi.fn();
  @ObservedV2
  class Totals extends Point {
    @Trace static count = 1;
    @Computed static get all() {
      runs();
      return [Totals.count];
    }
  }
  await started(Totals);
  expect(Totals.all).toBe(Totals.all);
  expect(runs).toHaveBeenCalledTimes(1);
});

test('an object that looks itself up in a long-lived Set can be collected', async () => {
  const selection = new Box(new Set());
  @ObservedV2
  class Row {
    @Computed get isSelected() {
      return selection.value.has(this);
    }
  }
  expect([await isCollected(() => new Row()), selection.value.size]).toEqual([true, 0]);
});

test('a circle of computed values that closes after they have started is an error', async () => {
  collectErrors();
  @ObservedV2
  class Farm {
    @Trace isClosed = false;
    @Computed get hen() {
      return this.isClosed ? this.egg : 1;
    }
    @Computed get egg() {
      return this.hen + 1;
    }
  }
  const farm = await started(new Farm());
  await inTurn(() => (farm.isClosed = true));
  expect(codeThrownBy(() => farm.hen)).toBe(9900011);
  await inTurn(() => (farm.isClosed = false));
  expect([farm.hen, farm.egg]).toEqual([1, 2]);
});

describe.each([1, 2, 3])('a getter under %i computed values that stops a watcher of theirs', (depth) => {
  // The outer values are made first, and so are checked while the inner one is out of date.
  async function chain(read: () => number) {
    const values = [];
    for (let at = 0; at < depth; at++)
      values.push(new Formula(() => (values[at + 1] ? values[at + 1].result : read())));
    return started(values[0]);
  }

  const FLUSHES = { 'the update pass': () => {}, 'a pass for watchers alone': () => UIUtils.flushUIUpdates() };

  describe.each(Object.entries(FLUSHES))('in %s', (_, flush) => {
    test.each([[['stopped']], [['stopped', 'kept']], [['kept', 'stopped']], [['stopped', 'stopped', 'kept']]])(
      'leaves the others working, of %j',
      async (fates) => {
        const [errors, point, stops] = [collectErrors(), new Point(1), []];
        const top = await chain(() => {
          for (const stop of stops) stop();
          return point.x;
        });
        const seen = fates.map((fate) => {
          const values = [];
          const read = () => top.result;
          return { fate, values, stop: watch(read, (now) => values.push(now)) };
        });
        stops.push(...seen.filter(({ fate }) => fate === 'stopped').map(({ stop }) => stop));
        const change = () => [point.x++, flush()];
        await inTurn(change, change);

        expect(seen.map(({ values }) => values)).toEqual(fates.map((fate) => (fate === 'kept' ? [2, 3] : [])));
        expect([top.result, errors]).toEqual([3, []]);
      },
    );
  });
});

test('a getter that stops the watcher which is asking for it does not hide its change from another', async () => {
  const [point, other] = [new Point(1), new Point(1)];
  let stop = () => {};
  const stopping = await started(new Formula(() => [stop(), point.x][1]));
  const steady = await started(new Formula(() => other.x > 0));
  const values = watched(() => stopping.result);
  stop = watch(() => [steady.result, stopping.result].join(), vi.fn());

  // The first write puts the later watcher at the head of the queue.
  await inTurn(() => [other.x++, point.x++, UIUtils.flushUIUpdates()]);
  expect(values).toEqual([2]);
});
