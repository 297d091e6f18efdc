/** Serial handlers and app-wide abilities, under what only a real browser does. */

import { expect } from 'vitest';
import { serve, test } from '../browser/support/browser.ts';
import { closedGate } from '../browser/support/gate.ts';
import { crash, freeze, navigateAway, WITH_PAGE_CACHE } from '../browser/support/page-states.ts';
import { noteProblems, problems, read, write } from '../browser/support/steps.ts';
import { arkstage, INDEX, projectWith } from '../support/projects.ts';

async function serialTab(browser) {
  const tab = await browser.open();
  await tab.run(noteProblems);
  await tab.run(async ({ start }) => void (await start({ serial: true })));
  return tab;
}

const addOne = ({ AppStorage }) => void AppStorage.set('count', AppStorage.get('count') + 1);

/** Adds one in each tick of an interval, and counts that in `kept.added`. */
function tick({ AppStorage, kept }) {
  kept.added = 0;
  kept.timer = setInterval(() => [AppStorage.set('count', AppStorage.get('count') + 1), kept.added++], 1);
}
const stopTicking = ({ kept }) => [clearInterval(kept.timer), kept.added][1];

test('a tab that freezes while it holds the lease loses no increment, and overwrites none', async ({ browser }) => {
  const [tab, frozen] = [await serialTab(browser), await serialTab(browser)];
  await tab.run(write, { count: 0 });
  const [clicker, ticker] = [await tab.start(), await frozen.start()];
  await ticker.run(tick);
  const resume = await freeze(frozen);
  for (let n = 0; n < 20; n++) await clicker.run(addOne);
  await resume();
  const added = await ticker.run(stopTicking);
  expect([await tab.run(read, ['count']), await tab.run(problems)]).toEqual([[added + 20], []]);
});

test('a handler that overstays is reported to its page, and a killed or crashed holder is not', async ({ browser }) => {
  const [tab, other, crashing] = [await serialTab(browser), await serialTab(browser), await serialTab(browser)];
  await tab.run(write, { count: 0 });
  const [slow, killed, clicker] = [await other.start('Singleton'), await other.start(), await tab.start()];
  const hold = async (ability) => {
    const gate = await closedGate();
    const holding = ability.run(({ waitAtGate }, url) => void waitAtGate(url), gate.url).catch(() => {});
    await gate.reached(1);
    return () => [gate.open(), holding][1];
  };

  const release = await hold(slow);
  await clicker.run(addOne);
  await release();
  await hold(killed);
  await killed.kill();
  await clicker.run(addOne);
  await hold(await crashing.start());
  await crash(crashing);
  await clicker.run(addOne);

  expect(await tab.run(read, ['count'])).toEqual([3]);
  const told = [await other.run(problems), await tab.run(problems)];
  expect(told).toEqual([[{ code: 9900024, message: expect.stringMatching(/^Singleton was busy/) }], []]);
});

test("events that wait for the lease keep their order and their listeners' options", async ({ browser }) => {
  const tab = await serialTab(browser);
  const [listener, holder] = [await tab.start(), await tab.start()];
  await listener.run(({ kept }) => {
    const channel = new BroadcastChannel('news');
    Object.assign(kept, { channel, heard: [] });
    channel.addEventListener('message', ({ data }) => kept.heard.push(`once ${data}`), { once: true });
    channel.onmessage = ({ data, target }) => kept.heard.push(target === channel && data);
    kept.done = new Promise((done) => channel.addEventListener('message', ({ data }) => data === 3 && done()));
  });
  await holder.run(() => [1, 2, 3].forEach(BroadcastChannel.prototype.postMessage, new BroadcastChannel('news')));
  expect(await listener.run(({ kept }) => kept.done.then(() => kept.heard))).toEqual(['once 1', 1, 2, 3]);
});

test('animation frames, requests and file reads are handlers, and a closed channel is heard no more', async ({
  browser,
}) => {
  const tab = await serialTab(browser);
  await tab.run(write, { count: 0 });
  const abilities = [await tab.start(), await tab.start()];
  const race = async ({ AppStorage }) => {
    const SOURCES = [
      (handler) => requestAnimationFrame(handler),
      (onload) => Object.assign(new FileReader(), { onload }).readAsText(new Blob(['a'])),
      (onload) => {
        const request = Object.assign(new XMLHttpRequest(), { onload });
        request.open('GET', location.href);
        request.send();
      },
    ];
    for (const source of SOURCES) {
      const addOne = (done) => source(() => done(AppStorage.set('count', AppStorage.get('count') + 1)));
      for (let n = 0; n < 20; n++) await new Promise(addOne);
    }
  };
  await Promise.all(abilities.map((ability) => ability.run(race)));
  expect(await tab.run(read, ['count'])).toEqual([120]);

  await abilities[0].run(({ kept }) => {
    const [first, second] = [new BroadcastChannel('news'), new BroadcastChannel('news')];
    kept.heard = [];
    first.onmessage = ({ data }) => kept.heard.push(data) && first.close();
    kept.done = new Promise((done) => second.addEventListener('message', ({ data }) => data === 3 && done()));
  });
  await abilities[1].run(() => [1, 2, 3].forEach(BroadcastChannel.prototype.postMessage, new BroadcastChannel('news')));
  expect(await abilities[0].run(({ kept }) => kept.done.then(() => kept.heard))).toEqual([1]);
});

