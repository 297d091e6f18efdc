import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DataOperationType } from '../../src/ui/enums.ts';
import { OVERLAY } from '../../src/ui/protocol.ts';
import { catchWarnings } from '../support/warnings.ts';
import { open, pageV1, pageV2 } from './support/open.ts';

const ROW = `@Component struct Line { text = ''
  aboutToAppear() { log('+' + this.text) } aboutToDisappear() { log('-' + this.text) } build() { Text(this.text) } }`;

async function listPage(page, decorator: string, first: string, loop: string, above = ROW) {
  const window = await open(
    `${above} \n export let page \n ${page(`${decorator} items: Item[] = ${first}; aboutToAppear() { page = this }`, loop)}`,
  );
  window.takeLog();
  const show = async (items) => {
    window.module.page.items = items;
    await window.frame();
    return window.texts();
  };
  return [window, show] as const;
}

describe('ForEach', () => {
  test('by default an item is known by its index and its contents', async () => {
    const [window, show] = await listPage(
      pageV1,
      '@State',
      "['a', 'b', 'c']",
      'ForEach(this.items, (item: string) => Line({ text: item }))',
    );
    expect(await show(['a', 'c'])).toEqual(['a', 'c']);
    expect(window.takeLog()).toEqual(['-b', '-c', '+c']);
  });

  test('a known key moves its row, which goes on showing the old item', async () => {
    const loop = 'ForEach(this.items, (item: Item) => { Line({ text: item.text }) }, (item: Item) => item.id)';
    const [window, show] = await listPage(pageV1, '@State', "[{ id: 1, text: 'a' }, { id: 2, text: 'b' }]", loop);
    expect(
      await show([
        { id: 3, text: 'c' },
        { id: 2, text: 'new' },
        { id: 1, text: 'a' },
      ]),
    ).toEqual(['c', 'b', 'a']);
    expect(window.takeLog()).toEqual(['+c']);
  });

  test('the index joins the key if the items use it and the key function does not', async () => {
    const loop =
      'ForEach(this.items, (item: string, index?: number) => { Text(`${index}${item}`) }, (item: string) => item)';
    const [, show] = await listPage(pageV1, '@State', "['a', 'b']", loop);
    expect(await show(['b', 'a'])).toEqual(['0b', '1a']);
  });

  test('of items with one key only the first is built, with a warning', async () => {
    const warn = catchWarnings();
    const [window] = await listPage(
      pageV1,
      '@State',
      "['a', 'b', 'a']",
      'ForEach(this.items, (x: string) => Text(x), (x: string) => x)',
    );
    expect(window.texts()).toEqual(['a', 'b']);
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('key "a"'));
  });

  test('nothing shows nothing, and a wrong source or an item with no key keeps the rows and says why', async () => {
    const [window, show] = await listPage(pageV1, '@State', "['a']", 'ForEach(this.items, (x: string) => Text(x))');
    expect(await show(new Set('b'))).toEqual(['a']);
    expect(await show([1n])).toEqual(['a']);
    expect(window.takeFailures()).toEqual([
      expect.stringContaining('must be an array'),
      expect.stringContaining('Give the loop a key function'),
    ]);
    expect(await show(undefined)).toEqual([]);
  });

  test('nested loops and conditions always list their nodes in order', async () => {
    const loop = `Text('start')
      ForEach(this.items, (n: number) => {
        if (n % 3) { ForEach(this.items.filter((m) => m < n), (m: number) => { Text(\`\${n}>\${m}\`) }, (m: number) => \`\${m}\`) }
        Line({ text: \`\${n}\` })
      }, (n: number) => \`\${n}\`)
      Text('end')`;
    const [window, show] = await listPage(pageV1, '@State', '[]', loop);
    for (const items of fc.sample(fc.uniqueArray(fc.nat(9)), { seed: 5, numRuns: 60 })) {
      const rows = items.flatMap((n) => [...items.filter((m) => n % 3 && m < n).map((m) => `${n}>${m}`), `${n}`]);
      expect(await show(items)).toEqual(['start', ...rows, 'end']);
      expect(window.nodes.size).toBe(window.shown().length + window.shown(window.nodes.get(OVERLAY)).length);
    }
  });
});

