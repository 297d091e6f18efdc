import { AppStorage } from 'arkstage';
import { describe, expect, test } from 'vitest';
import { open, pageV1 } from './support/open.ts';

const LAYERS = ['Dialog', 'Sheet', 'Cover', 'Popup', 'MenuPanel'];

/** A window whose layers can be read and used as well as its pages. */
async function openWithLayers(source: string, options?) {
  const window = await open(source, options);
  const layers = () => window.shown(window.nodes.get(1)).filter(({ type }) => LAYERS.includes(type));
  const send = async ({ id }, event: string, ...args) => {
    window.ability.window.content.receive(['event', id, event, args]);
    await window.settle();
  };
  const inTop = (label: string) => window.shown(layers().at(-1)).find(({ attributes }) => attributes.args[0] === label);
  return Object.assign(window, {
    layers,
    layerTexts: () => layers().map((layer) => window.texts(layer).join()),
    clickInTop: (label: string) => send(inTop(label), 'onClick', {}),
    tellTop: (event: string, ...args) => send(layers().at(-1), event, ...args),
    choose: (index: number, list = 'buttons') =>
      send(layers().at(-1), 'choose', layers().at(-1).attributes.args[0][list][index].action.$event),
  });
}

describe('a custom dialog', () => {
  test('shares links, providers and storage with its owner, and reads its other arguments at each opening', async () => {
    const window = await openWithLayers(
      `import Edit from '../Edit'
       ${pageV1(
         `@State a: number = 0; @State b: number = 0; @Provide c: number = 0; @LocalStorageLink('d') d: number = 0
          dialog: CustomDialogController | null = null
          aboutToAppear() {
            this.dialog = new CustomDialogController({ builder: Edit({ a: $a, b: this.b, copy: this.a, done: () => log('done', this.a) }), })
          }`,
         `Text([this.a, this.b, this.c, this.d].join('')); Button('open').onClick(() => { this.dialog.open(); this.a++ })`,
       )}`,
      {
        files: {
          'Edit.ets': `@CustomDialog export default struct Edit {
            private own: CustomDialogController = new CustomDialogController({ builder: '' })
            @Link a: number; @Link b: number; @Consume c: number; @LocalStorageLink('d') d: number = 0; @Prop copy: number
            done: () => void
            aboutToDisappear() { log('gone') }
            build() { Column() {
              Text(this.a + ' ' + this.copy)
              Button('add').onClick(() => { this.a++; this.b++; this.c++; this.d++ })
              Button('close').onClick(() => { this.own.close(); this.a = 7; this.done() })
            } }
          }`,
        },
      },
    );
    await window.click('open');
    await window.clickInTop('add');
    expect([window.texts(), window.layerTexts()]).toEqual([['2111'], ['2 1']]);
    await window.clickInTop('close');
    expect([window.layers(), window.takeLog()]).toEqual([[], ['done 7', 'gone']]);
    await window.click('open');
    expect(window.layerTexts()).toEqual(['8 8']);
  });

  test('keeps its links for the rest of the handler that closes it, though an animateTo draws frames there', async () => {
    const window = await openWithLayers(`
      @CustomDialog struct Add {
        controller?: CustomDialogController
        @Link count: number
        build() { Button('add').onClick(() => { this.controller.close(); animateTo({}, () => { this.count++ }); this.count++ }) }
      }
      ${pageV1(
        '@State count: number = 0; dialog: CustomDialogController = new CustomDialogController({ builder: Add({ count: $count }) })',
        "Text('' + this.count); Button('open').onClick(() => this.dialog.open())",
      )}`);
    await window.click('open');
    await window.clickInTop('add');
    expect([window.texts(), window.layers()]).toEqual([['2'], []]);
  });

  test('tells of each step of its life, nests, and leaves Back to onWillDismiss', async () => {
    const steps = ['onWillAppear', 'onDidAppear', 'onWillDisappear', 'onDidDisappear', 'cancel'];
    const window = await openWithLayers(`
      @CustomDialog struct Inner { build() { Text('inner') } }
      @CustomDialog struct Outer {
        self?: CustomDialogController
        inner: CustomDialogController | null = new CustomDialogController({ builder: Inner() })
        aboutToAppear() { log('aboutToAppear') }
        build() { Text('outer').onClick(() => this.inner.open()) }
      }
      ${pageV1(
        `asked: number = 0
         dialog: CustomDialogController = new CustomDialogController({
           builder: Outer(), ${steps.map((step) => `${step}: () => log('${step}', this.dialog.getState())`)},
           onWillDismiss: (action) => { log('asked', action.reason); if (this.asked++) action.dismiss() },
         })
         onBackPress() { log('page'); return true }`,
        `Button('open').onClick(() => { log(this.dialog.getState()); this.dialog.open() })
         Button('flash').onClick(() => { this.dialog.open(); this.dialog.close() })`,
      )}`);
    await window.click('open');
    await window.clickInTop('outer');
    expect(window.takeLog()).toEqual(['1', 'aboutToAppear', 'onWillAppear 2', 'onDidAppear 3']);
    expect(window.layerTexts()).toEqual(['outer', 'inner']);
    for (const left of [['outer'], ['outer'], [], []]) {
      await window.back();
      expect(window.layerTexts()).toEqual(left);
    }
    expect(window.takeLog()).toEqual([
      'asked 0',
      'asked 0',
      'cancel 3',
      'onWillDisappear 4',
      'onDidDisappear 5',
      'page',
    ]);
    await window.click('flash');
    expect([window.layers(), window.takeLog().includes('aboutToAppear')]).toEqual([[], false]);
  });

  test('outlives its page unless it is embedded, and ends with its window', async () => {
    const window = await openWithLayers(
      `import { LevelMode, router } from '@kit.ArkUI'
       @CustomDialog struct Note { @Link text: string; aboutToDisappear() { log('gone') } build() { Text(this.text) } }
       ${pageV1(
         `@StorageLink('over') over: string = 'over'; @State within: string = 'within'
          aboutToAppear() {
            new CustomDialogController({ builder: Note({ text: $within }), levelMode: LevelMode.EMBEDDED }).open()
          }`,
         `Button('push').onClick(() => router.pushUrl({ url: 'pages/Next' }))
          Button('replace').onClick(() => {
            new CustomDialogController({ builder: Note({ text: $over }) }).open()
            router.replaceUrl({ url: 'pages/Next' })
          })`,
       )}`,
      { files: { 'pages/Next.ets': pageV1('', "Text('next')") } },
    );
    const hidden = () => window.layers().map(({ attributes }) => attributes.args[1]);
    await window.click('push');
    expect(hidden()).toEqual([true]);
    await window.back();
    expect(hidden()).toEqual([false]);
    await window.click('replace');
    expect([window.texts(), window.layerTexts(), window.takeLog()]).toEqual([['next'], ['over'], ['gone']]);
    AppStorage.set('over', 'still linked');
    await window.settle();
    expect([window.layerTexts(), AppStorage.delete('over')]).toEqual([['still linked'], false]);
    window.ability.window.content.destroy();
    expect([window.takeLog(), AppStorage.delete('over')]).toEqual([['gone'], true]);
  });
});

