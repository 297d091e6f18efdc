/** Gestures and what is dragged, under a real mouse and real touches. */

import { describe, expect } from 'vitest';
import { pageV1 } from '../pages/support/sources.ts';
import { test } from './support/one-browser.ts';
import { siteWith } from './support/pages.ts';

/** A page whose handlers call `this.say`. `Flush` shows what they have said since it was last pressed. */
const talking = (members: string, body: string) =>
  pageV1(
    `said: string[] = []\n flushes: number = 0\n @State shown: string = ''\n ${members}
     say(word: string) { this.said.push(word); this.shown = 'last ' + word }`,
    `Button('Flush').height(24).onClick(() => { this.shown = ++this.flushes + ': ' + this.said.splice(0).join() })
     Text(this.shown).id('shown').height(20).maxLines(1)
     ${body}`,
  );
const box = (name: string, height = 50) => `Text('${name}').width(300).height(${height})`;
const tap = (word: string, options = '') => `TapGesture(${options}).onAction(() => this.say('${word}'))`;
const hold = (word: string) => `LongPressGesture({ duration: 50 }).onAction(() => this.say('${word}'))`;
const pan = (word: string, options = '') =>
  `PanGesture(${options}).onActionEnd((e) => this.say('${word} ' + Math.round(e.offsetX) + ' ' + Math.round(e.offsetY)))`;
const click = (word: string) => `.onClick(() => this.say('${word}'))`;
const rows = (item: string) => `ForEach(Array.from({ length: 30 }, (_, n) => n), (n: number) => { ${item} })`;
const ACROSS = '{ direction: PanDirection.Horizontal }';

