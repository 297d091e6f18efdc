import { AbilityConstant, AbilityStage, AppStorage, callback, onError, transfer, UIAbility } from 'arkstage';
import { explore } from 'arkstage/testing';
import { describe, expect, test } from 'vitest';
import { sleep } from '../support/schedules.ts';

const [MOVED, GONE] = [9900025, 16000011];
const log = (entry) => AppStorage.setAndRef('log', []).get().push(entry);
const never = () => new Promise(() => {});

class Sync extends UIAbility {
  calls = 0;
  onCreate(want, { launchReason }) {
    if (AppStorage.get('broken')) throw new Error('No start');
    log(`create ${want.parameters.from} ${AbilityConstant.LaunchReason[launchReason]}`);
  }
  onNewWant = (want) => log(`want ${want.parameters.from}`);
  onWindowStageCreate = () => log('window');
  onForeground = () => log('foreground');
  onDestroy = () => void log('destroy');
  count = () => ++this.calls;
  hang = never;
  use = (work, ...args) => work(...args);
  sizeOf = (buffer) => buffer.byteLength;
  finish() {
    this.context.terminateSelfWithResult({ resultCode: 7 });
    return 'finished';
  }
  async *follow(signal) {
    signal.addEventListener('abort', () => log('aborted'));
    try {
      for (;;) yield this.count();
    } finally {
      log('closed');
    }
  }
}

const play = (scenario, options = {}) =>
  explore(
    { runs: 6, ...options, abilities: { Sync: { ability: Sync, scope: 'app' }, ...options.abilities } },
    scenario,
  );

async function tabsOf(sim, ...names) {
  const tabs = [];
  for (const from of names) {
    const tab = await sim.tab();
    tabs.push({ tab, sync: await tab.start(Sync, { parameters: { from } }) });
  }
  return tabs;
}

async function logIn(sim, { tab }) {
  await sim.settle();
  return tab.run(() => [...AppStorage.get('log')]);
}

const codeOf = (call) => call.then(() => 'no failure').catch(({ code }) => code);

test('one instance answers every tab, gets each later start as a Want, and has no window', async () => {
  await play(async (sim) => {
    const [a, b] = await tabsOf(sim, 'a', 'b');
    await b.tab.start(Sync, { parameters: { from: 'b again' } });
    expect([await a.sync.remote.count(), await b.sync.remote.count()]).toEqual([1, 2]);
    expect(await logIn(sim, a)).toEqual(['create a START_ABILITY', 'want b', 'want b again']);
    expect(await b.tab.run(() => b.tab.app.abilities().map(({ name }) => name))).toEqual(['Sync']);
  });
});

test('tabs that start it at once get the same instance', async () => {
  await play(
    async (sim) => {
      const tabs = await Promise.all([sim.tab(), sim.tab(), sim.tab()]);
      const handles = await Promise.all(tabs.map((tab) => tab.start(Sync)));
      expect((await Promise.all(handles.map(({ remote }) => remote.count()))).sort()).toEqual([1, 2, 3]);
    },
    { runs: 30 },
  );
});

describe('it moves to another tab that has started it', () => {
  const WAYS = {
    closes: ({ tab }) => tab.close(),
    freezes: ({ tab }) => tab.pause(),
    'stops the app': ({ tab }) => tab.run(() => tab.app.stop()),
  };

  test.each(Object.keys(WAYS))('when its tab %s, and calls under way reject', async (way) => {
    await play(async (sim) => {
      const [a, b] = await tabsOf(sim, 'a', 'b');
      await sim.tab();
      const hanging = codeOf(b.sync.remote.hang());
      await b.sync.remote.count();
      await WAYS[way](a);
      expect([await hanging, await b.sync.remote.count()]).toEqual([MOVED, 1]);
      const callbacks = way === 'stops the app' ? ['destroy'] : [];
      expect((await logIn(sim, b)).slice(2)).toEqual([...callbacks, 'create b APP_RECOVERY']);
    });
  });

  test('and the old instance commits nothing when it wakes up, even with a later hub', async () => {
    await play(async (sim) => {
      const [a, b] = await tabsOf(sim, 'a', 'b');
      await a.sync.run(() => [setTimeout(log, 1, 'from the old instance'), a.tab.pause()]);
      await b.sync.remote.count().catch(() => b.sync.remote.count());
      if (Math.random() < 0.5) await sim.crashHub();
      a.tab.resume();
      await sleep(1000);
      expect(await a.sync.remote.count()).toBe(2);
      expect(await logIn(sim, a)).not.toContain('from the old instance');
    });
  });

  test('but not because it is busy, or because the only tab has been frozen', async () => {
    await play(async (sim) => {
      const [a] = await tabsOf(sim, 'a');
      const pauseFor10s = async (subject) => [subject.pause(), await sleep(10_000), subject.resume()];
      await pauseFor10s(a.tab);
      const [b] = await tabsOf(sim, 'b');
      await pauseFor10s(a.sync);
      await pauseFor10s(b.tab);
      await b.sync.remote.count();
      expect(await logIn(sim, b)).toEqual(['create a START_ABILITY', 'want b']);
    });
  });

  test('where a failure to start is reported, and ends the handle', async () => {
    await play(async (sim) => {
      const [a, b] = await tabsOf(sim, 'a', 'b');
      const errors = [];
      await b.tab.run(() => [onError((error) => errors.push(error.message)), AppStorage.setOrCreate('broken', true)]);
      await sim.settle();
      await a.tab.close();
      expect([(await b.sync.ended).how, errors]).toEqual(['crashed', ['The ability Sync failed to start: No start']]);
      await expect(b.tab.start(Sync)).rejects.toMatchObject({ code: 16000050 });
    });
  });
});

