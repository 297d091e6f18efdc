import { AppStorage, LocalStorage, UIAbility } from 'arkstage';
import { describe, expect, test } from 'vitest';
import { LaunchMode } from '../../src/ui/globals.ts';
import { catchWarnings } from '../support/warnings.ts';
import { open, pageV1 } from './support/open.ts';

const EVENTS = [
  'onWillAppear',
  'onAppear',
  'onWillShow',
  'onShown',
  'onActive',
  'onWillHide',
  'onInactive',
  'onHidden',
  'onWillDisappear',
  'onDisAppear',
];

async function navigationPage(options?) {
  const window = await open(
    `export const stack = new NavPathStack()
     @Component struct Screen { name = ''; param = ''; @State clicks: number = 0
       aboutToAppear() { log(this.name, 'aboutToAppear') } aboutToDisappear() { log(this.name, 'aboutToDisappear') }
       build() {
         NavDestination() { Text(\`\${this.name} \${this.param} \${this.clicks}\`).onClick(() => this.clicks++) }
           .mode(this.name === 'dialog' ? NavDestinationMode.DIALOG : NavDestinationMode.STANDARD)
           .onReady((context: NavDestinationContext) => log(context.pathInfo.name, 'onReady', context.pathStack === stack))
           .onBackPressed(() => this.name === 'sticky')
           ${EVENTS.map((event) => `.${event}(() => log(this.name, '${event}'))`).join('')}
       } }
     ${pageV1(
       `@Provide theme: string = 'dark'; onPageHide() { log('entry hidden') } onBackPress() { log('entry back') }
        @Builder map(name: string, param: string) {
          if (name === 'bare') { Text('no destination') } else if (!name.startsWith('mapped')) { Screen({ name, param }) } }`,
       "Navigation(stack) { Text('home') }.navDestination(this.map)",
     ).replace('@Entry', '@Entry({ useSharedStorage: true })')}`,
    options,
  );
  const { stack } = window.module;
  const push = async (...names) => {
    for (const name of names) stack.pushPathByName(name, 'p');
    await window.settle();
    return window.takeLog();
  };
  return { window, stack, push };
}

const of = (name, ...events) => events.map((event) => `${name} ${event}`);