const open = siteWith({
  Taps: talking(
    '',
    `Column() { ${box('child')}.gesture(${tap('child')}) }.gesture(${tap('parent')})${click('click')}
     Column() { ${box('clickable')}${click('click')} }.gesture(${tap('parent')})
     Column() { ${box('priority')}${click('click')} }.priorityGesture(${tap('parent')})
     Column() { ${box('parallel')}.gesture(${tap('child')}) }.parallelGesture(${tap('parent')})
     Column() { ${box('masked')}${click('child')} }.gesture(PanGesture(), GestureMask.IgnoreInternal)${click('parent')}
     ${box('both')}.gesture(${tap('tap')})${click('click')}
     Row() { Button('button').gesture(${tap('tap')}); Button('off').enabled(false).gesture(${tap('off')}) }
     ${box('twice')}.gesture(GestureGroup(GestureMode.Exclusive, ${tap('double', '{ count: 2 }')}, ${tap('single')}))
     Column() { ${box('late')}.gesture(${tap('double', '{ count: 2 }')}) }${click('click')}
     ${box('held')}.gesture(${hold('held')}).gesture(${pan('pan')})${click('click')}`,
  ),
  Hits: talking(
    '@State mode: HitTestMode = HitTestMode.Default',
    `ForEach(['Default', 'Block', 'None', 'Transparent'], (name: string) => {
       Button(name).onClick(() => { this.mode = HitTestMode[name]; this.say(name) })
     })
     Stack({ alignContent: Alignment.Top }) {
       Column() { Blank().height(50); ${box('under')}${click('under')} }
       Column() { ${box('inside')}${click('inside')} }.height(100).hitTestBehavior(this.mode)${click('cover')}
     }`,
  ),
  Moves: talking(
    '@State x: number = 0\n @State scaled: number = 1\n options = new PanGestureOptions({ direction: PanDirection.Left })',
    `${box('follows')}.translate({ x: this.x })${click('click')}
       .gesture(${pan('pan')}.onActionUpdate((e) => { this.x = e.offsetX }).onActionCancel(() => this.say('cancel')))
     ${box('optional')}.gesture(${pan('pan', 'this.options')})
     Button('Right').onClick(() => { this.options.setDirection(PanDirection.Right); this.say('turned') })
     ${box('swiped')}.gesture(SwipeGesture({ speed: 1, direction: SwipeDirection.Horizontal })
       .onAction((e) => this.say('swipe ' + e.angle + ' ' + e.fingerList.length + ' ' + e.source)))
     ${box('photo', 200)}.gesture(GestureGroup(GestureMode.Parallel, GestureGroup(GestureMode.Parallel, GestureGroup(GestureMode.Parallel,
       PinchGesture().onActionEnd((e) => this.say('pinch ' + e.scale.toFixed(1) + ' ' + Math.round(e.pinchCenterX))))),
       RotationGesture({ angle: 20 }).onActionEnd((e) => this.say('turn ' + Math.round(e.angle)))))
     Swiper() { Column() { ${box('inner')}.gesture(${pan('inner')}); ${box('plain')} }; ${box('second', 100)} }
       .indicator(false).onChange((index) => this.say('page ' + index)).gesture(${pan('outer')})`,
  ),
  Controls: talking(
    '@State bar: number = 200',
    `Swiper() {
       Column() {
         Stack() { Text('stars'); Rating().width(300).stepSize(1).onChange((value) => value === 1 && this.say('rated')) }
         Stack() { Text('shown stars'); Rating({ rating: 2, indicator: true }).width(300) }.gesture(${pan('over', ACROSS)})
         Stack() {
           Text('divider')
           SideBarContainer() { Text(); Text() }.width(400).sideBarWidth(this.bar!!).minSideBarWidth(100).showControlButton(false)
         }.height(60)
         Swiper() { TextPicker({ range: ['a', 'b', 'c', 'd'], selected: 1 }).canLoop(false).onChange((value) => this.say(value)); Text() }
           .vertical(true).indicator(false).height(200).onChange(() => this.say('down'))
       }
       Text('second')
     }.indicator(false).onChange((index) => this.say('page ' + index))
     Text('bar ' + this.bar)`,
  ),
  Scrolls: talking(
    '',
    `List() {
       ListItem() { ${box('across', 80)}.gesture(${pan('across', ACROSS)}) }
       ListItem() { ${box('any', 80)}.gesture(${pan('any')}) }
       ListItem() { ${box('lifted', 80)}.gesture(GestureGroup(GestureMode.Sequence, ${hold('lift')}, ${pan('drop')})
         .onCancel(() => this.say('cancel'))) }
       ${rows(`ListItem() { Text('row ' + n).height(80) }`)}
     }.height(400).gesture(${pan('outer')})`,
  ),
  Touches: talking(
    'edges = new Scroller()',
    `Column() {
       ${box('pad', 100)}.onTouch((e) => {
         if (e.type !== TouchType.Move) this.say(e.type + ' ' + e.touches.map((t) => t.id + '@' + Math.round(t.x)).join('+') + ' ' + e.changedTouches[0].id)
         e.stopPropagation()
       })
       Scroll(this.edges) { Column() {
         ${box('long', 600)}
         ${box('seen')}.onVisibleAreaChange([0, 1], (grows, ratio) => this.say('seen ' + grows + ' ' + ratio))
       } }.height(300).onScrollEdge((edge) => this.say('edge ' + edge))
     }.onTouch((e) => e.type === TouchType.Move || this.say('outer ' + e.type + ' ' + Math.round(e.touches[0].y)))
     Button('End').onClick(() => this.edges.scrollEdge(Edge.Bottom)); Button('Top').onClick(() => this.edges.scrollEdge(Edge.Top))`,
  ),
  Keys: talking(
    '',
    `Column() {
       Button('keys').onKeyEvent((e) => { this.say('inner'); return e.keyText === 'KEYCODE_A' })
     }.onKeyEvent((e) => this.say('outer ' + e.keyText))`,
  ),
  Rows: talking(
    `scroller = new ListScroller()\n @State locked: boolean = false\n offset_: number = 0
     @Builder actions(n: number) { Button('Delete ' + n).width(100).height('100%').onClick(() => this.say('delete ' + n)) }`,
    `Button('Close all').onClick(() => this.scroller.closeAllSwipeActions({ onFinish: () => this.say('closed at ' + this.offset_) }))
     Button('Lock').onClick(() => { this.locked = true; this.say('locked') })
     List({ scroller: this.scroller }) { ${rows(`ListItem() { Text('row ' + n).width('100%').height(60) }.onClick(n ? () => this.say('row') : undefined)
       .swipeAction(this.locked ? undefined : {
         end: this.actions(n),
         start: { onAction: () => this.say('archive ' + n), onEnterActionArea: () => this.say('armed') },
         onOffsetChange: (offset: number) => { this.offset_ = offset },
       })`)} }.height(400)`,
  ),
  Pulls: talking(
    '@State busy: boolean = false',
    `Button('Finish').onClick(() => { this.busy = false }); Text('busy ' + this.busy)
     Refresh({ refreshing: $$this.busy }) { List() { ${rows(`ListItem() { ${box("row ' + n + '", 60)} }`)} } }
       .height(400).pullDownRatio(1).onStateChange((state) => this.say('' + state)).onRefreshing(() => this.say('load'))`,
  ),
  Letters: talking(
    '@State at: number = 1\n @State editing: boolean = false',
    `Text('at ' + this.at); TextInput().id('first').defaultFocus(true)
     Button('Edit').onClick(() => { this.editing = true; focusControl.requestFocus('second') })
     if (this.editing) { TextInput().id('second'); TextInput().defaultFocus(true) }
     AlphabetIndexer({ arrayValue: ['A', 'B', 'C', 'D'], selected: $$this.at }).itemSize(30).usingPopup(true)
       .onSelect((index) => this.say('select ' + index)).onRequestPopupData((index) => ['one ' + index, 'two ' + index])
       .onPopupSelect((index) => this.say('popup ' + index))`,
  ),
});

