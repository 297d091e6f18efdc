import { expect } from 'vitest';
import { test } from './support/browser.ts';

test('abilities in two tabs are workers that share AppStorage through one SharedWorker', async ({ browser }) => {
  const writer = await (await browser.tab()).start();
  const reader = await (await browser.tab()).start();

  await writer.run(({ AppStorage }) => AppStorage.setOrCreate('greeting', 'hello'));
  await reader.run(({ synced }) => synced());

  expect(await reader.run(({ AppStorage }) => [AppStorage.get('greeting'), self.constructor.name])).toEqual([
    'hello',
    'DedicatedWorkerGlobalScope',
  ]);
  const { targetInfos } = await (await browser.devtools()).send('Target.getTargets');
  expect(targetInfos.filter(({ type }) => type === 'shared_worker')).toHaveLength(1);
});

test('changes made at once in several workers all survive, and every replica ends up the same', async ({ browser }) => {
  const [tab, otherTab] = [await browser.tab(), await browser.tab()];
  const writers = [await tab.start(), await tab.start(), await otherTab.start(), otherTab];

  const write = async ({ AppStorage, nextTask, synced }, name) => {
    const board = AppStorage.setAndRef('board', { scores: new Map(), log: [], last: '' }).get();
    for (let turn = 1; turn <= 40; turn++) {
      board.scores.set(name, turn);
      board.log.splice(turn % 3, 0, { name, turn });
      board.last = name;
      await nextTask();
    }
    await synced();
  };
  await Promise.all(writers.map((writer, index) => writer.run(write, `writer ${index}`)));

  const read = async ({ AppStorage, synced }) => {
    await synced();
    const { scores, log, last } = AppStorage.get('board');
    return { scores: [...scores], log: log.map(({ name, turn }) => `${name}/${turn}`), last };
  };
  const [first, ...others] = await Promise.all([tab, ...writers].map((context) => context.run(read)));
  expect([first.scores.map(([, turn]) => turn), new Set(first.log).size]).toEqual([[40, 40, 40, 40], 160]);
  expect(others).toEqual(Array(4).fill(first));
});

test('in a minified build, an instance gets its methods when its class is loaded, and loses nothing before', async ({
  browser,
}) => {
  const tab = await browser.tab();
  const [author, courier, reader] = [await tab.start(), await tab.start(), await tab.start()];
  await author.run(async ({ AppStorage, loadModels }) => {
    const { Note, Point } = await loadModels();
    AppStorage.setOrCreate('inbox', [new Note('hello'), new Point()]);
  });

  const wasPlain = await courier.run(({ AppStorage }) => {
    const copy = AppStorage.prop('inbox').get();
    copy[0].title += '!';
    AppStorage.setOrCreate('forwarded', copy);
    return copy[0].shout === undefined;
  });
  const read = await reader.run(async ({ AppStorage, loadModels }) => {
    const [note, point] = AppStorage.get('forwarded');
    const { Note } = await loadModels();
    return [note.shout(), note instanceof Note, point.length, globalThis.notesConstructed];
  });

  expect([wasPlain, read]).toEqual([true, ['HELLO!', true, 5, undefined]]);
});

test("the browser's own objects are refused by key and path, and the store stays as it was", async ({ browser }) => {
  const tab = await browser.tab();

  const { failures, form } = await tab.run(async ({ AppStorage, failureOf }) => {
    const form = AppStorage.setAndRef('form', { fields: {} }).get();
    const strangers = [document.body, new URL(location.href), new MessageChannel().port1, window];
    const attempts = strangers.map((stranger) => failureOf(() => Object.assign(form.fields, { name: { stranger } })));
    return { failures: await Promise.all(attempts), form: JSON.stringify(form) };
  });

  const refusal = { code: 140115, message: expect.stringContaining('AppStorage["form"].fields.name.stranger') };
  expect([failures, form]).toEqual([Array(4).fill(refusal), '{"fields":{}}']);
});

test("a stored Set has the browser's newer methods", async ({ browser }) => {
  const tab = await browser.tab();

  const results = await tab.run(({ AppStorage }) => {
    const { odd, small } = AppStorage.setAndRef('sets', { odd: new Set([1, 3]), small: new Set([1, 2]) }).get();
    return [[...odd.union(small)], [...new Set([3, 4]).intersection(odd)], odd.values().map(String).toArray()];
  });

  expect(results).toEqual([[1, 3, 2], [3], ['1', '3']]);
});

test('a subscription ends with its ability or its tab', async ({ browser }) => {
  const [tab, otherTab] = [await browser.tab(), await browser.tab()];
  const subscribers = { terminated: await tab.start(), killed: await tab.start(), closed: await otherTab.start() };
  for (const [key, ability] of Object.entries(subscribers)) {
    await ability.run(({ AppStorage }, key) => void AppStorage.setAndLink(key, 1), key);
  }
  const remove = (key) => tab.run(({ AppStorage, synced }, key) => synced().then(() => AppStorage.delete(key)), key);
  expect([await remove('terminated'), await remove('killed'), await remove('closed')]).toEqual([false, false, false]);

  await subscribers.terminated.terminate();
  expect(await remove('terminated')).toBe(true);
  await Promise.all([subscribers.killed.kill(), otherTab.page.close()]);
  await expect.poll(() => remove('killed')).toBe(true);
  await expect.poll(() => remove('closed')).toBe(true);
});

test('apps with different bundle names share nothing', async ({ browser }) => {
  const [ours, theirs] = [await browser.tab(), await browser.open()];
  await ours.run(({ PersistentStorage, saved }) => saved(PersistentStorage.persistProp('key', 'ours')));

  const value = await theirs.run(async ({ AppStorage, PersistentStorage, start }) => {
    await start({ bundleName: 'dev.arkstage.other' });
    PersistentStorage.persistProp('key', 'theirs');
    return AppStorage.get('key');
  });

  expect(value).toBe('theirs');
});
