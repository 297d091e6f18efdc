import { AppStorage, onError, UIUtils } from 'arkstage';
import { describe, expect, test } from 'vitest';
import { endOfTask } from '../support/contexts.ts';
import { open, pageV1, pageV2 } from './support/open.ts';

const SEEN = 'function seen<T>(unit: string, value: T): T { log(unit); return value }';

test('a change reruns only the units that read it, and sends only what differs', async () => {
  const window = await open(`${SEEN}
    ${pageV1(
      '@State a: number = 0; @State b: number = 0; plain = 0',
      `Row({ space: seen('row', this.b) }) {
         Text(seen('a', \`a \${this.a} \${this.plain}\`)).width(5).onClick(() => { this.a++; this.a++; this.plain++ })
         Text(seen('plain', \`plain \${this.plain}\`))
       }`,
    )}`);
  window.takeLog();
  await window.click('a 0 0');
  expect(window.takeLog()).toEqual(['a']);
  expect(window.takePatches()).toEqual([['update', window.find('a 2 1').id, { args: ['a 2 1'] }]]);
  expect(window.texts()).toEqual(['a 2 1', 'plain 0']);
});

test('one row of a thousand changes with one patch', async () => {
  const window = await open(`${SEEN}
    @ObservedV2 class Item { @Trace n: number = 0 }
    export const items = Array.from({ length: 1000 }, () => new Item())
    ${pageV2('', "ForEach(items, (item: Item) => { Text(seen('row', `${item.n}`)) })")}`);
  window.takeLog();
  window.module.items[500].n = 7;
  await window.frame();
  expect(window.takeLog()).toEqual(['row']);
  expect(window.takePatches()).toHaveLength(1);
});

test('computed values and monitors run in a microtask, and units at the next frame', async () => {
  const window = await open(`${SEEN}
    ${pageV2(
      `@Local n: number = 1
       @Computed get double() { return seen('computed', this.n * 2) }
       @Monitor('n') changed() { log('monitor') }`,
      "Text(seen('unit', `${this.double}`)).onClick(() => this.n++)",
    )}`);
  window.takeLog();
  window.send('2', 'onClick');
  expect(window.takeLog()).toEqual([]);
  await endOfTask();
  expect(window.takeLog()).toEqual(['computed', 'monitor']);
  await window.frame();
  expect(window.takeLog()).toEqual(['unit']);
});

test('a change runs down any chain of parameters in one frame', async () => {
  const window = await open(`
    @ComponentV2 struct Level { @Param depth: number = 0; @Param n: number = 0
      build() { if (this.depth) { Level({ depth: this.depth - 1, n: this.n }) } else { Text(\`\${this.n}\`) } } }
    ${pageV2('@Local n: number = 0', "Level({ depth: 10, n: this.n }) \n Button('add').onClick(() => this.n++)")}`);
  window.send('add', 'onClick');
  await window.frame();
  expect(window.texts()).toEqual(['1']);
});

test('a parent runs first, so a child that it removes never sees the state that removed it', async () => {
  const window = await open(
    pageV1(
      "@State user: User | undefined = { name: 'Ada' }",
      'if (this.user) { Text(this.user.name).onClick(() => { this.user = undefined }) }',
    ),
  );
  await window.click('Ada');
  expect(window.texts()).toEqual([]);
});

test('units that keep changing each other get three passes a frame', async () => {
  const window = await open(
    pageV1(
      '@State a: number = 0; @State b: number = 0',
      'Text(`${this.b = this.a + 1}`) \n Text(`${this.a = this.b + 1}`)',
    ),
  );
  const before = Number(window.texts()[0]) + Number(window.texts()[1]);
  await window.frame();
  expect(Number(window.texts()[0]) + Number(window.texts()[1]) - before).toBe(6);
});

test('flushUIUpdates and applySync draw at once', async () => {
  const window = await open(pageV1("@StorageLink('n') n: number = 0", 'Text(`${this.n}`)'));
  AppStorage.set('n', 1);
  UIUtils.flushUIUpdates();
  expect(window.texts()).toEqual(['1']);
  UIUtils.applySync(() => AppStorage.set('n', 2));
  expect(window.texts()).toEqual(['2']);
});

test('reading a store with get refreshes nothing, as on a device', async () => {
  AppStorage.setOrCreate('n', 0);
  const window = await open(pageV1('', "Text(`${AppStorage.get('n')} ${AppStorage.has('other')}`)"));
  AppStorage.set('n', 1);
  AppStorage.setOrCreate('other', 1);
  await window.frame();
  expect(window.texts()).toEqual(['0 false']);
});

describe('lifecycle', () => {
  const logging = (name: string) =>
    ['aboutToAppear', 'onDidBuild', 'aboutToDisappear', 'onPageShow', 'onPageHide']
      .map((each) => `${each}() { log(${name}, '${each}') }`)
      .join('\n');
  const FAMILY = `${SEEN}
    @Component struct Member { name = ''; ${logging('this.name')}
      build() { Row() { if (this.name === 'a') { Member({ name: 'a1' }) } \n Text(seen(\`\${this.name} build\`, '')) } } }
    ${pageV1(
      `@State shows: boolean = true; ${logging("'page'")}`,
      `if (this.shows) { Member({ name: 'a' }) \n Member({ name: 'b' }) }
       Button(seen('page build', 'hide')).onClick(() => { this.shows = false })`,
    )}`;
  const creation = (name) => [`${name} aboutToAppear`, `${name} build`, `${name} onDidBuild`];

  test('a parent is built whole before its children, and the page is shown last', async () => {
    const window = await open(FAMILY);
    expect(window.takeLog()).toEqual([...['page', 'a', 'a1', 'b'].flatMap(creation), 'page onPageShow']);
  });

  test('a parent disappears before its children', async () => {
    const window = await open(FAMILY);
    window.takeLog();
    await window.click('hide');
    expect(window.takeLog()).toEqual(['a aboutToDisappear', 'a1 aboutToDisappear', 'b aboutToDisappear']);
  });

  test('only the page hears of foreground and background, and all disappear with the ability', async () => {
    const window = await open(FAMILY);
    window.takeLog();
    window.ability.lifecycle.setForeground(false);
    window.ability.lifecycle.setForeground(true);
    expect(window.takeLog()).toEqual(['page onPageHide', 'page onPageShow']);
    await window.ability.destroy();
    expect(window.takeLog()).toEqual([
      'page onPageHide',
      ...['page', 'a', 'a1', 'b'].map((name) => `${name} aboutToDisappear`),
    ]);
  });

  test('a built-in hears of appearing after the build, and of disappearing', async () => {
    const window = await open(
      pageV1(
        "@State shows: boolean = true; onDidBuild() { log('built') }",
        "if (this.shows) { Text('x').onAppear(() => log('in')).onDisAppear(() => log('out')).onClick(() => { this.shows = false }) }",
      ),
    );
    await window.click('x');
    expect(window.takeLog()).toEqual(['built', 'in', 'out']);
  });

  test('a component that has gone holds no key, and its watchers and monitors are still', async () => {
    const window = await open(`
      import { UIUtils } from '@kit.ArkUI'
      @ObservedV2 class Model { @Trace n: number = 0 }
      export const model = new Model()
      export let gone: Old
      @Component struct Old { @StorageLink('k') @Watch('heard') k: number = 1
        heard() { log('watch') } aboutToAppear() { gone = this } build() {} }
      @ComponentV2 struct New { model = model
        @Monitor('model.n') heard() { log('monitor') } added() { log('added') }
        @Computed get double() { log('computed'); return this.model.n * 2 }
        aboutToAppear() { UIUtils.addMonitor(this, 'model.n', this.added) } @Local unused: number = 0; build() {} }
      ${pageV1('@State shows: boolean = true', "if (this.shows) { Old() \n New() } \n Button('hide').onClick(() => { this.shows = false })")}`);
    const change = async (n) => {
      window.takeLog();
      AppStorage.set('k', n);
      window.module.model.n = n;
      await window.frame();
      return window.takeLog();
    };
    expect(await change(2)).toEqual(['watch', 'computed', 'monitor', 'added']);
    expect(AppStorage.delete('k')).toBe(false);
    await window.click('hide');
    expect(await change(3)).toEqual([]);
    expect(window.module.gone.k).toBe(2);
    expect(AppStorage.delete('k')).toBe(true);
  });
});

describe('code that throws', () => {
  test('a handler is reported in the window, and the page goes on', async () => {
    const window = await open(
      pageV1(
        '@State n: number = 0',
        "Button('bad').onClick(async () => { this.n++; throw new Error('boom') }) \n Text(`${this.n}`)",
      ),
    );
    await window.click('bad');
    expect(window.takeFailures()).toEqual(["Button's onClick in Index threw: boom"]);
    expect(window.texts()).toEqual(['1']);
  });

  test('a unit spares its siblings, and recovers when what it read changes', async () => {
    const window = await open(
      pageV1(
        '@State box?: Box = undefined',
        "Row({ space: this.box!.n }) { Text('inside') } \n Text('fix').onClick(() => { this.box = { n: 1 } })",
      ),
    );
    expect(window.takeFailures()).toEqual([expect.stringMatching(/^Row in Index threw/)]);
    await window.click('fix');
    expect(window.texts()).toEqual(['inside', 'fix']);
  });

  test('a component whose initialiser throws holds no key', async () => {
    const window = await open(`
      @Component struct Broken { @StorageLink('k') k: number = 1; bad = JSON.parse('{'); build() { Text('never') } }
      ${pageV1('', "Broken() \n Text('rest')")}`);
    expect(window.takeFailures()).toEqual([expect.stringMatching(/^Broken threw/)]);
    expect(window.texts()).toEqual(['rest']);
    expect(AppStorage.delete('k')).toBe(true);
  });

  test('an app that listens for errors gets them, and the window does not', async () => {
    const heard = [];
    onError((error) => heard.push(error.cause.message));
    const window = await open(pageV1('', "Button('bad').onClick(() => { throw new Error('boom') })"));
    await window.click('bad');
    expect([heard, window.failures]).toEqual([['boom'], []]);
  });

  test('loadContent of a page that is not listed rejects, and the window says why', async () => {
    const window = await open(pageV1('', "Text('stays')"));
    await expect(window.ability.context.windowStage.loadContent('pages/Gone')).rejects.toMatchObject({ code: 401 });
    await window.frame();
    expect(window.takeFailures()).toEqual([expect.stringMatching(/no page "pages\/Gone".*pages\/Index/)]);
    expect(window.texts()).toEqual(['stays']);
  });
});