type Spot = [x: number, y: number];

async function start(browser, name: string, device = 'mouse') {
  const opened = await open(browser, name);
  const { page, text, see } = opened;
  const devtools = await browser.context.newCDPSession(page);
  await devtools.send('Emulation.setTouchEmulationEnabled', { enabled: device === 'touch', maxTouchPoints: 5 });
  const touch = (type: string, ...spots: Spot[]) =>
    devtools.send('Input.dispatchTouchEvent', { type, touchPoints: spots.map(([x, y], id) => ({ x, y, id })) });
  const middleOf = async (content: string): Promise<Spot> => {
    const { x, y, width, height } = await text(content).boundingBox();
    return [x + width / 2, y + height / 2];
  };
  const isTouch = device === 'touch';
  let at: Spot;
  let flushes = 0;
  const hand = {
    async down(content: string) {
      at = await middleOf(content);
      if (isTouch) await touch('touchStart', at);
      else await page.mouse.move(...at).then(() => page.mouse.down());
    },
    async move(dx: number, dy: number) {
      for (let step = 0; step < 4; step++) {
        at = [at[0] + dx / 4, at[1] + dy / 4];
        await (isTouch ? touch('touchMove', at) : page.mouse.move(...at));
      }
    },
    up: () => (isTouch ? touch('touchEnd') : page.mouse.up()),
    async drag(content: string, dx: number, dy: number) {
      await hand.down(content);
      await hand.move(dx, dy);
      await hand.up();
    },
    /** Without waiting for the page, as a user does not. */
    async tap(content: string, count = 1) {
      const [x, y] = await middleOf(content);
      const send = (type: string) =>
        isTouch
          ? touch(type, ...(type === 'touchStart' ? [[x, y] as Spot] : []))
          : devtools.send('Input.dispatchMouseEvent', { type, x, y, button: 'left', clickCount: 1 });
      const types = isTouch ? ['touchStart', 'touchEnd'] : ['mousePressed', 'mouseReleased'];
      await Promise.all(Array.from({ length: count }, () => types.map(send)).flat());
    },
  };
  /** Waits for the last of `words`, and checks that nothing else has been said. */
  const said = async (...words: string[]) => {
    if (words.length) await see(`last ${words.at(-1)}`);
    await page.getByRole('button', { name: 'Flush' }).dispatchEvent('click');
    const shown = page.locator('[data-id=shown]').filter({ hasText: new RegExp(`^${++flushes}:`) });
    expect(await shown.textContent()).toBe(`${flushes}: ${words.join()}`);
  };
  const scrollTop = () => page.locator('.ark-List').evaluate((list) => list.scrollTop);
  return { ...opened, hand, touch, middleOf, said, scrollTop };
}