test("promptAction's dialogs give their outcomes, and bad arguments are named", async () => {
  const window = await openWithLayers(`
    import prompt from '@ohos.prompt'
    import { ComponentContent, promptAction } from '@kit.ArkUI'
    @Builder function note(text: string) { Text(text) }
    const buttons = [{ text: 'No', color: '#000' }, { text: 'Yes', color: '#000' }]
    const attempt = async (work) => { try { log(JSON.stringify(await work())) } catch (error) { log(error.code, error.message) } }
    ${pageV1(
      `content = new ComponentContent(this.getUIContext(), wrapBuilder(note), 'content')
       prompts = this.getUIContext().getPromptAction()`,
      `Button('ask').onClick(() => attempt(() => promptAction.showDialog({ message: 'Sure?', buttons })))
       Button('menu').onClick(() => prompt.showActionMenu({ buttons }, (error, { index }) => log(error?.message, index)))
       Button('by id').onClick(async () => {
         const id = await promptAction.openCustomDialog({ builder: () => { this.closer(() => promptAction.closeCustomDialog(id)) } })
       })
       Button('open').onClick(() => attempt(() => this.prompts.openCustomDialog(this.content)))
       Button('move').onClick(() => this.prompts.updateCustomDialog(this.content, { alignment: DialogAlignment.Bottom }))
       Button('close').onClick(() => attempt(() => this.prompts.closeCustomDialog(this.content)))
       Button('bad').onClick(() => {
         attempt(() => AlertDialog.show('Hello'))
         attempt(() => new CustomDialogController({ builder: '' }).open())
         attempt(() => this.prompts.openPopup(this.content, { id: 'nowhere' }))
       })`,
    ).replace('build()', "@Builder closer(close: () => void) { Text('x').onClick(close) } build()")}`);
  for (const label of ['ask', 'menu']) {
    await window.click(label);
    await window.choose(1);
    await window.click(label);
    await window.back();
  }
  expect(window.takeLog()).toEqual(['{"index":1}', ' cancel', ' 1', 'cancel -1']);

  await window.click('by id');
  await window.clickInTop('x');
  await window.click('open', 'open', 'move');
  expect([window.layerTexts(), window.layers()[0].attributes.args[0].alignment]).toEqual([['content'], 2]);
  await window.click('close', 'close', 'open');
  expect(window.layerTexts()).toEqual(['content']);
  expect(window.takeLog().map((line) => line.split(' ')[0])).toEqual(['', '103302', '', '103303', '']);

  await window.click('bad');
  expect(window.takeLog()).toEqual([
    expect.stringMatching(/^401 The argument of AlertDialog.show must be an object/),
    expect.stringMatching(/^401 The builder of a CustomDialogController must be a call of a dialog/),
    expect.stringMatching(/^103304 No component in sight has the id "nowhere"/),
  ]);
});

