import { expect, test } from 'vitest';
import { button } from './support/button.ts';
import { open, pageV1, pageV2 } from './support/open.ts';

const inTab = (content: string) => `${button('add', 'this.n++')} Tabs() { TabContent() { ${content} } }`;

async function conceal(window, isConcealed: boolean) {
  window.send('TabContent', 'concealed', isConcealed);
  await window.frame();
}

test('V1: a frozen component, and those inside it, catch up once; others go on', async () => {
  const part = (head: string, name: string, kind: string, inner = '') => `${head} struct ${name} {
    ${kind} @Watch('hear') n: number
    hear(name) { log('${name}', name, this.n) }
    build() { Column() { Text('${name} ' + this.n); ${inner} } } }`;
  const window = await open(`const FREEZES = true
    ${part('@Component', 'Linked', '@Link')} ${part('@Component', 'Copied', '@Prop')}
    ${part('@Component({ freezeWhenInactive: false })', 'Awake', '@Link')}
    ${part('@Component({ freezeWhenInactive: FREEZES })', 'Sleeper', '@Link', 'Linked({ n: this.n }); Copied({ n: this.n })')}
    ${pageV1('@State n: number = 0', inTab('Sleeper({ n: this.n }); Awake({ n: this.n })'))}`);
  await conceal(window, true);
  await window.click('add', 'add');
  expect(window.takeLog()).toEqual(['Awake n 1', 'Awake n 2']);
  expect(window.texts()).toEqual(['Sleeper 0', 'Linked 0', 'Copied 0', 'Awake 2']);
  await conceal(window, false);
  expect(window.takeLog()).toEqual(['Sleeper n 2', 'Linked n 2', 'Copied n 2']);
  expect(window.texts()).toEqual(['Sleeper 2', 'Linked 2', 'Copied 2', 'Awake 2']);
  await window.click('add');
  expect(window.takeLog()).toHaveLength(4);
});

test('V2: a monitor hears once of the whole change, and not of one that was undone', async () => {
  const window = await open(`@ComponentV2({ freezeWhenInactive: true }) struct Sleeper {
      @Param n: number = 0; @Param parity: number = 0; @Consumer('n') same: number = 0
      @Monitor('parity', 'n', 'same') hear(monitor: IMonitor) {
        log(monitor.dirty.toSorted(), monitor.value('n').before, monitor.value('n').now, monitor.value('parity').now)
      }
      @Monitor('parity') undone() { log('undone') }
      @SyncMonitor('same') atOnce(monitor: IMonitor) { log('sync', monitor.value().before, monitor.value().now) }
      build() { Text('' + this.n) } }
    ${pageV2('@Provider() n: number = 0', inTab('Sleeper({ n: this.n, parity: this.n % 2 })'))}`);
  await conceal(window, true);
  await window.click('add', 'add');
  expect([window.takeLog(), window.texts()]).toEqual([[], ['0']]);
  await conceal(window, false);
  expect([window.takeLog().sort(), window.texts()]).toEqual([['n,same 0 2 0', 'sync 0 2'], ['2']]);
});

test('a covered page is frozen until Back, and one that ends while frozen hears nothing', async () => {
  const index = `import { router } from '@kit.ArkUI'
    @Entry @Component({ freezeWhenInactive: true }) struct Index { @StorageLink('n') @Watch('hear') n: number = 0
      hear() { log(this.n) }
      build() { Column() { Text('n ' + this.n); ${button('go', "router.pushUrl({ url: 'pages/Other' })")} } } }`;
  const other = `import { router } from '@kit.ArkUI'
    ${pageV1("@StorageLink('n') n: number = 0", button('add', 'this.n++') + button('clear', 'router.clear()'))}`;
  const window = await open(index, { files: { 'pages/Other.ets': other } });
  await window.click('go', 'add', 'add');
  expect(window.takeLog()).toEqual([]);
  await window.back();
  expect([window.takeLog(), window.texts()]).toEqual([['2'], ['n 2']]);
  await window.click('go', 'add', 'clear');
  expect(window.takeLog()).toEqual([]);
});

const STAGES = ['Init', 'Appear', 'Built', 'Disappear', 'Reuse', 'Recycle', 'Active', 'Inactive'];
const METHODS = ['aboutToAppear', 'onDidBuild', 'aboutToRecycle', 'aboutToReuse', 'aboutToDisappear'];
const IMPORTS = `import { UIUtils, CustomComponentLifecycleState, ${STAGES.map((stage) => `Component${stage}`)} } from '@kit.ArkUI'`;
const DECORATED = STAGES.map((stage) => `@Component${stage} on${stage}() { log('${stage}') }`).join('\n');

test.each([
  ['V1', '@Reusable @Component', pageV1, '@State'],
  ['V2', '@ReusableV2 @ComponentV2', pageV2, '@Local'],
])('%s: decorated methods run around the named ones', async (_, decorators, page, state) => {
  const window = await open(`${IMPORTS}
    ${decorators} struct Cell { ${DECORATED} ${METHODS.map((method) => `${method}() { log('${method}') }`).join('\n')}
      build() { Text('') } }
    ${page(`${state} n: number = 0`, `${button('add', 'this.n++')} if (this.n % 2 === 0) { Cell() }`)}`);
  expect(window.takeLog()).toEqual(['Init', 'aboutToAppear', 'Appear', 'onDidBuild', 'Built']);
  await window.click('add');
  expect(window.takeLog()).toEqual(['Inactive', 'aboutToRecycle', 'Recycle']);
  await window.click('add');
  expect(window.takeLog()).toEqual(['aboutToReuse', 'Reuse', 'Active']);
  window.ability.window.content.destroy();
  expect(window.takeLog()).toEqual(['Inactive', 'Disappear', 'aboutToDisappear']);
});

test('a component is inactive on another tab, and while its window is in the background', async () => {
  const window = await open(`${IMPORTS} \n @Component struct Part { ${DECORATED} build() {} }
    ${pageV1('n: number = 0', inTab('Part()'))}`);
  window.takeLog();
  await conceal(window, true);
  for (const isActive of [false, true]) window.ability.window.content.setActive(isActive);
  expect(window.takeLog()).toEqual(['Inactive']);
  await conceal(window, false);
  for (const isActive of [false, true]) window.ability.window.content.setActive(isActive);
  expect(window.takeLog()).toEqual(['Active', 'Inactive', 'Active']);
});

test('getLifecycle gives the state, and takes observers', async () => {
  const window = await open(`${IMPORTS}
    @Reusable @Component struct Cell { n: number = 0
      observer = { ${METHODS.map((method) => `${method}: (params) => log('${method}', UIUtils.getLifecycle(this).getCurrentState(), params?.n ?? '-')`)} }
      @ComponentInit start() {
        log(UIUtils.getLifecycle(this).getCurrentState() === CustomComponentLifecycleState.INIT)
        UIUtils.getLifecycle(this).addObserver(this.observer)
      }
      build() { ${button('remove', 'UIUtils.getLifecycle(this).removeObserver(this.observer)')} } }
    ${pageV1('@State n: number = 0', `${button('add', 'this.n++')} ${button('bad', 'UIUtils.getLifecycle({})')} if (this.n % 2 === 0) { Cell({ n: this.n }) }`)}`);
  await window.click('add', 'add', 'remove', 'add', 'bad');
  expect(window.takeLog()).toEqual([
    'true',
    'aboutToAppear 1 -',
    'onDidBuild 2 -',
    'aboutToRecycle 3 -',
    'aboutToReuse 2 2',
  ]);
  expect(window.takeFailures()).toEqual([expect.stringContaining('getLifecycle must be a component')]);
});