describe.for(['mouse', 'touch'])('with the %s', (device) => {
  test('a tap goes to whom a device gives it', async ({ browser }) => {
    const { page, hand, said, see } = await start(browser, 'Taps', device);
    const expected = {
      child: ['child'],
      clickable: ['click'],
      priority: ['parent'],
      parallel: ['child', 'parent'],
      masked: ['parent'],
      both: ['click'],
      off: [],
      button: ['tap'],
      twice: ['single'],
      late: ['click'],
    };
    for (const [name, words] of Object.entries(expected)) {
      await hand.tap(name);
      await said(...words);
    }
    await hand.down('held');
    await see('last held');
    await hand.up();
    await said('held');
    // The second tap is in time, however slow the machine.
    await page.evaluate(() => Object.assign(window, { setTimeout: () => 0 }) && undefined);
    for (const name of ['twice', 'late']) {
      await hand.tap(name, 2);
      await said('double');
    }
  });

  test('a pan outlasts the moving of its component, and is no click', async ({ browser }) => {
    const { hand, said, press, middleOf } = await start(browser, 'Moves', device);
    const [x] = await middleOf('follows');
    await hand.down('follows');
    await hand.move(40, 0);
    await expect.poll(() => middleOf('follows').then(([now]) => now - x)).toBe(40);
    await hand.move(-32, 8);
    await hand.up();
    await said('pan 8 8');
    await hand.tap('follows');
    await said('click');

    await hand.drag('optional', 80, 0);
    await press('Right');
    await said('turned');
    await hand.drag('optional', 80, 0);
    await said('pan 80 0');
    await hand.drag('swiped', 0, 80);
    await hand.drag('swiped', -80, 0);
    await said(`swipe 180 1 ${device === 'mouse' ? 1 : 2}`);
  });

  test('a pan inside a Swiper comes before it, and one around it after it', async ({ browser }) => {
    const { hand, said } = await start(browser, 'Moves', device);
    await hand.drag('inner', -140, 0);
    await said('inner -140 0');
    await hand.drag('plain', 0, -80);
    await said('outer 0 -80');
    await hand.drag('plain', -140, 0);
    await said('page 1');
  });

  test('a control in a Swiper keeps the drags that it follows, and only those', async ({ browser }) => {
    const { hand, said, see } = await start(browser, 'Controls', device);
    await hand.drag('stars', -140, 0);
    await said('rated');
    await hand.drag('shown stars', -140, 0);
    await said('over -140 0');
    await hand.drag('divider', -80, 0);
    await see('bar 120');
    await hand.drag('b', 0, -80);
    await said('d');
    await hand.drag('c', -140, 0);
    await said('page 1');
  });

  test('a row slides open, one at a time, and acts when it is dragged far', async ({ browser }) => {
    const { page, hand, said, press, text } = await start(browser, 'Rows', device);
    const slid = (row: number) => expect.poll(async () => (await text(`row ${row}`).boundingBox()).x);
    await hand.drag('row 0', -80, 0);
    await slid(0).toBe(-100);
    expect(await page.getByRole('button', { name: 'Delete 0' }).boundingBox()).toMatchObject({ x: 300, height: 60 });
    await hand.drag('row 1', -80, 0);
    await slid(1).toBe(-100);
    await slid(0).toBe(0);
    await press('Delete 1');
    await said('delete 1');
    await hand.drag('row 2', -80, 0);
    await slid(2).toBe(-100);
    await press('row 2');
    await slid(2).toBe(0);
    await hand.drag('row 3', 120, 0);
    await said('armed', 'archive 3');
    await hand.drag('row 4', -80, 0);
    await slid(4).toBe(-100);
    await text('Close all').dispatchEvent('click');
    await said('closed at 0');
    await press('Lock');
    await said('locked');
    await expect.poll(() => page.getByText('Delete 0').count()).toBe(0);
  });

  test('a list at its top is pulled to refresh', async ({ browser }) => {
    const { page, hand, said, see, press, middleOf } = await start(browser, 'Pulls', device);
    const [, top] = await middleOf('row 0');
    const pulled = () => expect.poll(async () => (await middleOf('row 0'))[1] - top);
    await hand.drag('row 0', 0, 40);
    await said('1', '0');
    await hand.drag('row 0', 0, 160);
    await said('1', '2', '3', 'load');
    await see('busy true');
    await pulled().toBe(64);
    await press('Finish');
    await said('4', '0');
    await pulled().toBe(0);
    await page.locator('.ark-List').evaluate((list) => list.scrollTo(0, 600));
    await hand.drag('row 11', 0, 160);
    await said();
  });
});

