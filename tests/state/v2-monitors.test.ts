import { Computed, type IMonitor, Monitor, ObservedV2, SyncMonitor, Trace, UIUtils, watch } from 'arkstage';
import { describe, expect, test } from 'vitest';
import {
  Box,
  codeThrownBy,
  collectErrors,
  collectWarnings,
  inTurn,
  isCollected,
  monitored,
  monitorKinds,
  Point,
  started,
  summary,
} from '../support/v2-classes.ts';

const { plain, options, sync } = monitorKinds;

/** An object whose monitor of `x` calls `react`. */
function reacting(decorate: (path: string) => MethodDecorator, react: (point: Point, monitor: IMonitor) => unknown) {
  @ObservedV2
  class Reacting extends Point {
    @decorate('x')
    onX(monitor: IMonitor) {
      return react(this, monitor);
    }
  }
  return new Reacting();
}

describe.each(Object.entries(monitorKinds))('a monitor (%s)', (_, decorate) => {
  test('starts in a microtask, from the values of that moment, and is called on its object', async () => {
    const calls = [];
    const point = reacting(decorate, (self, monitor) => calls.push([self === point, summary(monitor)]));
    point.x = 5;
    await Promise.resolve();
    await inTurn(() => point.x++);
    expect(calls).toEqual([[true, 'x: 5 > 6']]);
  });

  test('follows each step of a path, but compares only its end', async () => {
    const first = new Point(1);
    const [box, calls] = await monitored(decorate('value.0.x'), [first]);
    await inTurn(
      () => first.x++,
      () => (box.value = [new Point(2)]),
      () => first.x++,
      () => box.value[0].x++,
      () => box.value.unshift(new Point(9)),
    );
    expect(calls).toEqual(['value.0.x: 1 > 2', 'value.0.x: 2 > 3', 'value.0.x: 3 > 9']);
  });

  test.each([
    ['length', () => [], (list) => list.push(1)],
    ['size', () => new Set(), (set) => set.add(1)],
    ['size', () => new Map(), (map) => map.set(1, 1)],
  ])('%#: sees growth by way of %s, and not as a change of the field', async (name, make, grow) => {
    const [box, calls] = await monitored(decorate('value', `value.${name}`), make());
    await inTurn(() => grow(box.value));
    expect(calls).toEqual([`value.${name}: 0 > 1`]);
  });

  test('is given the value of any of its paths, in an object that is reset afterwards', async () => {
    let kept: IMonitor;
    let values: unknown[];
    const point = reacting(
      () => decorate('y', 'x'),
      (_, monitor) => {
        kept = monitor;
        values = [undefined, 'x', 'y', 'label'].map((path) => monitor.value(path));
      },
    );
    await started(point);
    await inTurn(() => point.x++);
    const x = { path: 'x', before: 0, now: 1 };
    expect(values).toEqual([x, x, { path: 'y', before: 0, now: 0 }, undefined]);
    expect([kept.dirty, kept.value('x')]).toEqual([[], { ...x, before: 1 }]);
  });

  test('hears of its own write', async () => {
    const calls = [];
    const point = reacting(decorate, (self, monitor) => {
      calls.push(summary(monitor));
      self.x = Math.min(self.x, 10);
    });
    await started(point);
    await inTurn(
      () => (point.x = 50),
      () => point.x--,
    );
    expect(calls).toEqual(['x: 0 > 50', 'x: 50 > 10', 'x: 10 > 9']);
  });

  test('does not come to depend on what its callback reads', async () => {
    const seen = [];
    const point = await started(reacting(decorate, (self) => seen.push(self.y)));
    await inTurn(
      () => point.x++,
      () => point.y++,
    );
    expect(seen).toEqual([0]);
  });

  test('lasts as long as its object, which a long-lived input does not keep alive', async () => {
    const point = new Point();
    const calls = [];
    @ObservedV2
    class Follower extends Box<Point> {
      @decorate('value.x') onX() {
        calls.push(this);
      }
    }
    const kept = new Follower(point);
    expect(await isCollected(() => new Follower(point))).toBe(true);
    await inTurn(() => point.x++);
    expect(calls.map((caller) => caller === kept)).toEqual([true]);
  });

  test.each([[1], [null], [['x']]])('refuses %j as a path', (path) => {
    expect([codeThrownBy(() => decorate(path)), codeThrownBy(() => decorate('x', path))]).toEqual([130001, 130001]);
  });
});

