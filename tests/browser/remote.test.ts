import { expect } from 'vitest';
import { test } from './support/browser.ts';

/** A tab with one ability, which the page holds as `kept.handle`. `kept.call(work, argument)` runs `work` in it. */
async function tabWithAbility(browser) {
  const tab = await browser.tab();
  await tab.run(async ({ app, kept }) => {
    kept.handle = await app.startAbility({ abilityName: 'Singleton' });
    kept.call = (work, argument) => kept.handle.remote.run(String(work), argument);
  });
  return tab;
}

test('arguments and results are copies that keep their types, classes and cycles', async ({ browser }) => {
  const tab = await tabWithAbility(browser);

  const seen = await tab.run(async ({ AppStorage, kept: { call }, loadModels }) => {
    const { Note, Point } = await loadModels();
    const sent = {
      note: new Note('hi'),
      points: new Map([['p', new Point()]]),
      odd: [new Date(5), new Set([1]), new Uint8Array([7]), undefined, Number.NaN, -0, 2n],
      blob: new Blob(['text']),
    };
    sent.self = sent;
    // The ability has not loaded the classes yet, and must still pass the instances on.
    const back = await call((_, value) => value, sent);
    await call(async ({ loadModels }) => void (await loadModels()));
    const there = await call((_, { note, points }) => [note.shout(), points.get('p').length], sent);

    AppStorage.setOrCreate('stored', { notes: [new Note('kept')] });
    const changing = call((_, { notes }) => {
      notes[0].title = 'changed in the ability';
      return notes.length;
    }, AppStorage.get('stored'));
    AppStorage.get('stored').notes.push(new Note('late'));
    const lengthAtCall = await changing;
    const returned = await call(({ AppStorage }) => AppStorage.get('stored'));
    const shouts = returned.notes.map((note) => note.shout());
    returned.notes[0].title = 'changed in the page';

    return {
      identity: [back === sent, back.self === back, back.note instanceof Note, back.points.get('p') instanceof Point],
      odd: [back.odd[0].getTime(), back.odd[1].has(1), back.odd[2].constructor.name, ...back.odd.slice(3)],
      blob: await back.blob.text(),
      there,
      constructedThere: await call(() => globalThis.notesConstructed ?? 0),
      lengthAtCall,
      shouts,
      storedTitle: AppStorage.get('stored').notes[0].title,
    };
  });

  expect(seen).toEqual({
    identity: [false, true, true, true],
    odd: [5, true, 'Uint8Array', undefined, Number.NaN, -0, 2n],
    blob: 'text',
    there: ['HI', 5],
    constructedThere: 0,
    lengthAtCall: 1,
    shouts: ['KEPT', 'LATE'],
    storedTitle: 'kept',
  });
});

test('a call that fails rejects with the code and cause, and the ability goes on', async ({ browser }) => {
  const tab = await tabWithAbility(browser);

  const seen = await tab.run(async ({ BusinessError, failureOf, kept: { call, handle } }) => {
    const caught = (work) =>
      call(work).catch((error) => ({
        kind: [error instanceof Error, error instanceof BusinessError, error.name],
        code: error.code,
        message: error.message,
        cause: error.cause && [error.cause.name, error.cause.message, error.cause.code],
      }));
    return {
      business: await caught(({ BusinessError }) => {
        throw new BusinessError(42, 'Outer', { cause: Object.assign(new RangeError('Inner'), { code: 7 }) });
      }),
      rejected: await caught(() => Promise.reject(Object.assign(new TypeError('Later'), { code: 'E_LATER' }))),
      plain: await call(() => Promise.reject({ code: 5 })).catch((thrown) => thrown),
      unknown: await failureOf(() => handle.remote.missing()),
      badArgument: await failureOf(() => call(({ calls }) => calls.push('ran'), { deep: { node: document.body } })),
      badResult: await failureOf(() => call(() => ({ deep: { cache: new WeakMap() } }))),
      awaitable: (await handle.remote) === handle.remote,
      lastCall: await call(({ calls }) => calls.at(-1)),
    };
  });

  expect(seen).toEqual({
    business: { kind: [true, true, 'BusinessError'], code: 42, message: 'Outer', cause: ['RangeError', 'Inner', 7] },
    rejected: { kind: [true, false, 'TypeError'], code: 'E_LATER', message: 'Later' },
    plain: { code: 5 },
    unknown: { code: 401, message: expect.stringContaining('missing') },
    badArgument: { code: 140115, message: expect.stringContaining('deep.node') },
    badResult: { code: 140115, message: expect.stringContaining('deep.cache') },
    awaitable: true,
    lastCall: 'onDidForeground',
  });
  expect(tab.errors).toEqual([]);
});

