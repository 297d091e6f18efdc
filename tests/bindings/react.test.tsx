import { AppStorage, Computed, LocalStorage, ObservedV2, Trace, transaction, UIUtils } from 'arkstage';
import { useStorageLink, useWatch } from 'arkstage/react';
import { Activity, act, Component, memo, StrictMode, Suspense, startTransition, use, useLayoutEffect } from 'react';
import { flushSync } from 'react-dom';
import { createRoot, hydrateRoot } from 'react-dom/client';
import { renderToString } from 'react-dom/server';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { observableOf } from '../../src/core/observe/registry.ts';
import { collectGarbage } from '../support/contexts.ts';
import { change, expectReactToBeQuiet, mount } from '../support/react.ts';

expectReactToBeQuiet();

const Watching = ({ read }) => String(useWatch(read));

function Counter({ name = 'count', start = 0 }) {
  const [count, setCount] = useStorageLink(name, start);
  const addTwo = () => {
    setCount(count + 1);
    setCount((now) => now + 1);
  };
  return (
    <button type="button" onClick={addTwo}>
      {count}
    </button>
  );
}

describe.each([
  ['plainly', (content) => content],
  ['in strict mode', (content) => <StrictMode>{content}</StrictMode>],
])('%s', (_, wrap) => {
  test('a link creates its key, writes it and follows it', async () => {
    const { element, text } = await mount(wrap(<Counter start={5} />));
    expect([text(), AppStorage.get('count')]).toEqual(['5', 5]);

    await change(() => element.querySelector('button').click());
    expect([text(), AppStorage.get('count')]).toEqual(['7', 7]);

    await change(() => AppStorage.set('count', 9));
    expect(text()).toBe('9');
  });

  test.each([3, null, undefined])('its default does not replace %s', async (value) => {
    AppStorage.setOrCreate('count', value);
    const { text } = await mount(wrap(<Counter start={5} />));
    expect([text(), AppStorage.get('count')]).toEqual([String(value ?? ''), value]);
  });

  test('it holds the key that it shows, and no other', async () => {
    const { show, text } = await mount(wrap(<Counter name="a" start={1} />));
    expect(AppStorage.delete('a')).toBe(false);

    await show(wrap(<Counter name="b" start={2} />));
    expect([text(), AppStorage.delete('a'), AppStorage.delete('b')]).toEqual(['2', true, false]);

    await show(null);
    expect(AppStorage.delete('b')).toBe(true);
  });

  test('an object is live at any depth, and is a copy of the default', async () => {
    const empty = { tasks: [], tags: new Map(), due: new Date(0) };
    let board: typeof empty;
    function Board() {
      [board] = useStorageLink('board', empty);
      return JSON.stringify([board.tasks, [...board.tags], board.due.getTime()]);
    }
    const { text } = await mount(wrap(<Board />));
    expect(board).toBe(AppStorage.get('board'));

    const steps = [
      [() => board.tasks.push({ done: false }), '[[{"done":false}],[],0]'],
      [() => Object.assign(board.tasks[0], { done: true }), '[[{"done":true}],[],0]'],
      [() => board.tags.set('a', [1]), '[[{"done":true}],[["a",[1]]],0]'],
      [() => board.tags.get('a').pop(), '[[{"done":true}],[["a",[]]],0]'],
      [() => board.due.setTime(4), '[[{"done":true}],[["a",[]]],4]'],
    ] as const;
    for (const [write, shown] of steps) {
      await change(write);
      expect(text()).toBe(shown);
    }
    expect(empty).toEqual({ tasks: [], tags: new Map(), due: new Date(0) });
  });

  test("the first render's object is already the stored one, for every component and at any depth", async () => {
    function Member({ id }) {
      const [{ open }] = useStorageLink('room', { open: new Set() });
      useLayoutEffect(() => void open.add(id), []);
      return open.size;
    }
    const { text } = await mount(wrap([<Member key="a" id="a" />, <Member key="b" id="b" />]));
    expect([text(), [...AppStorage.get('room').open]]).toEqual(['22', ['a', 'b']]);
  });

  test('a function makes the default, once, and its result is not copied', async () => {
    class Vault {
      #code = 7;
      peek = () => this.#code;
    }
    const make = vi.fn(() => new Vault());
    const Opening = () => useStorageLink('vault', make)[0].peek();
    expect([(await mount(wrap(<Opening />))).text(), make.mock.calls.length]).toEqual(['7', 1]);
  });

  test('a key that was deleted while its component was hidden starts from the default again', async () => {
    const List = () => useStorageLink('list', ['first'])[0].join();
    const activity = (mode) =>
      wrap(
        <Activity mode={mode}>
          <List />
        </Activity>,
      );
    const { show, text } = await mount(activity('visible'));
    await change(() => AppStorage.get('list').push('secret'));
    await show(activity('hidden'));
    AppStorage.delete('list');
    await show(activity('visible'));
    expect(text()).toBe('first');
  });

  test('a result may be new each time, and the stored objects in it are followed', async () => {
    const tasks = AppStorage.setAndRef('tasks', [{ title: 'a', done: false }]).get();
    function Open() {
      const { open } = useWatch(() => ({ open: tasks.filter(({ done }) => !done), clear: () => tasks.splice(0) }));
      return open.map(({ title }) => title).join();
    }
    const { text } = await mount(wrap(<Open />));

    await change(() => Object.assign(tasks[0], { title: 'b' }));
    expect(text()).toBe('b');
    await change(() => Object.assign(tasks[0], { done: true }));
    expect(text()).toBe('');
  });

  test('the function of the latest render is the one that is followed, until the unmount', async () => {
    const storage = new LocalStorage({ a: 1, b: 2 });
    const [readA, readB] = ['a', 'b'].map((key) => vi.fn(() => storage.get(key)));
    const { show, text } = await mount(wrap(<Watching read={readA} />));
    await show(wrap(<Watching read={readB} />));
    await change(() => storage.set('b', 3));
    expect(text()).toBe('3');

    await show(null);
    vi.clearAllMocks();
    await change(() => [storage.set('a', 4), storage.set('b', 5)]);
    expect([readA.mock.calls, readB.mock.calls]).toEqual([[], []]);
  });

  test('a write between the render and the subscription is not missed', async () => {
    const list = AppStorage.setAndRef('list', []).get();
    function Filling() {
      useLayoutEffect(() => void list.splice(0, 1, 'late'), []);
      return <Watching read={() => list} />;
    }
    expect((await mount(wrap(<Filling />))).text()).toBe('late');
  });

  test('a hidden Activity lets go of its key, and catches up when it is shown', async () => {
    // After a render in which its store was unchanged, React itself does not look at the store when it is shown.
    const counter = <Counter />;
    const activity = (mode, content = counter) => wrap(<Activity mode={mode}>{content}</Activity>);
    const { show, text } = await mount(activity('visible', <Counter />));
    await show(activity('visible'));
    await show(activity('hidden'));
    await change(() => expect(AppStorage.delete('count')).toBe(true));
    await change(() => AppStorage.setOrCreate('count', 8));
    await show(activity('visible'));
    expect(text()).toBe('8');
    await change(() => AppStorage.set('count', 9));
    expect(text()).toBe('9');
  });
});

