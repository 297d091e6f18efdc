import { expect } from 'vitest';
import { closedGate } from '../../browser/support/gate.ts';
import { SETUPS, test, testInEverySetup } from '../support/test.ts';
import { contend } from '../support/tickets.ts';

testInEverySetup('values keep their classes, types and identity in every context', async ({ app }) => {
  const [tab, otherTab] = [await app.tab(), await app.tab()];
  const [author, reader] = [await tab.start(), await otherTab.start()];
  await author.run(async ({ AppStorage, loadModels, synced }) => {
    const { Note, Point } = await loadModels();
    const note = new Note('hello');
    const box = {
      note,
      places: new Map([[note, new Point()]]),
      tags: new Set(['a', -0, Number.NaN, 2n ** 70n]),
      at: new Date(7),
      samples: new Float32Array([0.5, -2]),
      blob: new Blob(['text'], { type: 'text/plain' }),
    };
    AppStorage.setOrCreate('box', Object.assign(box, { self: box }));
    await synced();
  });

  const look = async ({ AppStorage, kept, loadModels, synced }) => {
    await Promise.all([loadModels(), synced()]);
    const box = AppStorage.get('box');
    kept.note ??= box.note;
    return {
      classes: [kept.note.shout(), box.places.get(kept.note).length],
      builtIns: [[...box.tags].map(String), box.at.getTime(), box.samples.constructor.name, [...box.samples]],
      blob: [box.blob.type, await box.blob.text()],
      identity: [box.self === box, box.note === kept.note],
    };
  };
  const expectEverywhere = async (title: string, time: number) => {
    for (const context of [tab, otherTab, reader, author]) {
      expect(await context.run(look)).toEqual({
        classes: [title, 5],
        builtIns: [['a', '0', 'NaN', '1180591620717411303424'], time, 'Float32Array', [0.5, -2]],
        blob: ['text/plain', 'text'],
        identity: [true, true],
      });
    }
  };
  await expectEverywhere('HELLO', 7);

  await reader.run(({ AppStorage, kept, synced }) => {
    kept.note.title = 'changed';
    AppStorage.get('box').at.setTime(8);
    return synced();
  });
  await expectEverywhere('CHANGED', 8);
});

testInEverySetup('transactions that contend from two tabs count exactly', async ({ app }) => {
  const [tab, otherTab] = [await app.tab(), await app.tab()];
  const load = contend([await tab.start(), await tab.start(), await otherTab.start(), otherTab]);

  for (let round = 0; round < 5; round++) await load.progress();

  await load.finish(tab);
});

test('changes that were made in ignorance of each other all survive', async ({ app }) => {
  const [tab, otherTab] = [await app.tab(), await app.tab()];
  const writers = [await tab.start(), await otherTab.start(), await otherTab.start()];
  const gate = await closedGate();

  const sign = ({ AppStorage, synced, waitAtGate }, [name, url]) => {
    const sheet = AppStorage.setAndRef('sheet', { fields: {}, map: new Map(), set: new Set(), list: [] }).get();
    sheet.fields[name] = true;
    sheet.map.set(name, true);
    sheet.set.add(name);
    sheet.list.push(name);
    waitAtGate(url);
    return synced();
  };
  const signing = Promise.all(writers.map((writer, index) => writer.run(sign, ['abc'[index], gate.url])));
  await gate.reached(writers.length);
  gate.open();
  await signing;

  const names = async ({ AppStorage, synced }) => {
    await synced();
    const { fields, map, set, list } = AppStorage.get('sheet');
    return [Object.keys(fields), [...map.keys()], [...set], [...list]];
  };
  const seen = await Promise.all([tab, otherTab, ...writers].map((context) => context.run(names)));
  expect(seen[0].map((each) => each.toSorted())).toEqual(Array(4).fill(['a', 'b', 'c']));
  expect(seen).toEqual(Array(5).fill(seen[0]));
});

testInEverySetup('a call and its answer never overtake the writes made before them', async ({ app }) => {
  // The first tab has the hub, if any tab has.
  await app.tab();
  const tab = await app.tab();
  const { id } = await tab.start();

  const echoes = await tab.run(async ({ AppStorage, handle }, id) => {
    const echo = ({ AppStorage }) => void AppStorage.setOrCreate('effect', AppStorage.get('cause'));
    const echoes = [];
    while (echoes.length < 50) {
      AppStorage.setOrCreate('cause', echoes.length);
      await handle(id).remote.run(String(echo));
      echoes.push(AppStorage.get('effect'));
    }
    return echoes;
  }, id);

  expect(echoes).toEqual([...Array(50).keys()]);
});

test('V2 monitors and computed values follow a change from another tab', async ({ app }) => {
  const [buyer, cashier] = [await (await app.tab()).start(), await (await app.tab()).start()];
  for (const ability of [buyer, cashier]) {
    await ability.run(async ({ AppStorageV2, kept, loadV2Models, synced }) => {
      const { Basket } = await loadV2Models();
      kept.basket = AppStorageV2.connect(Basket, () => new Basket());
      await synced();
    });
  }

  await buyer.run(({ kept }) => kept.basket.add('tea', 4));

  const heard = () => cashier.run(async ({ loadV2Models }) => (await loadV2Models()).heard);
  await expect.poll(heard).toEqual(['total: 0 to 4']);
});

testInEverySetup('a killed ability and a closed tab release their subscriptions', async ({ app }) => {
  const [tab, otherTab] = [await app.tab(), await app.tab()];
  const [killed, closed] = [await tab.start(), await otherTab.start()];
  const subscribe = ({ AppStorage, synced }, key) => synced(AppStorage.setAndLink(key, 1));
  await Promise.all([killed.run(subscribe, 'killed'), closed.run(subscribe, 'closed')]);
  const remove = async ({ AppStorage, synced }) => {
    await synced();
    return ['killed', 'closed'].filter((key) => AppStorage.has(key) && !AppStorage.delete(key));
  };
  expect(await tab.run(remove)).toEqual(['killed', 'closed']);

  await killed.kill();
  await expect.poll(() => tab.run(remove)).toEqual(['closed']);
  await otherTab.close();
  await expect.poll(() => tab.run(remove)).toEqual([]);
});

// The page takes a killed ability's lock away just as the browser frees it, and the order of the two varies.
test('every one of many killed abilities releases its subscription', async ({ app }) => {
  app.setup = SETUPS.find(({ mode }) => mode === 'elected-worker');
  const tab = await app.tab();
  for (let count = 0; count < 12; count++) {
    const ability = await tab.start();
    await ability.run(({ AppStorage, synced }) => synced(AppStorage.setAndLink('key', 1)));
    await ability.kill();
    await expect.poll(() => tab.run(({ AppStorage }) => AppStorage.delete('key'))).toBe(true);
  }
});