test.each([
  ['terminate', ({ sync }) => sync.terminate(), 'terminated'],
  ['kill', ({ sync }) => sync.kill(), 'killed'],
  ['terminateSelf', async ({ sync }) => expect(await sync.remote.finish()).toBe('finished'), 'terminated'],
])('%s ends it for every tab, and the next start is cold', async (_, end, how) => {
  await play(async (sim) => {
    const tabs = await tabsOf(sim, 'a', 'b', 'c');
    await end(tabs[Math.floor(Math.random() * 2)]);
    for (const { sync } of tabs)
      expect([(await sync.ended).how, await codeOf(sync.remote.count())]).toEqual([how, GONE]);
    await expect(tabs[2].sync.run(() => {})).rejects.toMatchObject({ code: GONE });
    const again = await tabs[2].tab.start(Sync, { parameters: { from: 'again' } });
    expect(await again.remote.count()).toBe(1);
    expect((await logIn(sim, tabs[2])).filter((entry) => entry.startsWith('create'))).toEqual([
      'create a START_ABILITY',
      'create again START_ABILITY',
    ]);
  });
});

describe('once it has ended for all, nobody starts it again unasked', () => {
  const creations = async (sim, tab) => (await logIn(sim, tab)).filter((entry) => entry.startsWith('create')).length;

  test.each(['terminate', 'kill'])('after a %s that meets a move', async (way) => {
    await play(async (sim) => {
      const [a, b, c] = await tabsOf(sim, 'a', 'b', 'c');
      if (Math.random() < 0.5) a.tab.kill();
      else a.tab.pause();
      await b.sync[way]();
      const how = way === 'kill' ? 'killed' : 'terminated';
      expect([(await b.sync.ended).how, (await c.sync.ended).how]).toEqual([how, how]);
      const before = await creations(sim, c);
      a.tab.resume();
      await sleep(10_000);
      expect(await creations(sim, c)).toBe(before);
    });
  });

  test('in a tab that was frozen through a move and the end', async () => {
    await play(async (sim) => {
      const [a, b, c] = await tabsOf(sim, 'a', 'b', 'c');
      c.tab.pause();
      await a.tab.close();
      await b.sync.terminate();
      c.tab.resume();
      expect([(await c.sync.ended).how, await creations(sim, b)]).toEqual(['terminated', 2]);
    });
  });
});

test.each(['terminate', 'kill', 'stop'])(
  'a start that meets a %s gets a living instance, and one Want',
  async (way) => {
    class Slow extends Sync {
      onDestroy = () => [log('destroy'), sleep(200)][1];
    }
    await play(
      async (sim) => {
        const [a, b] = [await sim.tab(), await sim.tab()];
        const first = await a.start(Slow, { parameters: { from: 'a' } });
        const ending = way === 'stop' ? a.run(() => a.app.stop()) : first[way]();
        await sleep(100);
        const second = await b.start(Slow, { parameters: { from: 'b' } });
        await ending;
        expect(await second.remote.count()).toBe(1);
        const callbacks = way === 'kill' ? [] : ['destroy'];
        expect(await logIn(sim, { tab: b })).toEqual([
          'create a START_ABILITY',
          ...callbacks,
          'create b START_ABILITY',
        ]);
      },
      { abilities: { Slow: { ability: Slow, scope: 'app' } } },
    );
  },
);

