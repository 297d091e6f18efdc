import { AppStorage, LocalStorage, ObservedV2, Trace, transaction } from 'arkstage';
import { useStorageLink, useWatch } from 'arkstage/vue';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { computed, createApp, createSSRApp, effectScope, nextTick, reactive, ref, watch, watchEffect } from 'vue';
import { renderToString } from 'vue/server-renderer';
import { endOfTask } from '../support/contexts.ts';
import { appWith } from '../support/steered-app.ts';

beforeEach(() => void vi.spyOn(console, 'warn'));
afterEach(() => expect(console.warn).not.toHaveBeenCalled());

function mount(template: string, setup) {
  const element = document.createElement('div');
  const app = createApp({ template, setup });
  app.mount(element);
  return { app, element, text: () => nextTick(() => element.textContent) };
}

test('a link creates its key, writes it, follows it, and holds it until the unmount', async () => {
  const { app, element, text } = mount('<button @click="count++; count++">{{ count }}</button>', () => ({
    count: useStorageLink('count', 5),
  }));
  expect([await text(), AppStorage.get('count'), AppStorage.delete('count')]).toEqual(['5', 5, false]);

  element.querySelector('button').click();
  expect([AppStorage.get('count'), await text()]).toEqual([7, '7']);
  AppStorage.set('count', 9);
  expect(await text()).toBe('9');

  app.unmount();
  expect(AppStorage.delete('count')).toBe(true);
});

test.each([3, null, undefined])('its default does not replace %s', (value) => {
  AppStorage.setOrCreate('count', value);
  expect(useStorageLink('count', 5).value).toBe(value);
});

test('v-model binds a field at any depth', async () => {
  const { element, text } = mount('<input v-model="user.home.city">{{ user.home.city }}', () => ({
    user: useStorageLink('user', { home: { city: 'Ghent' } }),
  }));
  const [input, { home }] = [element.querySelector('input'), AppStorage.get('user')];

  input.value = 'Lyon';
  input.dispatchEvent(new Event('input'));
  expect([home.city, await text()]).toEqual(['Lyon', 'Lyon']);
  home.city = 'Porto';
  expect([await text(), input.value]).toEqual(['Porto', 'Porto']);
});

test('the key may be a ref, and each key gets its own copy of the default', () => {
  const key = ref('a');
  const draft = useStorageLink(key, { lines: [] });
  draft.value.lines.push('first');
  key.value = 'b';

  expect([draft.value, AppStorage.get('a')]).toEqual([{ lines: [] }, { lines: ['first'] }]);
  expect([AppStorage.delete('a'), AppStorage.delete('b')]).toEqual([true, false]);
});

test("Vue's proxy of a stored object is stored as that object", () => {
  const first = AppStorage.setAndRef('first', { n: 1 }).get();
  useStorageLink('second', { n: 2 }).value = reactive(first);
  expect(AppStorage.get('second')).toBe(first);
});

test("a watched result is never stale, whether the store or Vue's state has changed", () => {
  const [storage, key] = [new LocalStorage({ a: 1 }), ref('a')];
  const value = useWatch(() => storage.get(key.value));
  const shown = computed(() => `${value.value}`);
  const steps = [
    [() => {}, '1'],
    [() => storage.set('a', 2), '2'],
    [() => Object.assign(key, { value: 'b' }), 'undefined'],
    [() => storage.setOrCreate('b', 3), '3'],
    [() => storage.delete('b'), 'undefined'],
    [() => storage.setOrCreate('b', 4), '4'],
    [() => storage.clear(), 'undefined'],
  ] as const;
  for (const [write, expected] of steps) {
    write();
    expect(shown.value).toBe(expected);
  }
});

test('the stored objects in a new result are followed, and so are V2 objects', async () => {
  @ObservedV2
  class Filter {
    @Trace done = false;
  }
  const [tasks, filter] = [AppStorage.setAndRef('tasks', [{ title: 'a', done: false }]).get(), new Filter()];
  const { text } = mount('<p v-for="task in shown">{{ task.title }}</p>', () => ({
    shown: useWatch(() => tasks.filter(({ done }) => done === filter.done)),
  }));

  tasks[0].title = 'b';
  expect(await text()).toBe('b');
  filter.done = true;
  expect(await text()).toBe('');
});

test('the same primitive renders nothing, and a thousand writes cost one read', async () => {
  const list = AppStorage.setAndRef('list', [0]).get();
  const [read, rendered] = [vi.fn(() => list.length > 0), vi.fn()];
  const { text } = mount('{{ hasAny }}{{ rendered() }}', () => ({ hasAny: useWatch(read), rendered }));

  for (let index = 0; index < 1000; index++) list.push(index);
  expect([await text(), read.mock.calls.length, rendered.mock.calls.length]).toEqual(['true', 2, 1]);
});