test('calls start in order, and each side sees what the other wrote before', async ({ browser }) => {
  const tab = await tabWithAbility(browser);

  const seen = await tab.run(async ({ AppStorage, kept: { call } }) => {
    const echoes = [];
    for (let turn = 0; turn < 50; turn++) {
      AppStorage.setOrCreate('ping', turn);
      const echo = ({ AppStorage }, fails) => {
        AppStorage.setOrCreate('pong', AppStorage.get('ping'));
        if (fails) throw new Error('After the write');
      };
      await call(echo, turn % 2 === 1).catch(() => {});
      echoes.push(AppStorage.get('pong'));
    }

    // A call that waits must not hold up those after it, nor may one with no write before it overtake.
    const waiting = call(({ kept }) => new Promise((release) => Object.assign(kept, { release, order: [] })));
    for (let turn = 0; turn < 50; turn++) {
      if (turn % 3 === 0) AppStorage.set('ping', -turn);
      call(({ kept }, turn) => kept.order.push(turn), turn);
    }
    call(({ kept }) => kept.release(kept.order));
    return { echoes, order: await waiting };
  });

  const turns = Array.from({ length: 50 }, (_, turn) => turn);
  expect(seen).toEqual({ echoes: turns, order: turns });
});

test('unanswered and later calls reject once the ability is killed or terminated', async ({ browser }) => {
  const tab = await browser.tab();

  for (const end of ['kill', 'terminate']) {
    const failures = await tab.run(async ({ app, failureOf }, end) => {
      const handle = await app.startAbility({ abilityName: 'Singleton' });
      const hang = () => failureOf(() => handle.remote.run('() => new Promise(() => {})'));
      const running = hang();
      await handle.remote.run('() => {}');
      const justSent = hang();
      await handle[end]();
      return Promise.all([running, justSent, hang()]);
    }, end);

    expect(failures).toEqual(Array(3).fill({ code: 16000011, message: expect.stringContaining('Singleton') }));
  }
  expect(tab.errors).toEqual([]);
});

test('remote does not reach lifecycle callbacks', async ({ browser }) => {
  const tab = await browser.tab();
  const ability = await tab.start();

  const failure = await tab.run(
    ({ failureOf, handle }, id) => failureOf(() => handle(id).remote.onDestroy()),
    ability.id,
  );

  expect(failure).toMatchObject({ code: 401 });
  expect(await ability.run(({ calls }) => calls)).not.toContain('onDestroy');
});

test('a canvas can be transferred, and what a store refuses but postMessage copies can cross', async ({ browser }) => {
  const tab = await tabWithAbility(browser);
  const seen = await tab.run(async ({ AppStorage, failureOf, kept: { call }, transfer }) => {
    const canvas = document.createElement('canvas').transferControlToOffscreen();
    const image = new ImageData(new Uint8ClampedArray([1, 2, 3, 255]), 1);
    const paint = (_, { canvas, image }) => {
      const brush = canvas.getContext('2d');
      brush.putImageData(image, 0, 0);
      return [brush.getImageData(0, 0, 1, 1), new DOMRect(0, 0, 4, 5)];
    };
    const unmarked = await failureOf(() => call(paint, { canvas }));
    const painting = call(paint, { canvas: transfer(canvas, [canvas]), image });
    image.data[0] = 9;
    const [pixel, rect] = await painting;
    const stored = await failureOf(() => AppStorage.setOrCreate('image', image));
    return [[...pixel.data], rect.bottom, canvas.width, unmarked.code, stored.code];
  });
  expect(seen).toEqual([[1, 2, 3, 255], 5, 0, 140115, 140115]);
});