test('hitTestBehavior passes a tap over a component or its children, and says what it cannot do', async ({
  browser,
}) => {
  const { page, hand, said } = await start(browser, 'Hits');
  const warning = page.waitForEvent('console', (message) => message.type() === 'warning');
  const expected = {
    Block: ['cover', 'cover'],
    None: ['inside', 'under'],
    Default: ['inside', 'cover'],
    Transparent: ['inside', 'under'],
  };
  for (const [mode, [onInside, onUnder]] of Object.entries(expected)) {
    await hand.tap(mode);
    await said(mode);
    await hand.tap('inside');
    await said(onInside);
    await hand.tap('under');
    await said(onUnder);
  }
  expect((await warning).text()).toMatch(/A Column with HitTestMode.Transparent/);
});

test('two fingers pinch and turn, and the wheel pinches with Ctrl', async ({ browser }) => {
  const { page, touch, said, middleOf, hand } = await start(browser, 'Moves', 'touch');
  const [x, y] = await middleOf('photo');
  const fingers = (type: string, dx: number, dy: number) => touch(type, [x - dx, y - dy], [x + dx, y + dy]);
  await fingers('touchStart', 30, 0);
  await fingers('touchMove', 50, 0);
  await fingers('touchMove', 40, 40);
  await fingers('touchMove', 0, 60);
  await touch('touchEnd');
  await said('pinch 2.0 150', 'turn 90');
  await hand.down('follows');
  await hand.move(80, 0);
  await touch('touchCancel');
  await said('cancel');
  await page.mouse.move(x, y);
  await page.keyboard.down('Control');
  await page.mouse.wheel(0, -100);
  await said('pinch 1.2 150');
});

test('a finger scrolls a list unless a gesture inside it comes first', async ({ browser }) => {
  const { hand, said, see, scrollTop } = await start(browser, 'Scrolls', 'touch');
  await hand.drag('across', 80, 0);
  await said('across 80 0');
  await hand.drag('any', 0, -80);
  await said('any 0 -80');
  await hand.down('lifted');
  await see('last lift');
  await hand.move(0, -80);
  await hand.up();
  await said('lift', 'drop 0 -80');
  await hand.down('lifted');
  await see('last lift');
  await hand.up();
  await said('lift', 'cancel');
  await hand.drag('row 0', 80, 0);
  await said('outer 80 0');
  expect(await scrollTop()).toBe(0);
  await hand.drag('across', 0, -80);
  await expect.poll(scrollTop).toBeGreaterThan(0);
  await said();
});