test('even a synchronous watcher sees a transaction whole, and only if it commits', async () => {
  const [from, to] = [useStorageLink('from', 10), useStorageLink('to', 0)];
  const seen = [];
  watch([from, to], (now) => seen.push(now.join()), { flush: 'sync' });
  const move = () => {
    from.value -= 2;
    from.value -= 2;
    to.value += 4;
  };
  const failing = () => {
    move();
    throw new Error('No.');
  };

  await expect(transaction(failing)).rejects.toThrow('No.');
  await transaction(move);
  expect([...new Set(seen)]).toEqual(['6,4']);
});

test('a computed value that is first read in a transaction keeps nothing that was taken back', async () => {
  const count = useStorageLink('count', 1);
  const double = computed(() => count.value * 2);
  const failing = () => {
    count.value = 2;
    throw new Error(`${double.value}`);
  };

  await expect(transaction(failing)).rejects.toThrow('4');
  expect(double.value).toBe(2);
  count.value = 3;
  expect(double.value).toBe(6);
});

test('transactions on refs in two contexts lose no update', async () => {
  const [app, a, b] = await appWith(2);
  const counts = [a, b].map((context) => context.run(() => useStorageLink('count', 0)));
  expect([a, b].map((context, at) => context.run(() => counts[at].value))).toEqual([0, 0]);
  await app.settle();

  for (const [at, context] of [a, b].entries()) context.run(() => transaction(() => counts[at].value++));
  await app.settle();
  expect([a, b].map((context, at) => context.run(() => counts[at].value))).toEqual([2, 2]);
});

test('an error is thrown at each read, until the state is mended', () => {
  const name = useWatch(() => AppStorage.get('user').name);
  for (let read = 0; read < 2; read++) expect(() => name.value).toThrow("reading 'name'");
  AppStorage.setOrCreate('user', { name: 'A' });
  expect(name.value).toBe('A');
});

test('once its scope has ended a ref follows nothing, but still reads what is stored', async () => {
  const scope = effectScope();
  const count = scope.run(() => useStorageLink('count', 1));
  const onChange = vi.fn();
  watch(count, onChange, { flush: 'sync' });
  scope.stop();

  AppStorage.set('count', 50);
  count.value++;
  await endOfTask();
  expect([AppStorage.get('count'), onChange.mock.calls]).toEqual([51, []]);
  expect([AppStorage.delete('count'), count.value, AppStorage.has('count')]).toEqual([true, 1, false]);
});

test('an effect that corrects what it has read goes on doing so', async () => {
  const count = useStorageLink('count', 0);
  watchEffect(() => {
    if (count.value > 10) count.value = 10;
  });
  for (const value of [20, 30]) {
    AppStorage.set('count', value);
    await nextTick();
    expect(AppStorage.get('count')).toBe(10);
  }
});

test("Vue's proxies in a written value stand for the stored objects, or for copies of Vue's state", async () => {
  const [app, a, b] = await appWith(2);
  const form = reactive({ title: 'new', tags: new Set(['x']) });
  const board = a.run(() => useStorageLink('board', { todo: [{ n: 1 }], done: [] }));
  a.run(() => board.value.done.push(ref(board.value.todo[0]).value, form, { ...form }));
  await app.settle();
  a.run(() => board.value.todo[0].n++);
  form.title = 'typing';
  form.tags.add('y');
  await app.settle();

  const asWritten = { title: 'new', tags: new Set(['x']) };
  for (const context of [a, b]) {
    expect(context.run(() => AppStorage.get('board').done)).toEqual([{ n: 2 }, asWritten, asWritten]);
  }
});

test("a stored object is followed through Vue's proxy of it", () => {
  const task = AppStorage.setAndRef('task', { tags: new Set() }).get();
  const selected = ref(task);
  const watched = useWatch(() => selected.value);
  const onChange = vi.fn();
  watchEffect(() => onChange(watched.value), { flush: 'sync' });
  task.tags.add('x');
  expect(onChange).toHaveBeenCalledTimes(2);
});

test('what one request assigns on a server is its own', async () => {
  const render = (user?: string) => {
    const setup = () => {
      const name = useStorageLink('name', 'nobody');
      if (user) name.value = user;
      return { name };
    };
    return renderToString(createSSRApp({ template: '{{ name }}', setup }));
  };
  expect([await render('first'), await render()]).toEqual(['first', 'nobody']);
});

test('a server renders stored values and defaults, writes and holds nothing, and its page hydrates', async () => {
  AppStorage.setOrCreate('kept', 3);
  const page = {
    template: '<p>{{ kept }}{{ added }}</p>',
    setup: () => ({ kept: useStorageLink('kept', 0), added: useStorageLink('added', 4) }),
  };
  const element = document.createElement('div');
  element.innerHTML = await renderToString(createSSRApp(page));
  expect([element.textContent, AppStorage.has('added'), AppStorage.delete('kept')]).toEqual(['34', false, true]);

  AppStorage.setOrCreate('kept', 3);
  createSSRApp(page).mount(element);
  AppStorage.set('added', 5);
  await nextTick();
  expect(element.textContent).toBe('35');
});

test('a value in place of a function is refused', () => {
  expect(() => useWatch(1)).toThrow('The argument of useWatch must be a function');
});
