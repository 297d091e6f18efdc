import { expect } from 'vitest';
import { test } from './support/browser.ts';
import { closedGate } from './support/gate.ts';

test('a V2 instance has its methods, computed values and monitors in every ability and tab', async ({ browser }) => {
  const [tab, otherTab] = [await browser.tab(), await browser.tab()];
  const [here, there] = await Promise.all([tab.start(), otherTab.start()]);
  const everyone = [here, there, otherTab];
  const inAll = (work) => Promise.all(everyone.map((context) => context.run(work)));
  const look = async ({ kept, loadV2Models, synced }) => {
    await synced();
    const { Line, heard } = await loadV2Models();
    const { total, memo, lines } = kept.basket;
    return { total, memo, heard: heard.splice(0), areLines: lines.every((line) => line instanceof Line) };
  };
  const expectInAll = async (view) => expect(await inAll(look)).toEqual(Array(3).fill({ ...view, areLines: true }));
  await inAll(async ({ AppStorageV2, kept, loadV2Models }) => {
    const { Basket } = await loadV2Models();
    kept.basket = AppStorageV2.connect(Basket, () => new Basket());
  });

  await here.run(({ kept }) => {
    kept.basket.add('rice', 3);
    kept.basket.add('oil', 5);
  });
  await expectInAll({ total: 8, memo: '', heard: ['total: 0 to 8'] });

  await there.run(({ kept }) => kept.basket.lines[0].quantity++);
  await expectInAll({ total: 11, memo: '', heard: ['total: 8 to 11'] });

  // An untraced field is shared, but no monitor is told.
  await otherTab.run(({ kept, synced }) => {
    kept.basket.memo = 'by noon';
    return synced();
  });
  await expectInAll({ total: 11, memo: 'by noon', heard: [] });

  // The key is the class's name as written, not as minified.
  expect(await tab.run(({ AppStorageV2, synced }) => synced().then(AppStorageV2.keys))).toEqual(['Basket']);
  expect([...tab.errors, ...otherTab.errors]).toEqual([]);
});

test('V2 instances cross `remote` as working copies, in both directions', async ({ browser }) => {
  const tab = await browser.tab();
  const ability = await tab.start();
  await ability.run(async ({ loadV2Models }) => void (await loadV2Models()));

  const seen = await tab.run(async ({ AppStorageV2, handle, loadV2Models, nextTask }, id) => {
    const { Basket, Line, heard } = await loadV2Models();
    const stored = AppStorageV2.connect(Basket, () => new Basket());
    stored.add('rice', 3);
    const addOil = async ({ loadV2Models, nextTask }, basket) => {
      const { heard } = await loadV2Models();
      basket.add('oil', 5);
      await nextTask();
      return { basket, oil: basket.lines[1], total: basket.total, heard };
    };
    const answer = await handle(id).remote.run(String(addOil), stored);
    heard.length = 0;
    answer.oil.quantity = 2;
    await nextTask();
    return {
      inAbility: [answer.total, answer.heard],
      inPage: [answer.basket.total, heard],
      classes: [answer.basket instanceof Basket, answer.oil instanceof Line],
      stored: stored.total,
    };
  }, ability.id);

  expect(seen).toEqual({
    inAbility: [8, ['total: 3 to 8']],
    inPage: [13, ['total: 8 to 13']],
    classes: [true, true],
    stored: 3,
  });
  expect(tab.errors).toEqual([]);
});

test('PersistenceV2 brings back what was traced or saved, in its own area, after a restart', async ({ browser }) => {
  const writer = await (await browser.tab()).start();
  await writer.run(async ({ AppStorageV2, PersistenceV2, UIUtils, contextConstant, loadV2Models, saved }) => {
    const { Basket, Line } = await loadV2Models();
    const defaultCreator = () => new Basket();
    const connect = (key) => PersistenceV2.connect(Basket, key, defaultCreator);
    const [traced, untraced, byHand, removed] = ['traced', 'untraced', 'byHand', 'removed'].map(connect);
    const areaMode = contextConstant.AreaMode.EL4;
    const inArea = PersistenceV2.globalConnect({ type: Basket, key: 'inArea', defaultCreator, areaMode });
    // A collection saves by itself only if it is observed.
    const observedMap = () => UIUtils.makeObserved(new Map());
    const prices = PersistenceV2.globalConnect({ type: Map, key: 'prices', defaultCreator: observedMap });
    for (const basket of [traced, removed, inArea, AppStorageV2.connect(Basket, defaultCreator)]) basket.add('rice', 3);
    await saved();

    traced.lines[0].quantity = 4;
    untraced.memo = 'never saved';
    byHand.memo = 'saved by hand';
    PersistenceV2.save('byHand');
    PersistenceV2.remove('removed');
    prices.set('oil', new Line('oil', 5));
    await saved();
  });
  await browser.quit();

  const tab = await browser.tab();
  const reader = await tab.start();
  const restored = await reader.run(async ({ AppStorageV2, PersistenceV2, contextConstant, loadV2Models }) => {
    const { Basket, Line } = await loadV2Models();
    const keys = [PersistenceV2.keys().sort(), AppStorageV2.keys()];
    const defaultCreator = () => new Basket();
    const connect = (key) => PersistenceV2.connect(Basket, key, defaultCreator);
    const inArea = (areaMode) => PersistenceV2.globalConnect({ type: Basket, key: 'inArea', defaultCreator, areaMode });
    const prices = PersistenceV2.globalConnect({
      type: Map,
      key: 'prices',
      defaultCreator: () => new Map(),
      defaultSubCreator: () => new Line(),
    });
    // Removing a connected key erases it in that area alone, and frees the key for another.
    const otherArea = inArea(contextConstant.AreaMode.EL1).total;
    PersistenceV2.remove('inArea');
    return {
      keys,
      totals: [connect('traced').total, connect('removed').total],
      memos: [connect('untraced').memo, connect('byHand').memo],
      areas: [otherArea, inArea(contextConstant.AreaMode.EL4).total],
      oil: prices.get('oil').cost,
    };
  });

  expect(restored).toEqual({
    keys: [['byHand', 'inArea', 'prices', 'traced', 'untraced'], []],
    totals: [12, 0],
    memos: ['', 'saved by hand'],
    areas: [0, 3],
    oil: 5,
  });
  expect([...writer.tab.errors, ...tab.errors]).toEqual([]);
});