test('onTouch lists every finger, can be stopped, and goes on while the finger scrolls', async ({ browser }) => {
  const { page, touch, said, middleOf } = await start(browser, 'Touches', 'touch');
  const [x, y] = await middleOf('pad');
  await touch('touchStart', [x, y]);
  await touch('touchStart', [x, y], [x + 50, y]);
  await touch('touchEnd', [x, y]);
  await touch('touchEnd');
  await said('0 0@150 0', '0 0@150+1@200 1', '1 0@150+1@200 0', '1 1@200 1');
  await touch('touchStart', [x, y + 250]);
  for (const step of [220, 200, 180, 170]) await touch('touchMove', [x, y + step]);
  await expect.poll(() => page.locator('.ark-Scroll').evaluate((it) => it.scrollTop)).toBeGreaterThan(0);
  await touch('touchEnd');
  await said('outer 0 300', 'outer 1 220');
});

test('a Scroll tells of its edges, and a component of coming into view', async ({ browser }) => {
  const { said, press } = await start(browser, 'Touches');
  await press('End');
  await said('edge 2', 'seen true 1');
  await press('Top');
  await said('edge 0', 'seen false 0');
});

test('the keyboard taps, holds, opens a row and refreshes', async ({ browser }) => {
  const taps = await start(browser, 'Taps');
  const keys = {
    child: ['Enter', 'child'],
    twice: ['Space', 'single'],
    button: ['Enter', 'tap'],
    held: ['Shift+F10', 'held'],
  };
  for (const [name, [key, word]] of Object.entries(keys)) {
    await taps.page.getByRole('button', { name, exact: true }).press(key);
    await taps.said(word);
  }

  const { page, text, said } = await start(browser, 'Rows');
  await page.getByRole('listitem').first().press('Tab');
  await expect.poll(async () => (await text('row 0').boundingBox()).x).toBe(-100);
  await page.keyboard.press('Enter');
  await said('delete 0');
  await page.getByRole('listitem').nth(1).press('ArrowRight');
  await said('archive 1');

  const pulls = await start(browser, 'Pulls');
  await pulls.page.getByRole('button', { name: 'Refresh' }).press('Enter');
  await pulls.said('3', 'load');
});

test('a key that a handler takes goes no further, and the same key at the same time is another', async ({
  browser,
}) => {
  const { page, said } = await start(browser, 'Keys');
  await page.getByRole('button', { name: 'keys' }).evaluate((button) => {
    for (const code of ['KeyA', 'KeyA', 'KeyB']) {
      const event = new KeyboardEvent('keydown', { code, bubbles: true });
      button.dispatchEvent(Object.defineProperty(event, 'timeStamp', { value: 1 }));
    }
  });
  await said('inner', 'inner', 'inner', 'outer KEYCODE_B');
});

test('an AlphabetIndexer follows a drag and the keys, and the focus goes where the app says', async ({ browser }) => {
  const { page, hand, said, see, press } = await start(browser, 'Letters');
  await page.locator('[data-id=first]:focus-within').waitFor();
  await press('Edit');
  await page.locator('[data-id=second]:focus-within').waitFor();
  await page.evaluate(() => new Promise(requestAnimationFrame));
  expect(await page.locator('[data-id=second]:focus-within').count()).toBe(1);

  const index = page.getByRole('slider');
  expect(await index.getAttribute('aria-valuetext')).toBe('B');
  await hand.drag('A', 0, 60);
  await said('select 0', 'select 1', 'select 2');
  await index.press('End');
  await see('at 3');
  await page.getByRole('button', { name: 'two 3' }).press('Enter');
  await said('select 3', 'popup 1');
});