test('a key is seen to come and go, also as a default that a render makes', async () => {
  const read = () => AppStorage.get('key');
  const Making = () => AppStorage.setAndRef('key', 'made').get();
  const watching = <Watching key="watching" read={read} />;
  const { show, text } = await mount([watching]);

  act(() => AppStorage.setOrCreate('key', 1));
  expect(text()).toBe('1');
  act(() => void AppStorage.delete('key'));
  expect(text()).toBe('undefined');
  await show([watching, <Making key="making" />]);
  expect(text()).toBe('mademade');
});

test('V2 objects, computed values and makeObserved are followed', async () => {
  @ObservedV2
  class Cart {
    @Trace prices = [1];
    @Computed get total() {
      return this.prices.reduce((sum, price) => sum + price, 0);
    }
  }
  const [cart, user] = [new Cart(), UIUtils.makeObserved({ home: { city: 'Ghent' } })];
  const Both = () => `${useWatch(() => cart.total)} ${useWatch(() => user).home.city}`;
  const { text } = await mount(<Both />);

  await change(() => cart.prices.push(2));
  expect(text()).toBe('3 Ghent');
  await change(() => Object.assign(user.home, { city: 'Lyon' }));
  expect(text()).toBe('3 Lyon');
});

test('only the row whose primitive has changed renders', async () => {
  const tasks = AppStorage.setAndRef('tasks', [{ votes: 0 }, { votes: 0 }]).get();
  const rendered = [];
  const Row = memo(({ at }) => {
    rendered.push(at);
    return String(useWatch(() => tasks[at].votes > 1));
  });
  const { text } = await mount([<Row key="0" at={0} />, <Row key="1" at={1} />]);

  for (let vote = 0; vote < 3; vote++) await change(() => tasks[1].votes++);
  expect([text(), rendered]).toEqual(['falsetrue', [0, 1, 1]]);
});

test('an inline function with a new result each time renders once for each change', async () => {
  const list = AppStorage.setAndRef('list', []).get();
  const rendered = [];
  const Copying = () => void rendered.push(useWatch(() => [...list]));
  await mount(<Copying />);

  for (const item of [1, 2]) await change(() => list.push(item));
  expect(rendered).toEqual([[], [1], [1, 2]]);
});

test('a thousand writes in one run cost one read', async () => {
  const list = AppStorage.setAndRef('list', []).get();
  const read = vi.fn(() => list);
  const Length = () => useWatch(read).length;
  const { text } = await mount(<Length />);
  read.mockClear();

  await change(() => Array.from({ length: 1000 }, (_, index) => list.push({ index })));
  expect([text(), read.mock.calls.length]).toEqual(['1000', 1]);
});