test('a ComponentContent shows in a sheet, a popup and a menu, and a context menu closes on request', async () => {
  const kinds = { BindSheet: 'this.ui', Popup: 'this.ui.getPromptAction()', Menu: 'this.ui.getPromptAction()' };
  const buttons = Object.entries(kinds).map(
    ([kind, tools]) => `
      Button('open ${kind}').onClick(() => ${tools}.open${kind}(this.content, ${kind === 'BindSheet' ? '' : "{ id: 'target' },"} { width: 1, height: 2 }))
      Button('update ${kind}').onClick(() => ${tools}.update${kind}(this.content, { width: 3 }, true))
      Button('close ${kind}').onClick(() => ${tools}.close${kind}(this.content))`,
  );
  const window = await openWithLayers(`
    import { ComponentContent } from '@kit.ArkUI'
    @Builder function note() { Text('content') }
    ${pageV1(
      'ui = this.getUIContext(); content = new ComponentContent(this.ui, wrapBuilder(note)); @State isOpen: boolean = true',
      `Text('target').id('target').bindContextMenu($$this.isOpen, note).onClick(() => ContextMenu.close()) ${buttons.join('')}`,
    )}`);
  expect(window.layerTexts()).toEqual(['content']);
  await window.click('target');
  for (const kind of Object.keys(kinds)) {
    expect(window.layers()).toEqual([]);
    await window.click(`open ${kind}`, `update ${kind}`);
    expect([window.layerTexts(), window.layers()[0].attributes.args[0]]).toMatchObject([
      ['content'],
      { width: 3, height: 2 },
    ]);
    await window.click(`close ${kind}`);
  }
});

describe('a bound layer', () => {
  const CONTENT = `@Component struct Content {
    @Consume word: string
    aboutToAppear() { log('built') } aboutToDisappear() { log('gone') }
    build() { Text(this.word) }
  }`;

  test('is built as it opens, is destroyed as it closes, and writes its flag back', async () => {
    const attributes = [
      'bindSheet($$this.flags[0], this.content())',
      'bindContentCover(this.flags[1]!!, this.content, ModalTransition.NONE)',
      'bindPopup($$this.flags[2], { builder: this.content() })',
      'bindMenu($$this.flags[3], this.content())',
      'bindContextMenu($$this.flags[4], () => { this.content() })',
    ];
    const window = await openWithLayers(`${CONTENT}
      ${pageV1(
        `@State flags: boolean[] = []; @State hasHosts: boolean = true; @Provide word: string = 'provided'
         @Builder content() { Content() }`,
        `Text('open: ' + this.flags.includes(true)); Button('remove').onClick(() => this.hasHosts = false)
         if (this.hasHosts) {
           ${attributes.map((each, index) => `Button('${index}').onClick(() => this.flags[${index}] = !this.flags[${index}]).${each}`).join('\n')}
         }`,
      )}`);
    for (const label of Object.keys(attributes)) {
      for (const close of [() => window.back(), () => window.click(label)]) {
        expect(window.takeLog()).toEqual([]);
        await window.click(label);
        expect([window.layerTexts(), window.takeLog()]).toEqual([['provided'], ['built']]);
        await close();
        expect([window.texts(), window.layers(), window.takeLog()]).toEqual([['open: false'], [], ['gone']]);
      }
    }
    await window.click('0', 'remove');
    expect([window.layers(), window.takeLog()]).toEqual([[], ['built', 'gone']]);
  });

  test('stays closed while an unbound flag stays true, and a popup closes with its page', async () => {
    const window = await openWithLayers(
      `import { router } from '@kit.ArkUI'
       ${pageV1(
         '@State count: number = 0; @Builder empty() {}',
         `Button('add').onClick(() => this.count++)
            .bindSheet(this.count > 0, this.empty(), { title: { title: 'n' + this.count }, onDisappear: () => log('sheet gone') })
          Button('push').onClick(() => router.pushUrl({ url: 'pages/Next' }))
            .bindPopup(this.count > 2, { message: 'hint', onStateChange: ({ isVisible }) => log(isVisible) })`,
       )}`,
      { files: { 'pages/Next.ets': pageV1('', "Text('next')") } },
    );
    await window.click('add', 'add');
    expect(window.layers()[0].attributes.args[0].title).toEqual({ title: 'n2' });
    await window.tellTop('dismiss', 2);
    await window.click('add');
    expect(window.layers().map(({ type }) => type)).toEqual(['Popup']);
    await window.click('push');
    expect([window.layers(), window.takeLog()]).toEqual([[], ['sheet gone', 'true', 'false']]);
  });
});