describe('Navigation', () => {
  test('it shows home or the top destination, and what is covered keeps its state', async () => {
    const { window, push } = await navigationPage();
    expect(window.texts()).toEqual(['home']);
    await push('a');
    await window.click('a p 0');
    await push('b');
    expect(window.texts()).toEqual(['b p 0']);
    await window.back();
    expect(window.texts()).toEqual(['a p 1']);
    await window.back();
    expect(window.texts()).toEqual(['home']);
  });

  test('destinations hear of entering, being covered and being popped, and the entry hears nothing', async () => {
    const { window, push } = await navigationPage();
    expect(await push('a')).toEqual(of('a', 'aboutToAppear', 'onReady true', ...EVENTS.slice(0, 5)));
    expect((await push('b')).filter((line) => !line.startsWith('b'))).toEqual(
      of('a', 'onWillHide', 'onInactive', 'onHidden'),
    );
    await window.back();
    const log = window.takeLog();
    expect(log.filter((line) => line.startsWith('b'))).toEqual(of('b', ...EVENTS.slice(5), 'aboutToDisappear'));
    expect(log.filter((line) => !line.startsWith('b'))).toEqual(of('a', 'onWillShow', 'onShown', 'onActive'));
  });

  test('a dialog makes the destination below inactive, but does not hide it', async () => {
    const { push } = await navigationPage();
    await push('a');
    expect((await push('dialog')).filter((line) => line.startsWith('a'))).toEqual(['a onInactive']);
  });

  test('onBackPressed can keep its destination', async () => {
    const { window, stack, push } = await navigationPage();
    await push('sticky');
    await window.back();
    expect(stack.size()).toBe(1);
  });

  test.each(['export', ''])(
    "a route map's %s builder is imported when needed, and inherits from the Navigation",
    async (modifier) => {
      const files = {
        'Far.ets': `log('imported')
        @Builder ${modifier} function FarBuilder(name: string, param: string) { Far({ param }) }
        @Component struct Far { param = ''; @Consume theme: string; @LocalStorageLink('k') k: string = ''; @State data: string = ''
          build() { NavDestination() { Text(\`\${this.param} \${this.theme} \${this.k} \${this.data}\`) }
            .onReady((context) => { this.data = context.getConfigInRouteMap().data.note }) } }`,
      };
      const routes = { mapped: { file: 'Far.ets', buildFunction: 'FarBuilder', data: { note: 'noted' } } };
      const { window, push } = await navigationPage({ files, routes, storage: new LocalStorage({ k: 'stored' }) });
      expect(window.takeLog()).toEqual([]);
      expect(await push('mapped', 'mapped')).toEqual(['imported']);
      expect(window.texts()).toEqual(['p dark stored noted']);
      expect(window.find('Navigation').children).toHaveLength(3);
    },
  );

  test('pushDestination resolves once built, and rejects if nothing builds a NavDestination', async () => {
    const warn = catchWarnings();
    const { window, stack } = await navigationPage();
    const pushes = Promise.allSettled([
      stack.pushDestination({ name: 'a' }),
      stack.pushDestinationByName('bare', null),
    ]);
    await window.settle();
    expect(await pushes).toMatchObject([{ status: 'fulfilled' }, { reason: { code: 100006 } }]);
    expect([stack.getAllPathName(), window.texts()]).toEqual([['a'], ['a  0']]);
    expect(warn).toHaveBeenCalledExactlyOnceWith(expect.stringContaining('no destination named "bare"'));
  });

  test('with no builder at all it rejects with another code', async () => {
    catchWarnings();
    const window = await open(`export const stack = new NavPathStack() \n ${pageV1('', 'Navigation(stack)')}`);
    const pushed = window.module.stack.pushDestinationByName('constructor', null);
    await window.settle();
    await expect(pushed).rejects.toMatchObject({ code: 100005 });
  });

  test('a path that aboutToAppear pushes shows in the first frames', async () => {
    const window = await open(
      pageV1(
        "@State stack: NavPathStack = new NavPathStack(); aboutToAppear() { this.stack.pushPath({ name: 'a' }) } @Builder map(name: string) { NavDestination() { Text(name) } }",
        "Navigation(this.stack) { Text('home') }.navDestination(this.map)",
      ),
    );
    expect(window.texts()).toEqual(['a']);
  });

  test('a NavPathStack, the context and the window stage work from AppStorage', async () => {
    class Storing extends UIAbility {
      onWindowStageCreate(windowStage) {
        AppStorage.setOrCreate('context', this.context);
        AppStorage.setOrCreate('stage', windowStage);
      }
    }
    const window = await open(
      pageV1(
        `@StorageLink('stack') stack: NavPathStack = new NavPathStack(); @StorageProp('context') context?: Context = undefined
         @Builder map(name: string) { NavDestination() { Text(name) } }`,
        'Navigation(this.stack) { Text(this.context.abilityInfo.name) }.navDestination(this.map)',
      ),
      { Ability: Storing },
    );
    expect(window.texts()).toEqual(['Main']);
    expect(AppStorage.get('stage')).toBe(window.ability.context.windowStage);
    AppStorage.get('stack').pushPathByName('far', null);
    await window.settle();
    expect(window.texts()).toEqual(['far']);
  });
});