describe('Repeat', () => {
  test('a kept row updates in place', async () => {
    const loop = `Repeat<Item>(this.items)
      .each((each: RepeatItem<Item>) => { Text(\`\${each.index}\${each.item.text}\`).onAppear(() => log('built')) })
      .key((item: Item) => item.id)`;
    const [window, show] = await listPage(pageV2, '@Local', "[{ id: 1, text: 'a' }, { id: 2, text: 'b' }]", loop);
    expect(
      await show([
        { id: 2, text: 'new' },
        { id: 1, text: 'a' },
      ]),
    ).toEqual(['0new', '1a']);
    expect(window.takeLog()).toEqual([]);
  });

  test('it follows changes within the array, and shows equal items', async () => {
    const [window] = await listPage(
      pageV2,
      '@Local',
      "['a', 'a']",
      'Repeat(this.items).each((each) => Text(each.item))',
    );
    window.module.page.items[1] = 'b';
    window.module.page.items.push('a');
    await window.frame();
    expect(window.texts()).toEqual(['a', 'b', 'a']);
  });

  test('with virtualScroll, templateId picks a template and totalCount limits the rows', async () => {
    const loop = `Repeat(this.items).each((each) => { Text(\`plain \${each.item}\`) }).virtualScroll({ totalCount: 3 })
      .key((_, index: number) => \`\${index}\`).templateId((n: number) => n % 2 ? 'odd' : 'none')
      .template('odd', (each) => { Text(\`odd \${each.item}\`) }, { cachedCount: 1 })`;
    const [window, show] = await listPage(pageV2, '@Local', '[1, 2, 3, 4]', loop);
    expect(window.texts()).toEqual(['odd 1', 'plain 2', 'odd 3']);
    expect(await show([2, 3])).toEqual(['plain 2', 'odd 3']);
  });

  test('in a Column, an endless loop loads a batch at a time, as its end comes near', async () => {
    const loop = `Repeat(this.items).each((each) => Text(each.item))
      .virtualScroll({ onTotalCount: () => this.items.length + 1, onLazyLoading: (index: number) => { this.items[index] = \`\${index}\` } })`;
    const [window] = await listPage(pageV2, '@Local', '[]', loop);
    expect(window.texts()).toHaveLength(200);
    window.send('More', 'onNear');
    await window.frame();
    expect(window.texts()).toEqual(Array.from({ length: 400 }, (_, index) => `${index}`));
  });
});