test('a tab of an older version gives it up', async () => {
  await play(async (sim) => {
    const [old] = await tabsOf(sim, 'old');
    await old.tab.run(() => void onError(() => {}));
    const tab = await sim.tab({ version: 2 });
    await tab.start(Sync, { parameters: { from: 'new' } });
    expect((await logIn(sim, { tab })).at(-1)).toBe('create new START_ABILITY');
    expect(await codeOf(old.sync.remote.count())).toBe(9900020);
    await expect(old.tab.start(Sync)).rejects.toMatchObject({ code: 9900020 });
  });
});

test('it hears its own lifecycle once', async () => {
  class Watchful extends UIAbility {
    onCreate() {
      this.context.getApplicationContext().on('abilityLifecycle', { onAbilityCreate: () => log('heard') });
    }
  }
  await play(
    async (sim) => {
      const tab = await sim.tab();
      await tab.start(Watchful);
      expect(await logIn(sim, { tab })).toEqual(['heard']);
    },
    { abilities: { Watchful: { ability: Watchful, scope: 'app' } } },
  );
});

test("calls from another tab carry callbacks, signals and iterators, which end with the caller's tab", async () => {
  await play(async (sim) => {
    const [a, b] = await tabsOf(sim, 'a', 'b');
    const readLog = callback(() => AppStorage.get('log').length);
    expect(await b.sync.remote.use(readLog)).toBe(2);
    const buffer = new ArrayBuffer(8);
    expect([await b.sync.remote.sizeOf(transfer(buffer, [buffer])), buffer.byteLength]).toEqual([8, 0]);
    const { port1 } = new MessageChannel();
    await expect(b.sync.remote.sizeOf(transfer(port1, [port1]))).rejects.toThrow(/cannot go to or from an ability/);

    await expect(b.sync.remote.sizeOf(new SharedArrayBuffer(1))).rejects.toMatchObject({ code: 140115 });

    const items = await b.sync.remote.follow(new AbortController().signal);
    expect(await b.tab.run(() => items.next())).toEqual({ done: false, value: 1 });
    await b.tab.close();
    await sleep(1000);
    expect((await logIn(sim, a)).slice(2).sort()).toEqual(['aborted', 'closed']);
  });
});

test('application events pass between it and every tab that has started it', async () => {
  class Stage extends AbilityStage {
    onCreate() {
      const { eventHub } = this.context.getApplicationContext();
      eventHub.on('news', (news) => log(`a page hears ${news}`));
    }
  }
  class Asker extends UIAbility {
    onCreate = () => this.context.getApplicationContext().eventHub.emit('question', 6);
  }
  class Oracle extends UIAbility {
    onCreate() {
      const { eventHub } = this.context.getApplicationContext();
      eventHub.on('question', (n) => eventHub.emit('news', n * 7));
    }
  }
  await play(
    async (sim) => {
      const [a, b] = [await sim.tab(), await sim.tab()];
      await a.run(() => AppStorage.setOrCreate('log', []));
      for (const tab of [a, b]) await tab.start(Oracle);
      await b.start(Asker);
      await sleep(1000);
      expect(await logIn(sim, { tab: a })).toEqual(['a page hears 42', 'a page hears 42']);
    },
    { stage: Stage, abilities: { Oracle: { ability: Oracle, scope: 'app' } } },
  );
});

test('profiles have an instance each, and an erasure ends it', async () => {
  await play(async (sim) => {
    const [mine, yours] = [await sim.tab({ profile: 'me' }), await sim.tab({ profile: 'you' })];
    const [first, second] = [await mine.start(Sync), await yours.start(Sync)];
    expect([await first.remote.count(), await second.remote.count()]).toEqual([1, 1]);
    await mine.run(() => mine.app.erase());
    expect([(await first.ended).how, await second.remote.count()]).toEqual(['killed', 2]);
    await mine.startApp({ profile: 'me' });
    expect(await (await mine.start(Sync)).remote.count()).toBe(1);
  });
});

test.each([
  [{ scope: 'tab' }, 'abilities.Sync.scope must be "page" or "app", but is "tab".'],
  [{ scope: 'app', launchType: 'multiton' }, `launchType, with scope 'app', must be "singleton", but is "multiton".`],
])('the settings %o are refused', async (settings, message) => {
  await expect(explore({ abilities: { Sync: { ability: Sync, ...settings } } }, () => {})).rejects.toThrow(message);
});