describe('Back among several Navigations', () => {
  /** `Section({ name })` is a Navigation over `stacks[name]`. Its destination `nest` holds the Section `inner`. */
  async function sections(content: string, members = '') {
    const window = await open(
      `export const stacks = { a: new NavPathStack(), b: new NavPathStack(), inner: new NavPathStack() }
       @Component struct Section { name = ''; mode = NavigationMode.Stack; hidesHome = false; nestsAtHome = false
         @Builder map(path: string) {
           NavDestination() { if (path === 'nest') { Section({ name: 'inner' }) } }.title(path)
             .mode(path === 'dialog' ? NavDestinationMode.DIALOG : NavDestinationMode.STANDARD)
             .onBackPressed(() => path === 'sticky') }
         build() {
           Navigation(stacks[this.name]) { if (this.nestsAtHome) { Section({ name: 'inner' }) } }
             .navDestination(this.map).mode(this.mode).hideNavBar(this.hidesHome) } }
       ${pageV1(`onBackPress() { log('page'); return true } ${members}`, content)}`,
    );
    const { stacks } = window.module;
    const all = (type) => [...window.nodes.values()].filter((node) => node.type === type);
    const send = (node, event, ...args) => window.ability.window.content.receive(['event', node.id, event, args]);
    return {
      window,
      all,
      send,
      paths: () => Object.values(stacks).flatMap((stack) => stack.getAllPathName()),
      pressArrow: (title) =>
        send(
          all('NavDestination').find(({ attributes }) => attributes.title[0] === title),
          'back',
        ),
      async push(paths) {
        for (const [name, list] of Object.entries(paths)) for (const path of list) stacks[name].pushPathByName(path);
        await window.settle();
        await window.settle();
      },
    };
  }

  test('it passes over a tab that is turned away', async () => {
    const { window, all, send, push, paths } = await sections(
      "Tabs() { TabContent() { Section({ name: 'a' }) }; TabContent() { Section({ name: 'b' }) } }",
    );
    await push({ a: ['a1'], b: ['b1'] });
    send(all('TabContent')[1], 'concealed', true);
    await window.back();
    await window.back();
    expect([paths(), window.takeLog()]).toEqual([['b1'], ['page']]);
  });

  test.each([
    "Section({ name: 'b' }).visibility(Visibility.None)",
    "Row() { Section({ name: 'b' }) }.visibility(Visibility.Hidden)",
  ])('it passes over %s', async (hidden) => {
    const { window, push, paths } = await sections(`Section({ name: 'a' }); ${hidden}`);
    await push({ a: ['a1'], b: ['b1'] });
    await window.back();
    expect(paths()).toEqual(['b1']);
  });

  test('side by side, the later one has it first, and an arrow pops its own stack', async () => {
    const { window, push, paths, pressArrow } = await sections("Section({ name: 'a' }); Section({ name: 'b' })");
    await push({ a: ['a1', 'a2'], b: ['b1', 'b2'] });
    pressArrow('a2');
    await window.back();
    expect(paths()).toEqual(['a1', 'b1']);
  });

  test('the inner one has it first, unless a dialog lies over it, and the outer arrow pops the outer', async () => {
    const { window, push, paths, pressArrow } = await sections("Section({ name: 'a' })");
    await push({ a: ['nest', 'dialog'], inner: ['i1', 'i2'] });
    await window.back();
    expect(paths()).toEqual(['nest', 'i1', 'i2']);
    await window.back();
    expect(paths()).toEqual(['nest', 'i1']);
    pressArrow('nest');
    expect(paths()).toEqual(['i1']);
  });

  test('an arrow asks onBackPressed, and does nothing once its destination is covered', async () => {
    const { push, paths, pressArrow } = await sections("Section({ name: 'a' })");
    await push({ a: ['a1', 'sticky'] });
    for (const title of ['sticky', 'a1']) pressArrow(title);
    expect(paths()).toEqual(['a1', 'sticky']);
  });

  test.each([
    ['NavigationMode.Stack', false, ['a1']],
    ['NavigationMode.Auto', false, ['a1']],
    ['NavigationMode.Stack', true, ['a1']],
    ['NavigationMode.Auto', true, ['a1'], 'pops'],
    ['NavigationMode.Split', false, ['a1'], 'pops'],
    ['NavigationMode.Stack', false, ['dialog'], 'pops'],
  ])('in %s, wide: %s, under %j, an arrow in the home content: %s', async (mode, isWide, outer, pops) => {
    const { all, send, push, paths, pressArrow } = await sections(
      `Section({ name: 'a', nestsAtHome: true, mode: ${mode} })`,
    );
    await push({ inner: ['i1'], a: outer });
    send(all('Navigation')[0], 'wide', isWide);
    pressArrow('i1');
    expect(paths()).toEqual(pops ? outer : [...outer, 'i1']);
  });

  test('presses that queue up each find what the one before has uncovered', async () => {
    const { window, push, paths } = await sections("Section({ name: 'a', nestsAtHome: true })");
    await push({ inner: ['i1', 'i2'], a: ['a1'] });
    for (let presses = 0; presses < 2; presses++) window.ability.window.content.receive(['back']);
    expect([paths(), window.takeLog()]).toEqual([['i1'], []]);
  });

  test('with hideNavBar, the last destination stays', async () => {
    const { window, push, paths } = await sections("Section({ name: 'a', hidesHome: true })");
    await push({ a: ['a1', 'a2'] });
    await window.back();
    await window.back();
    expect([paths(), window.takeLog()]).toEqual([['a1'], ['page']]);
  });
});

