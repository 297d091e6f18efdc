/** The basics of layers, animation, gestures, pickers and media, under each engine's own mouse and keyboard. */

import { expect } from 'vitest';
import { MAIN } from '../support/projects.ts';
import { siteWith } from './support/site.ts';
import { test } from './support/test.ts';
import type { Visitor } from './support/visitor.ts';

/** A page whose first line is `said`. */
const saying = (content: string, members = '', above = '') => `${above}
  @Entry @Component struct Sample {
    @State said: string = 'nothing'
    ${members}
    build() { Column({ space: 8 }) {\n Text(this.said)\n ${content} }.width(360) }
  }`;

const open = siteWith(
  {
    Layers: saying(
      `Button('Ask').onClick(() => this.getUIContext().showAlertDialog({
        title: 'Question', message: 'Sure?',
        primaryButton: { value: 'No', action: () => {} },
        secondaryButton: { value: 'Yes', action: () => { this.said = 'agreed' } },
      }))
      Button('Hint').onClick(() => { this.hasHint = true })
        .bindPopup($$this.hasHint, { message: 'Psst', primaryButton: { value: 'Thanks', action: () => {} } })
      Button('More').bindMenu([
        { value: 'Cut', action: () => {} }, { value: 'Paste', action: () => { this.said = 'pasted' } },
      ])
      Button('Pack').onClick(() => { this.hasSheet = true })
        .bindSheet($$this.hasSheet, this.bag(), {
          title: { title: 'Bag' }, preferType: SheetType.BOTTOM, detents: [150, 300],
          onDetentsDidChange: (height: number) => { this.said = 'rests at ' + height },
        })`,
      `@State hasHint: boolean = false
      @State hasSheet: boolean = false
      @Builder bag() { Text('Socks') }`,
    ),
    Motion: saying(
      `Button('Go').onClick(() => this.getUIContext().animateTo({ duration: 1e6, curve: Curve.Linear }, () => {
        this.isFar = true
      }))
      Button('Back').onClick(() => this.getUIContext().animateTo(
        { curve: curves.springMotion(0.1, 1), onFinish: () => { this.said = 'finished' } },
        () => { this.isFar = false },
      ))
      Text('Tile').translate({ x: this.isFar ? 100 : 0 })
      if (!this.isFar) { Text('Note').transition(TransitionEffect.OPACITY.combine(TransitionEffect.translate({ x: 40 }))) }`,
      '@State isFar: boolean = false',
      "import { curves } from '@kit.ArkUI'",
    ),
    Drags: saying(
      `Text('Plain words that could be selected').height(40)
      Text('Pad').size({ width: 200, height: 40 })
        .gesture(GestureGroup(GestureMode.Exclusive,
          TapGesture().onAction(() => { this.said = 'tapped' }),
          PanGesture().onActionEnd(({ offsetX, offsetY }: GestureEvent) => { this.said = offsetX + ' by ' + offsetY })))
      Text('Hold').gesture(LongPressGesture({ duration: 50 }).onAction(() => { this.said = 'held' }))
      Swiper() { ForEach(['A', 'B', 'C'], (name: string) => { Text(name) }) }
        .height(80).duration(1e6).onChange((index: number) => { this.said = 'page ' + index })
      List() { ListItem() { Text('Row').size({ width: '100%', height: 40 }).onClick(() => {}) }.swipeAction({ end: {
        builder: () => this.action(), onStateChange: (state: SwipeActionState) => { this.state = state },
      } }) }.height(40)`,
      `state?: SwipeActionState
      @Builder action() {
        Text('Action').width(80).onTouch(({ type }: TouchEvent) => {
          if (type === TouchType.Up) this.said = this.state === SwipeActionState.EXPANDED ? 'still open' : 'shut'
        })
      }`,
    ),
    Pickers: saying(
      `TextPicker({ range: ['Ash', 'Birch', 'Cedar'] }).canLoop(false)
        .onChange((value: string | string[]) => { this.said = 'chose ' + value })
      CalendarPicker({ selected: new Date(2025, 4, 17) }).onChange((day: Date) => { this.said = 'day ' + day.getDate() })
      Select([]).width(120).backgroundColor('#00ff00')
      Text('Private').copyOption(CopyOptions.None)`,
    ),
    Media: saying(
      `Canvas(this.pen).height(40).onReady(() => {
        this.pen.fillStyle = '#0000ff'
        this.pen.fillRect(0, 0, this.pen.width, this.pen.height)
        this.said = 'read ' + this.pen.getImageData(9, 9, 1, 1).data.join()
      })
      Image($r('app.media.square')).height(40).fillColor('#ff0000')
      Web({ src: $rawfile('page.html'), controller: new webview.WebviewController() }).height(60)`,
      'pen: CanvasRenderingContext2D = new CanvasRenderingContext2D()',
      "import { webview } from '@kit.ArkWeb'",
    ),
  },
  {
    [`${MAIN}/resources/base/media/square.svg`]:
      '<svg xmlns="http://www.w3.org/2000/svg" width="8" height="8" viewBox="0 0 8 8"><path d="M0 0h8v8H0z"/></svg>',
    [`${MAIN}/resources/rawfile/page.html`]: '<!doctype html><script src="page.js"></script>',
    // It turns green if it runs, and can reach neither the app's page nor its storage.
    [`${MAIN}/resources/rawfile/page.js`]: `
      const fails = (reach) => { try { reach(); return false } catch { return true } };
      const isApart = fails(() => parent.document) && fails(() => localStorage);
      document.documentElement.style.background = isApart ? '#00ff00' : '#ff0000';`,
  },
);