describe.each(Object.entries({ plain, options }))('an asynchronous monitor (%s)', (_, decorate) => {
  test('is called once for the writes of a run, with the paths in declared order, unless they cancel out', async () => {
    const [{ value: point }, calls] = await monitored(decorate('value.x', 'value.y'), new Point());
    Object.assign(point, { y: 1, x: 1 }, { x: 2 }, { x: 3 });
    expect(calls).toEqual([]);
    await Promise.resolve();
    expect(calls).toEqual(['value.x: 0 > 3, value.y: 0 > 1']);
    await inTurn(() => [point.x++, point.x--]);
    expect(calls).toHaveLength(1);
  });

  test.each([
    ['throws', () => JSON.parse('')],
    ['rejects', async () => JSON.parse('')],
  ])('that %s is reported, and stops neither the others nor itself', async (_, fail) => {
    const errors = collectErrors();
    const seen = [];
    const points = await started([reacting(decorate, fail), reacting(decorate, ({ x }) => seen.push(x))]);
    await inTurn(...Array(2).fill(() => points.map((point) => point.x++)));
    expect(errors.map(({ code, cause }) => [code, cause.name])).toEqual(Array(2).fill([9900010, 'SyntaxError']));
    expect([errors[0].message, seen]).toEqual([expect.stringContaining('onX'), [1, 2]]);
  });

  test('that never settles is stopped with one error, and hears the next change', async () => {
    const errors = collectErrors();
    const seen = [];
    const point = await started(reacting(decorate, (self) => (self.x > 0 ? self.x++ : seen.push(self.x))));
    await inTurn(
      () => point.x++,
      () => (point.x = -1),
    );
    expect([errors.map(({ code }) => code), seen]).toEqual([[9900011], [-1]]);
  });
});

describe('a synchronous monitor', () => {
  test('runs inside each write', async () => {
    const [{ value: point }, calls] = await monitored(sync('value.x', 'value.y'), new Point());
    Object.assign(point, { y: 1, x: 1 }, { x: 0 });
    expect(calls).toEqual(['value.y: 0 > 1', 'value.x: 0 > 1', 'value.x: 1 > 0']);
  });

  test('throws to the writer, after the write and the other monitors', async () => {
    const point = reacting(sync, () => JSON.parse(''));
    const [, calls] = await monitored(sync('value.x'), point);
    expect(() => point.x++).toThrow(SyntaxError);
    expect(() => point.x++).toThrow(SyntaxError);
    expect(calls).toEqual(['value.x: 0 > 1', 'value.x: 1 > 2']);
  });

  test('that never settles throws to the writer, and hears the next change', async () => {
    const seen = [];
    const point = await started(reacting(sync, (self) => (self.x > 0 ? self.x++ : seen.push(self.x))));
    expect(codeThrownBy(() => point.x++)).toBe(9900011);
    point.x = -1;
    expect(seen).toEqual([-1]);
  });
});

describe('the kinds differ', () => {
  const lostAndFound = ['1 > undefined', 'undefined > 1', '1 > undefined', 'undefined > 2'];

  test.each([
    ['plain', ['1 > 2']],
    ['options', lostAndFound],
    ['sync', lostAndFound],
  ])('over a path that breaks and mends: %s', async (kind, expected) => {
    const [box, calls] = await monitored(monitorKinds[kind]('value.x'), new Point(1));
    await inTurn(...[undefined, new Point(1), null, new Point(2)].map((value) => () => (box.value = value)));
    expect(calls).toEqual(expected.map((change) => `value.x: ${change}`));
  });

  test.each([
    ['plain', 'value.label: origin > new, value.x: 0 > 1'],
    ['options', 'value.x: 0 > 1'],
    ['sync', 'value.x: 0 > 1'],
  ])('over an untraced path beside a traced one: %s', async (kind, expected) => {
    const [{ value: point }, calls] = await monitored(monitorKinds[kind]('value.label', 'value.x'), new Point());
    await inTurn(
      () => (point.label = 'new'),
      () => point.x++,
    );
    expect(calls).toEqual([expected]);
  });
});