test('a field that a new release retypes is reported, and its saved value is kept', async ({ browser }) => {
  /** One run of the browser, with one release's class. Gives what it found, and then saves `changes`. */
  const visit = async (loader, changes = {}) => {
    const tab = await browser.tab();
    const connect = async ({ PersistenceV2, saved, ...scope }, [loader, changes]) => {
      const { Reader } = await scope[loader]();
      const reports = [];
      PersistenceV2.notifyOnError((...report) => reports.push(report));
      const reader = PersistenceV2.connect(Reader, () => new Reader());
      const fields = { ...reader };
      Object.assign(reader, changes);
      await saved();
      return { fields, reports };
    };
    const found = await tab.run(connect, [loader, changes]);
    await browser.quit();
    expect(tab.errors).toEqual([]);
    return found;
  };
  await visit('loadOldReader', { page: 40, zoom: 'large', sound: false });

  const upgraded = await visit('loadNewReader', { page: 41 });
  const rolledBack = await visit('loadOldReader');

  expect(upgraded).toMatchObject({
    fields: { page: 40, zoom: 100, margin: 8 },
    reports: [['Reader', 'serialization', expect.stringContaining('.zoom'), expect.stringContaining('"zoom":"large"')]],
  });
  expect(rolledBack.fields).toMatchObject({ page: 41, zoom: 'large', sound: false });
});

test('two tabs that migrate from V1 at the same moment keep the data', async ({ browser }) => {
  const slots = ['plain', 'transacted'];
  await (await browser.tab()).run(({ PersistentStorage, saved }, slots) => {
    for (const slot of slots) {
      PersistentStorage.persistProp(`${slot}_coins`, 250);
      PersistentStorage.persistProp(`${slot}_place`, { map: 'caves', floor: 3 });
    }
    return saved();
  }, slots);
  await browser.quit();
  const read = async ({ loadMigration, synced }, slots) => {
    const { migrate, progressOf } = await loadMigration();
    await synced();
    return slots.map((slot) => [migrate(slot), JSON.parse(JSON.stringify(progressOf(slot)))]);
  };
  const migrated = Array(2).fill([false, { coins: 250, place: { map: 'caves', floor: 3 } }]);

  const tabs = [await browser.tab(), await browser.tab()];
  const gate = await closedGate();
  const migrateBoth = async ({ loadMigration, saved, transaction, waitAtGate }, url) => {
    const { migrate } = await loadMigration();
    waitAtGate(url);
    const moved = [migrate('plain'), await transaction(() => migrate('transacted'))];
    await saved();
    return moved;
  };
  const running = Promise.all(tabs.map((tab) => tab.run(migrateBoth, gate.url)));
  await gate.reached(2);
  gate.open();

  // Neither tab has heard of the other's plain migration, so both do it. Only one transaction does.
  expect((await running).sort()).toEqual([
    [true, false],
    [true, true],
  ]);
  for (const tab of tabs) expect([await tab.run(read, slots), tab.errors]).toEqual([migrated, []]);
  await browser.quit();

  const later = await browser.tab();
  expect(await later.run(read, slots)).toEqual(migrated);
  const leftInV1 = await later.run(({ AppStorage, PersistentStorage }, slots) => {
    const keys = slots.flatMap((slot) => [`${slot}_coins`, `${slot}_place`]);
    for (const key of keys) PersistentStorage.persistProp(key, 'erased');
    return keys.map((key) => AppStorage.get(key));
  }, slots);
  expect([leftInV1, later.errors]).toEqual([Array(4).fill('erased'), []]);
});

test('a migration that a page runs before startApp is refused, and costs no data', async ({ browser }) => {
  await (await browser.tab()).run(({ PersistentStorage, saved }) => {
    PersistentStorage.persistProp('game_coins', 250);
    return saved();
  });
  await browser.quit();

  const outcome = await (await browser.open()).run(async ({ loadMigration, onError, start }) => {
    const { migrate, progressOf } = await loadMigration();
    const codes = [];
    onError(({ code }) => codes.push(code));
    migrate('game');
    await start();
    return [codes, migrate('game'), progressOf('game').coins];
  });
  expect(outcome).toEqual([[9900008], true, 250]);
});