describe('LazyForEach', () => {
  const indexes = Array.from({ length: 12 }, (_, index) => index);
  const batches = fc.tuple(
    fc.array(fc.constantFrom('add', 'delete', 'change', 'move', 'exchange'), { maxLength: 4 }),
    fc.shuffledSubarray(indexes, { minLength: 12 }),
    fc.constantFrom(false, false, true),
  );

  async function lazyPage(items: string, key = ', (item: string) => item') {
    const window = await open(`${ROW}
      export const source = { items: ${items}, listener: undefined,
        totalCount() { return this.items.length }, getData(index: number) { return this.items[index] },
        registerDataChangeListener(listener: DataChangeListener) { this.listener = listener },
        unregisterDataChangeListener() { this.listener = undefined } }
      ${pageV1('', `List() { LazyForEach(source, (item: string) => { Line({ text: item }) }${key}) }`)}`);
    window.send('Spacer', 'onRange', { build: [0, 500], show: [0, 500], wraps: false, shift: 0 });
    await window.frame();
    window.takeLog();
    return [window, window.module.source] as const;
  }

  test('it changes only where its listener has been told', async () => {
    const [window, source] = await lazyPage("['a', 'b', 'c']");
    source.items = ['x', 'y', 'c'];
    await window.frame();
    expect(window.texts()).toEqual(['a', 'b', 'c']);
    source.listener.onDataChange(1);
    await window.frame();
    expect(window.texts()).toEqual(['a', 'y', 'c']);
    source.listener.onDataReloaded();
    await window.frame();
    expect(window.texts()).toEqual(['x', 'y', 'c']);
    expect(window.takeLog()).toEqual(['-b', '+y', '-a', '+x']);
  });

  test.each([undefined, ''])(
    'any run of additions, deletions and moves builds only the new rows (key: %j)',
    async (key) => {
      const [window, source] = await lazyPage("['a', 'b']", key);
      const step = fc.tuple(fc.constantFrom('add', 'add', 'delete', 'move'), fc.nat(), fc.nat());
      let made = 0;
      for (const steps of fc.sample(fc.array(step, { maxLength: 4 }), { seed: 7, numRuns: 80 })) {
        const { items, listener } = source;
        const before = [...items];
        for (const [what, a, b] of steps) {
          const [at, from, to] = [a % (items.length + 1), a % items.length, b % items.length];
          if (what === 'add') listener.onDataAdd(at, items.splice(at, 0, `n${made++}`));
          else if (items.length && what === 'delete') listener.onDataDelete(from, items.splice(from, 1));
          else if (items.length) listener.onDataMove(from, to, items.splice(to, 0, ...items.splice(from, 1)));
        }
        await window.frame();
        expect(window.texts()).toEqual(items);
        const changes = [
          ...items.filter((x) => !before.includes(x)).map((x) => `+${x}`),
          ...before.filter((x) => !items.includes(x)).map((x) => `-${x}`),
        ];
        expect(window.takeLog().sort()).toEqual(changes.sort());
      }
    },
  );

  test('any batch builds only the new rows, and one with wrong indexes still shows the right items', async () => {
    const [window, source] = await lazyPage("['a', 'b', 'c', 'd', 'e', 'f']", '');
    const { ADD, DELETE, CHANGE, MOVE, EXCHANGE } = DataOperationType;
    let made = 0;
    for (const [kinds, order, isWrong] of fc.sample(batches, { seed: 11, numRuns: 150 })) {
      const before = [...source.items];
      const free = order.filter((index) => index < before.length);
      // Each old item has a cell, with room before it for what is added, and on both sides for what is moved there.
      const cells = before.map((item) => ({ added: [], early: [], item: [item], late: [] }));
      const operations = kinds.flatMap((type) => {
        const [index, other] = free.splice(0, type === MOVE || type === EXCHANGE ? 2 : 1);
        if (other === undefined && (index === undefined || type === MOVE || type === EXCHANGE)) return [];
        if ((type === ADD && before.length > 9) || (type === DELETE && before.length < 5)) return [];
        if (type === ADD) cells[index].added = [`n${made++}`, `n${made++}`];
        if (type === DELETE || type === CHANGE) cells[index].item = type === DELETE ? [] : [`n${made++}`];
        if (type === MOVE) cells[other][other > index ? 'late' : 'early'] = cells[index].item.splice(0);
        if (type === EXCHANGE) [cells[index].item, cells[other].item] = [cells[other].item, cells[index].item];
        const pair = type === MOVE ? { from: index, to: other } : { start: index, end: other };
        return { type, index: other === undefined ? index + Number(isWrong) : pair, count: type === ADD ? 2 : 1 };
      });
      source.items = cells.flatMap((cell) => Object.values(cell).flat());
      source.listener.onDatasetChange(operations);
      await window.frame();
      expect(window.texts()).toEqual(source.items);
      const built = window.takeLog().filter((entry) => entry.startsWith('+'));
      if (!isWrong) expect(built).toEqual(source.items.filter((x) => !before.includes(x)).map((x) => `+${x}`));
    }
  });

  test('a batch can reload, or give a row a new key, and refuses what is no operation', async () => {
    const [window, source] = await lazyPage("['a', 'b']", ', (_, index: number) => index');
    source.items = ['x', 'y'];
    source.listener.onDatasetChange([
      { type: 'change', index: 0 },
      { type: 'change', index: 1, key: 'new' },
    ]);
    await window.frame();
    expect(window.texts()).toEqual(['a', 'y']);
    source.items = ['x', 'y', 'z'];
    source.listener.onDatasetChange([{ type: 'delete', index: 0 }, { type: 'reload' }]);
    await window.frame();
    expect(window.texts()).toEqual(['a', 'y', 'z']);
    expect(() => source.listener.onDatasetChange([{ type: 'insert' }])).toThrow(/must be a DataOperationType/);
  });

  test('a request that crosses an insertion still means the rows that the window saw', async () => {
    const [window, source] = await lazyPage('Array.from({ length: 1000 }, (_, index) => `${index}`)');
    const ask = async (start) => {
      window.send('Spacer', 'onRange', { build: [start, start + 3], show: [start, start + 3], wraps: false, shift: 0 });
      await window.frame();
    };
    await ask(700);
    expect(window.texts()).toEqual(['700', '701', '702']);
    source.listener.onDataAdd(5, source.items.splice(5, 0, 'new'));
    await ask(701);
    expect(window.texts()).toEqual(['701', '702', '703']);
  });

  test('it stops listening when it ends', async () => {
    const [window, source] = await lazyPage("['a']");
    await window.ability.destroy();
    expect(source.listener).toBeUndefined();
  });
});