describe('a wildcard', () => {
  test.each(Object.entries({ options, sync }))(
    'hears of replacement and the first level only: %s',
    async (_, decorate) => {
      const first = new Box(new Point());
      const [box, calls] = await monitored(decorate('value.*'), first);
      const counts = [];
      for (const change of [
        () => first.value.x++,
        () => (first.value = new Point()),
        () => (box.value = new Box(0)),
        () => (first.value = null),
        () => box.value.value++,
        () => (box.value = undefined),
      ]) {
        await inTurn(change);
        counts.push(calls.length);
      }
      expect([counts, calls]).toEqual([[0, 1, 2, 2, 3, 4], Array(4).fill('value.*')]);
    },
  );

  test.each([
    ['value.*', plain],
    ['value.*', (...paths) => Monitor({ enableWildcard: false }, ...paths)],
    ...['*', '*.x', 'value.*.x', 'value*', 'value.**', 'value.*.*'].map((path) => [path, sync]),
  ])('%#: %s is dropped with a warning, and the other paths stay', async (path, decorate) => {
    const warnings = collectWarnings();
    const [box, calls] = await monitored(decorate(path, 'value.x'), new Point());
    await inTurn(() => box.value.x++);
    expect([warnings, calls]).toEqual([[expect.stringContaining(`"${path}"`)], ['value.x: 0 > 1']]);
  });
});

test('a later monitor of the same paths replaces one of its class, and one of the same name that of its parent', async () => {
  const calls = [];
  @ObservedV2
  class Parent extends Point {
    @Monitor('x') replaced() {
      calls.push('replaced');
    }
    @Monitor('x') kept() {
      calls.push('kept');
    }
    @Monitor('x', 'y') overridden() {
      calls.push('overridden');
    }
  }
  @ObservedV2
  class Child extends Parent {
    @Monitor('x') added() {
      calls.push('added');
    }
    @Monitor('y') overridden() {
      calls.push('overriding');
    }
  }
  const [parent, child] = await started([new Parent(), new (class extends Child {})()]);
  await inTurn(
    () => parent.x++,
    () => child.x++,
    () => child.y++,
  );
  expect(calls).toEqual(['kept', 'overridden', 'kept', 'added', 'overriding']);
});

test('a static method can monitor a static field', async () => {
  const calls = [];
  @ObservedV2
  class Census extends Point {
    @Trace static count = 0;
    @Monitor('count') static onCount(monitor: IMonitor) {
      calls.push(summary(monitor));
    }
  }
  await started([new Census(), new Census()]);
  await inTurn(() => Census.count++);
  expect(calls).toEqual(['count: 0 > 1']);
});

test('a pass runs computed values as created, plain monitors, other monitors and watchers, until all is quiet', async () => {
  const order = [];
  @ObservedV2
  class Stages extends Point {
    @Monitor({}, 'y') withOptions() {
      order.push('options');
    }
    @Monitor('x') plain() {
      order.push('plain');
    }
    @Computed get first() {
      return order.push('first') && this.x;
    }
    @Computed get second() {
      return order.push('second') && this.y;
    }
  }
  const stages = await started(new Stages());
  UIUtils.addMonitor(stages, 'y', function added() {
    order.push('added');
  });
  watch(
    () => stages.y,
    () => order.push('watcher') && stages.x++,
  );
  expect(order.splice(0)).toEqual(['first', 'second']);
  stages.y++;
  stages.x++;
  await Promise.resolve();
  expect(order).toEqual(['first', 'second', 'plain', 'options', 'added', 'watcher', 'first', 'plain']);
});

test('a synchronous monitor still has its report after it has written to its own path', async () => {
  const calls = [];
  @ObservedV2
  class Clamped extends Point {
    @SyncMonitor('x') clamp(monitor: IMonitor) {
      this.x = Math.min(this.x, 10);
      calls.push(summary(monitor));
    }
  }
  (await started(new Clamped())).x = 50;
  expect(calls).toEqual(['x: 50 > 10', 'x: 0 > 50']);
});

test.each(['push', 'pop', 'shift', 'unshift'])('%s notifies a wildcard even when it alters nothing', async (method) => {
  const [box, calls] = await monitored(SyncMonitor('value.*'), []);
  box.value[method]();
  expect(calls).toEqual(['value.*']);
});

test('a monitor that clears itself can still read its report', async () => {
  const calls = [];
  const p = new Point();
  UIUtils.addMonitor(p, 'x', function once(m) {
    UIUtils.clearMonitor(p, 'x', once);
    calls.push(summary(m));
  });
  await inTurn(() => p.x++);
  expect(calls).toEqual(['x: 0 > 1']);
});