describe('NavPathStack', () => {
  test('it is read by name and by index', async () => {
    const { stack } = await navigationPage();
    for (const [index, name] of ['a', 'b', 'a'].entries()) stack.pushPath({ name, param: index }, false);
    expect([stack.size(), stack.getAllPathName(), stack.getParamByIndex(1)]).toEqual([3, ['a', 'b', 'a'], 1]);
    expect([stack.getParamByName('a'), stack.getIndexByName('a'), stack.getIndexByName('z')]).toEqual([
      [0, 2],
      [0, 2],
      [],
    ]);
  });

  test.each([
    ['pop', [], 'a b a', { name: 'c' }],
    ['popToName', ['a'], 'a', 0],
    ['popToName', ['z'], 'a b a c', -1],
    ['popToIndex', [1], 'a b', undefined],
    ['popToIndex', [9], 'a b a c', undefined],
    ['removeByName', ['a'], 'b c', 2],
    ['moveToTop', ['b'], 'a a c b', 1],
    ['clear', [], '', undefined],
    ['replacePathByName', ['d', null, true], 'a b a d', undefined],
    ['pushPath', [{ name: 'b' }, { launchMode: LaunchMode.MOVE_TO_TOP_SINGLETON }], 'a a c b', undefined],
    ['pushPath', [{ name: 'b' }, { launchMode: LaunchMode.POP_TO_SINGLETON }], 'a b', undefined],
    ['pushPath', [{ name: 'b' }, { launchMode: LaunchMode.NEW_INSTANCE }], 'a b a c b', undefined],
  ])('%s(%j) leaves %j', async (method, args, names, result) => {
    const { window, stack, push } = await navigationPage();
    await push('a', 'b', 'a', 'c');
    expect([stack[method](...args)]).toMatchObject([result]);
    await window.settle();
    const drawn = window
      .find('Navigation')
      .children.slice(1)
      .map((id) => window.texts(window.nodes.get(id))[0][0]);
    expect([stack.getAllPathName().join(' '), drawn.join(' ')]).toEqual([names, names]);
  });

  test('onPop is called only with a result, which a lone boolean is not', async () => {
    const { stack } = await navigationPage();
    const heard = [];
    for (const args of [[], [true], ['done'], [false, true]]) {
      stack.pushPathByName('a', 1, ({ info, result }) => heard.push([info.param, result]));
      stack.pop(...args);
    }
    expect(heard).toEqual([
      [1, 'done'],
      [1, false],
    ]);
    expect(stack.pop()).toBeUndefined();
  });
});