const expectFocus = (visitor: Visitor, name: string) => expect.poll(() => visitor.focus()).toBe(name);
const selection = (visitor: Visitor) => visitor.run(() => String(getSelection()).trim());

test('each kind of layer takes the focus, closes on Escape and gives the focus back', async ({ browser }) => {
  const visitor = await open(browser, 'Layers');
  for (const [opener, first] of Object.entries({ Ask: 'Question', Hint: 'Thanks', More: 'Cut', Pack: 'Bag' })) {
    await visitor.click(opener);
    await expectFocus(visitor, first);
    await visitor.press('Escape');
    await visitor.miss('.ark-panel');
    await expectFocus(visitor, opener);
  }

  await visitor.click('Ask');
  await expectFocus(visitor, 'Question');
  for (const next of ['No', 'Yes', 'No']) {
    await visitor.press('Tab');
    await expectFocus(visitor, next);
  }
  await visitor.press('Shift', 'Tab');
  await visitor.press('Enter');
  await visitor.see('agreed');

  await visitor.click('More');
  await expectFocus(visitor, 'Cut');
  await visitor.press('ArrowDown');
  await visitor.press('Enter');
  await visitor.see('pasted');

  await visitor.click('Pack');
  await visitor.drag('Bag', 0, -140);
  await visitor.see('rests at 300');
  expect(await selection(visitor)).toBe('');
});

test('an animation passes through the values between, and what leaves stays until it ends', async ({ browser }) => {
  const visitor = await open(browser, 'Motion');
  await visitor.click('Go');
  await visitor.see('[data-departing]');
  const halfway = await visitor.run((_, find) => {
    for (const each of document.getAnimations()) each.currentTime = 5e5;
    const [tile, note] = ['Tile', 'Note'].map((text) => getComputedStyle(find(text)));
    return [tile.translate, note.translate, note.opacity].map((value) => Number.parseFloat(value));
  });
  expect(halfway).toEqual([50, 20, 0.5].map((value) => expect.closeTo(value, 1)));
  await visitor.run(() => document.getAnimations().map((each) => each.finish()).length);
  await visitor.miss('Note');

  await visitor.click('Back');
  await visitor.see('finished');
  await expect.poll(() => visitor.run(() => document.getAnimations().length)).toBe(0);
  expect(await visitor.run((_, find) => getComputedStyle(find('Note')).opacity)).toBe('1');
});

test('a mouse taps, holds, pans and swipes, and selects no text on its way', async ({ browser }) => {
  const visitor = await open(browser, 'Drags');
  await visitor.click('Pad');
  await visitor.see('tapped');
  await visitor.drag('Hold', 0, 0, () => visitor.see('held'));
  await visitor.drag('Pad', 80, -56);
  await visitor.see('80 by -56');
  expect(await selection(visitor)).toBe('');

  // The second drag starts on the page that the first is still moving out.
  for (const page of [1, 2]) {
    await visitor.drag('.ark-Swiper', -80, 0);
    await visitor.see(`page ${page}`);
  }
  // An action that takes no focus, as no button does in Safari on a Mac, has to stay in place until it is released.
  await visitor.drag('Row', -80, 0);
  await visitor.click('Action');
  await visitor.see('still open');

  await visitor.drag('Plain words that could be selected', 80, 0);
  expect(await selection(visitor)).not.toBe('');
});

test('pickers follow the mouse and the keys, and take their styles', async ({ browser }) => {
  const visitor = await open(browser, 'Pickers');
  // To its end, where the speed of the drag makes no difference.
  await visitor.drag('[role=spinbutton]', 0, -120);
  await visitor.see('chose Cedar');
  expect(await selection(visitor)).toBe('');
  await visitor.press('ArrowUp');
  await visitor.see('chose Birch');

  await expect.poll(() => visitor.colorOf('.ark-Select')).toEqual([0, 255, 0]);
  await visitor.drag('Private', 20, 0);
  expect(await selection(visitor)).toBe('');

  await visitor.click('.ark-calendar-entry');
  // A press on what takes no focus leaves it open. In Safari on a Mac, its buttons are such too.
  await visitor.click('May 2025');
  await visitor.click('20');
  await visitor.see('day 20');
  await visitor.miss('.ark-calendar-popover');
});

test('a Canvas, a filled SVG and a Web page show their colours', async ({ browser }) => {
  const visitor = await open(browser, 'Media');
  await visitor.see('read 0,0,255,255');
  await expect.poll(() => visitor.colorOf('.ark-Canvas')).toEqual([0, 0, 255]);
  await expect.poll(() => visitor.colorOf('.ark-Image')).toEqual([255, 0, 0]);
  expect(await visitor.run((_, find) => find('.ark-Image').clientWidth)).toBe(40);
  await expect.poll(() => visitor.colorOf('.ark-Web')).toEqual([0, 255, 0]);
});
