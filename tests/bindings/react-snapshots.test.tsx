import { AppStorage, onError, snapshot, UIUtils } from 'arkstage';
import { useSnapshot, useStorageLink, useWatch } from 'arkstage/react';
import { act, memo, StrictMode, Suspense, use, useLayoutEffect } from 'react';
import { expect, test, vi } from 'vitest';
import { countReads, rowsOf } from '../support/deep-reads.ts';
import { change, expectReactToBeQuiet, mount } from '../support/react.ts';
import { Box } from '../support/v2-classes.ts';

expectReactToBeQuiet();

const storedRows = (count) => AppStorage.setAndRef('rows', rowsOf(count)).get();

test('one edit among 20,000 rows renders one row', { timeout: 60_000 }, async () => {
  const rows = storedRows(20_000);
  const rendered = [];
  const Row = memo(({ row }) => {
    rendered.push(row.id);
    return row.tags[0];
  });
  const List = () => useSnapshot(() => rows).map((row) => <Row key={row.id} row={row} />);
  const { text } = await mount(<List />);
  expect(rendered.splice(0)).toHaveLength(20_000);

  await change(() => rows[777].tags.push('new'));
  expect([text(), rendered]).toEqual(['new', [777]]);
});

test.each([
  ['a stored object', (rows) => rows],
  ['a new array', (rows) => rows.filter(({ id }) => id > 0)],
  ['new objects inside new ones', (rows) => ({ list: rows.map(({ id, tags }) => ({ id, tags })), ids: new Set([1]) })],
])('an inline function gives the same result until something changes: %s', async (_, select) => {
  const rows = storedRows(3);
  const results = new Set();
  const Reading = () => void results.add(useSnapshot(() => select(rows)));
  const page = () => (
    <StrictMode>
      <Reading />
    </StrictMode>
  );
  const { show } = await mount(page());
  await show(page());
  expect(results.size).toBe(1);

  await change(() => rows[1].tags.push('a'));
  await show(page());
  expect([results.size, [...results][1]]).toEqual([2, snapshot(select(rows))]);
});

test('a change that leaves the result equal renders nothing, and later ones are still heard', async () => {
  const rows = storedRows(3);
  const rendered = [];
  const Tagged = () => void rendered.push(useSnapshot(() => rows.filter(({ tags }) => tags.length > 1)).length);
  await mount(<Tagged />);
  for (const tag of 'ab') await change(() => rows[0].tags.push(tag));
  expect(rendered).toEqual([0, 1]);
});

test('a thousand writes in one run cost two snapshots, and one write costs one', async () => {
  const rows = storedRows(0);
  const read = vi.fn(() => rows);
  const Length = () => useSnapshot(read).length;
  const { text } = await mount(<Length />);
  read.mockClear();
  await change(() => rowsOf(1000).map((row) => rows.push(row)));
  expect([text(), read.mock.calls.length]).toEqual(['1000', 2]);
  await change(() => rows.pop());
  expect([text(), read.mock.calls.length]).toEqual(['999', 3]);
});

test.each([
  ['a stored object', () => AppStorage.setAndRef('doc', {}).get()],
  ['makeObserved', () => UIUtils.makeObserved({})],
  ['a V2 instance', () => new Box(undefined)],
])('a new array of %s may be filled without its proxy, in the run that assigns it', async (_, make) => {
  const doc = make();
  const Tags = () => useSnapshot(() => doc).value?.join();
  const { text } = await mount(<Tags />);
  await change(() => {
    const tags = [];
    doc.value = tags;
    tags.push('a');
  });
  expect([text(), snapshot(doc).value]).toEqual(['a', ['a']]);
});

test('useSnapshot refuses a value in place of a function', async () => {
  const Wrong = () => useSnapshot([]);
  await expect(mount(<Wrong />)).rejects.toThrow('The argument of useSnapshot must be a function');
});

test('useWatch with an inline function looks again only at what has changed', async () => {
  const rows = storedRows(1000);
  const Tags = () => useWatch(() => rows)[7].tags.join();
  const { root, text } = await mount(<Tags />);
  expect(countReads(() => act(() => root.render(<Tags />)))).toBe(0);
  expect(countReads(() => act(() => void rows[7].tags.push('a')))).toBe(3);
  expect(text()).toBe('a');
});

test('a snapshot is up to date after useWatch has looked at the change first', async () => {
  const rows = storedRows(1);
  const Length = () => useWatch(() => rows).length;
  await mount(<Length />);
  snapshot(rows);
  await change(() => rows[0].tags.push('a'));
  expect(snapshot(rows)[0].tags).toEqual(['a']);
});

test("a link renders once, and its key exists for its children's first effects", async () => {
  const seen = [];
  function Child() {
    useLayoutEffect(() => void seen.push(AppStorage.has('list')), []);
  }
  function Parent() {
    seen.push(useStorageLink('list', [])[0].length, AppStorage.has('list'));
    return <Child />;
  }
  await mount(<Parent />);
  expect(seen).toEqual([0, false, true]);
});

test("a suspended link's default does not become the value", async () => {
  const never = new Promise(() => {});
  const Waiting = () => use(useStorageLink('n', 1) && never);
  const Shown = () => useStorageLink('n', 2)[0];
  await mount(
    <Suspense>
      <Waiting />
    </Suspense>,
  );
  expect((await mount(<Shown />)).text()).toBe('2');
});

test('a key that is written between the render and the commit wins, and a write to the default is reported', async () => {
  const codes = [];
  onError(({ code }) => codes.push(code));
  function List() {
    const [list] = useStorageLink('list', []);
    useLayoutEffect(() => void list.push('late'), []);
    return list.join();
  }
  const Writing = () => void (AppStorage.has('list') || AppStorage.setOrCreate('list', ['theirs']));
  const { text } = await mount([<List key="list" />, <Writing key="writing" />]);
  expect([text(), codes]).toEqual(['theirs', [9900008]]);
});