describe('the router', () => {
  const page = (name: string, members = '') =>
    pageV1(
      `params = this.getUIContext().getRouter().getParams(); ${members}
       ${['aboutToAppear', 'onPageShow', 'onPageHide', 'aboutToDisappear'].map((each) => `${each}() { log('${name} ${each}') }`).join('\n')}`,
      `Text(\`${name} \${this.params?.n}\`)`,
    );
  async function routerPage(options?) {
    const files = {
      'pages/Two.ets': page('two'),
      'pages/Sticky.ets': page('sticky', 'onBackPress() { return true }'),
      'Named.ets': page('named').replace('@Entry', "@Entry({ routeName: 'named' })"),
    };
    const window = await open(
      `import { router } from '@kit.ArkUI'; import '../Named'; export { router } \n ${page('one')}`,
      { files, ...options },
    );
    window.takeLog();
    return { window, router: window.module.router };
  }

  test('it pushes a page with a copy of its parameters, and Back returns', async () => {
    const { window, router } = await routerPage();
    const params = { n: 1 };
    router.pushUrl({ url: 'pages/Two', params });
    params.n = 2;
    await window.settle();
    expect([window.texts(), router.getLength(), router.getState().name]).toEqual([['two 1'], '2', 'Two']);
    expect(window.takeLog()).toEqual(['two aboutToAppear', 'one onPageHide', 'two onPageShow']);
    await window.back();
    expect(window.takeLog()).toEqual(['two onPageHide', 'one onPageShow', 'two aboutToDisappear']);
    expect(window.texts()).toEqual(['one undefined']);
  });

  test('calls take effect in their order: replace, Single, a named route, back to a url, clear', async () => {
    const { window, router } = await routerPage();
    const urls = () => window.nodes.get(0).children.map((id) => window.texts(window.nodes.get(id))[0].split(' ')[0]);
    router.pushUrl({ url: 'pages/Sticky' });
    router.replaceUrl({ url: 'pages/Two' });
    router.pushNamedRoute({ name: 'named' });
    await router.pushUrl({ url: 'pages/Index', params: { n: 3 } }, router.RouterMode.Single);
    await window.settle();
    expect([urls(), router.getParams()]).toEqual([['two', 'named', 'one'], { n: 3 }]);
    router.back({ url: 'named', params: { n: 4 } });
    router.clear();
    await window.settle();
    expect([urls(), router.getParams()]).toEqual([['named'], { n: 4 }]);
  });

  test('it refuses a url that is no page, and a thirty-third page', async () => {
    const { router } = await routerPage();
    await expect(router.pushUrl({ url: 'pages/Gone' })).rejects.toMatchObject({ code: 100002 });
    expect(await new Promise((done) => router.replaceUrl({ url: 'pages/Gone' }, done))).toMatchObject({ code: 200002 });
    expect(() => router.pushUrl('pages/Two')).toThrow(/must be an object/);
    for (let pages = 1; pages < 32; pages++) await router.pushUrl({ url: 'pages/Two' });
    await expect(router.pushUrl({ url: 'pages/Two' })).rejects.toMatchObject({ code: 100003 });
  });

  test('onBackPress can keep its page', async () => {
    const { window, router } = await routerPage();
    await router.pushUrl({ url: 'pages/Sticky' });
    await window.back();
    expect([window.texts(), window.requests]).toEqual([['sticky undefined'], []]);
  });

  test.each([
    [true, 'arkstage:to-background'],
    [false, 'terminate'],
  ])("on the last page, Back goes to the ability's onBackPressed, which may return %s", async (stays, request) => {
    class Deciding extends UIAbility {
      onBackPressed = () => stays;
    }
    const { window } = await routerPage({ Ability: Deciding });
    await window.back();
    expect(window.requests).toEqual([request]);
  });

  test('a second loadContent ends the old pages first', async () => {
    const { window } = await routerPage();
    await window.ability.context.windowStage.loadContent('pages/Two');
    expect(window.takeLog()).toEqual(['one onPageHide', 'one aboutToDisappear', 'two aboutToAppear', 'two onPageShow']);
  });
});