test('a write is on the screen when its event ends, which a text field needs to keep its caret', async () => {
  const user = AppStorage.setAndRef('user', { name: 'a' }).get();
  const { text } = await mount(<Watching read={() => user.name} />);
  act(() => {
    flushSync(() => Object.assign(user, { name: 'b' }));
    expect(text()).toBe('b');
  });
});

test('a transaction shows nothing unless it commits', async () => {
  const shown = new Set();
  let setCount: (next: unknown) => void;
  function Logging() {
    const [count, set] = useStorageLink('count', 0);
    setCount = set;
    shown.add(count);
  }
  await mount(<Logging />);
  const failing = () => {
    flushSync(() => setCount(-1));
    throw new Error('No.');
  };

  await change(() => expect(transaction(failing)).rejects.toThrow('No.'));
  await change(() => transaction(() => setCount((now) => now + 1)));
  expect([...shown]).toEqual([0, 1]);
});

test.each([
  ['a primitive', () => AppStorage.get('box').n, (n) => n],
  ['an object that changes in place', () => AppStorage.get('box'), (box) => box.n],
])('a transition that is interrupted by a write commits one state: %s', async (_, read, numberIn) => {
  vi.stubGlobal('IS_REACT_ACT_ENVIRONMENT', false);
  const box = AppStorage.setAndRef('box', { n: 0 }).get();
  const element = document.createElement('div');
  const seen = [];
  let now = performance.now();
  vi.spyOn(performance, 'now').mockImplementation(() => now);

  function Slow() {
    const n = numberIn(useWatch(read));
    // React yields after a component that took long, and the write comes in that pause.
    now += 10;
    if (seen.push(n) === 1) queueMicrotask(() => box.n++);
    return n;
  }
  const firstCommit = await new Promise((resolve) => {
    function All() {
      useLayoutEffect(() => resolve(element.textContent));
      return [0, 1, 2].map((key) => <Slow key={key} />);
    }
    const root = createRoot(element);
    onTestFinished(() => root.unmount());
    startTransition(() => root.render(<All />));
  });

  expect(seen.slice(0, 3)).toEqual([0, 1, 1]);
  expect(firstCommit).toBe('111');
});

test("a child that its parent is about to remove may throw, and any other's error reaches a boundary", async () => {
  class Boundary extends Component {
    state = { error: undefined };
    static getDerivedStateFromError = (error) => ({ error });
    render = () => this.state.error?.name ?? this.props.children;
  }
  const users = AppStorage.setAndRef('users', { a: { name: 'A' }, b: { name: 'B' } }).get();
  const user = (id) => <Watching key={id} read={() => users[id].name} />;
  const List = () => useWatch(() => Object.keys(users)).map(user);
  const guarded = (content) => mount(<Boundary>{content}</Boundary>, { onCaughtError() {} });
  const [list, alone] = [await guarded(<List />), await guarded(user('a'))];

  await change(() => delete users.a);
  expect([list.text(), alone.text()]).toEqual(['B', 'TypeError']);
});

test('a render that is never committed creates no key, and what it read lets go of it', async () => {
  const box = AppStorage.setAndRef('box', { n: 0 }).get();
  const never = new Promise(() => {});
  function Waiting() {
    useWatch(() => box.n);
    useStorageLink('early', 0);
    return use(never);
  }
  const { show } = await mount(
    <Suspense>
      <Waiting />
    </Suspense>,
  );
  // In development, React keeps the last component that suspended.
  const Next = () => use(never);
  await show(
    <Suspense>
      <Next />
    </Suspense>,
  );

  expect([AppStorage.has('early'), observableOf(box).audience]).toEqual([false, expect.anything()]);
  await expect.poll(() => collectGarbage().then(() => observableOf(box).audience), { timeout: 4000 }).toBeUndefined();
});

test('a server renders stored values and defaults, writes nothing, and its page hydrates', async () => {
  AppStorage.setOrCreate('kept', 3);
  const page = [<Counter key="kept" name="kept" />, <Counter key="new" name="new" start={4} />];
  const element = document.createElement('div');
  vi.stubGlobal('document', undefined);
  element.innerHTML = renderToString(page);
  vi.stubGlobal('document', element.ownerDocument);
  expect([element.textContent, [...AppStorage.keys()]]).toEqual(['34', ['kept']]);

  await change(() => hydrateRoot(element, page));
  await change(() => AppStorage.set('new', 5));
  expect(element.textContent).toBe('35');
});

test.each([
  ['a value in place of a function', () => useWatch(1), 'The argument of useWatch must be a function'],
  ['a key that is no string', () => useStorageLink(1, 0), 'A storage key must be a string'],
  ['a default that cannot be stored', () => useStorageLink('key', 1n), 'cannot hold a bigint'],
])('%s is refused', async (_, Wrong, message) => {
  await expect(mount(<Wrong />)).rejects.toThrow(message);
});