const RACE = `
  const pause = (): Promise<void> => new Promise<void>((done) => { navigator.locks.request('x', () => done()) })
  async function* twice() { yield await pause(); yield await pause() }
  @Component struct Late {
    @StorageLink('n') n: number = 0
    aboutToAppear() { this.n++ }
    build() { Text('late') }
  }
  @Entry @Component struct Index {
    @StorageLink('n') n: number = 0
    @StorageLink('done') done: number = 0
    @StorageLink('go') @Watch('race') go: boolean = false
    async race() {
      for (let i = 0; i < 40; i++) {
        await(pause())
        this.n++
        await pause().then(() => { this.n++ })
        for await (const _ of twice()) this.n++
      }
      this.done++
    }
    build() { Column() { Text(\`n \${this.n} done \${this.done}\`); Button('Go').onClick(() => { this.go = true }); if (this.go) { Late() } } }
  }`;

test.for([
  [[], true],
  [['--parallel'], false],
])(
  'a project built with %j counts after await, then and for await exactly: %s',
  async ([flags, isExact], { browser }) => {
    const { project, out } = projectWith({ [INDEX]: RACE });
    expect(arkstage(['build', project, '--out', out, ...flags])).toMatchObject({ status: 0, stderr: '' });
    const server = await serve(out);
    browser.url = server.url;
    const tabs = [await browser.open(), await browser.open(), await browser.open()];
    for (const { page } of tabs) await page.getByText('n 0 done 0').waitFor();
    const [{ page }] = tabs;
    if (isExact) {
      await page.getByText('Go').click();
      await page.getByText(`n ${3 * (40 * 4 + 1)} done 3`).waitFor();
    }
    expect(server.served.some((file) => file.includes('handler-gate'))).toBe(isExact);
    expect(tabs.flatMap(({ errors }) => errors)).toEqual([]);
    server.close();
  },
);

const join = async ({ app, kept }) => {
  kept.handle = await app.startAbility({ abilityName: 'AppWide' });
};
/** Repeats a call that a move has rejected. */
const call = (tab, work, argument?) =>
  tab.run(
    function again({ kept }, args) {
      return kept.handle.remote.run(...args).catch((error) => (error.code === 9900025 ? again({ kept }, args) : error));
    },
    [String(work), argument],
  );
const countCalls = ({ kept }) => Object.assign(kept, { calls: (kept.calls ?? 0) + 1 }).calls;

/** Each returns a function that lets the tab go on. */
const STOPS = {
  freezes: freeze,
  'is blocked while its worker runs on': async (tab) => {
    const gate = await closedGate();
    await tab.run(({ waitAtGate }, url) => void setTimeout(waitAtGate, 0, url), gate.url);
    await gate.reached(1);
    return gate.open;
  },
  'goes into the back/forward cache': async (tab) => {
    const goBack = await navigateAway(tab);
    return async () => expect(await goBack()).toEqual([]);
  },
};

test.for(Object.keys(STOPS))('an app-wide ability moves when its tab %s', async (how, { browser }) => {
  browser.options = WITH_PAGE_CACHE;
  const [first, second] = [await browser.tab(), await browser.tab()];
  for (const tab of [first, second]) await tab.run(join);
  const writeOn = ({ AppStorage }, name) => {
    AppStorage.setOrCreate('writer', name);
    if (name === 'old') setInterval(() => AppStorage.setOrCreate('writer', `old ${Math.random()}`), 20);
  };
  await call(first, writeOn, 'old');
  expect(await call(second, countCalls)).toBe(1);

  const resume = await STOPS[how](first);
  await call(second, writeOn, 'new');
  expect(await call(second, countCalls)).toBe(1);
  await resume();

  expect(await call(first, countCalls)).toBe(2);
  await expect.poll(() => first.page.workers()).toEqual([]);
  for (const tab of [first, second]) expect([await tab.run(read, ['writer']), tab.errors]).toEqual([['new'], []]);
});
