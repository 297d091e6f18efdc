/** What the page plays. The animations last for minutes and are sought, so that no test races the clock. */

import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { pageV1 } from '../pages/support/sources.ts';
import { siteWith } from './support/pages.ts';

const LONG = 'duration: 600000, curve: Curve.Linear';
const button = (label, code) => `Button('${label}').onClick(() => { ${code}; this.presses++ })`;
const slowly = (code, more = '') => `animateTo({ ${LONG}, ${more} }, () => { ${code} })`;
const box = (id) => `Column().id('${id}').width(100).height(40)`;
const source = (members, buttons, content) =>
  `import { curves, matrix4 } from '@kit.ArkUI'
   ${pageV1(
     `@State presses: number = 0; @State on: boolean = false; @State notes: string = ''; ${members}`,
     `Text('presses ' + this.presses); Text('notes' + this.notes)
      Flex({ wrap: FlexWrap.Wrap }) { ${Object.entries(buttons)
        .map((each) => button(...each))
        .join('\n')} }
      Column() { ${content} }.id('stage').width('100%').alignItems(HorizontalAlign.Start)`,
   )}`;

const site = siteWith({
  Explicit: source(
    '@State wide: number = 100; @State alpha: number = 1; @State angle: number = 0; @State tall?: number = undefined',
    {
      grow: `this.alpha = 0.5; ${slowly('this.wide = 300; this.angle = 720; this.tall = 120')}`,
      shrink: slowly('this.wide = 0'),
      set: 'this.wide = 50',
      spin: slowly(
        'this.angle = 90',
        "iterations: -1, playMode: PlayMode.Alternate, onFinish: () => this.notes += ' stopped'",
      ),
      stop: 'animateTo({ duration: 0 }, () => { this.angle = 0 })',
      spring: 'animateTo({ delay: 600000, curve: curves.springMotion(0.4, 0.5) }, () => { this.wide = 200 })',
      keys: `this.getUIContext().keyframeAnimateTo({}, [
        { ${LONG}, event: () => { this.wide = 200 } }, { ${LONG}, event: () => { this.wide = 0; this.alpha = 0 } }])`,
      brief: "animateTo({ duration: 20, onFinish: () => this.notes += ' done' }, () => { this.on = true })",
    },
    `${box('a')}.width(this.wide).opacity(this.alpha).rotate({ angle: this.angle })
     Column() { ${box('inner')} }.id('auto').height(this.tall)`,
  ),
  Chain: source(
    '',
    { flip: 'this.on = !this.on' },
    `${box('a')}.width(this.on ? 200 : 100).grayscale(this.on ? 1 : 0).animation({ ${LONG} })
       .translate({ x: this.on ? 100 : 0 }).animation({ ${LONG}, tempo: 0.5 }).opacity(this.on ? 0.2 : 1).blur(2)
     Row() { ${box('b')} }.width(300).justifyContent(this.on ? FlexAlign.End : FlexAlign.Start).animation({ ${LONG} })
     ${box('marked')}.position({ x: 200, y: 200 }).markAnchor({ x: '50%', y: 10 }).translate({ x: 5 })
     ${box('matrix')}.transform(matrix4.identity().scale({ x: 2 }).translate({ x: 70 }))
     ${box('held')}.stateStyles({ pressed: { .opacity(0.2) } }).animation({ ${LONG} })`,
  ),
  Transitions: source(
    '@State own: boolean = false; @State seen: boolean = true',
    { flip: slowly('this.on = !this.on'), own: 'this.own = !this.own', hide: slowly('this.seen = !this.seen') },
    `if (this.on) {
       ${box('old')}.opacity(0.8).transition({ type: TransitionType.Insert, translate: { x: 100 }, opacity: 0 })
         .transition({ type: TransitionType.Delete, scale: { x: 0 } })
       ${box('plain')}
     }
     ${box('seen')}.visibility(this.seen ? Visibility.Visible : Visibility.None).transition(TransitionEffect.OPACITY)
     ${box('below')}
     if (this.own) { ${box('own')}.transition(TransitionEffect.SLIDE.animation({ ${LONG} }).combine(TransitionEffect.OPACITY)) }`,
  ),
  Rows: source(
    "@State rows: string[] = ['a', 'b', 'c']",
    { reverse: slowly('this.rows.reverse()'), shift: slowly('this.rows.shift()') },
    'List() { ForEach(this.rows, (id: string) => { ListItem() { Text(id).height(40) }.id(id) }, (id: string) => id) }',
  ),
  Long: source(
    '@State rows: number[] = Array.from({ length: 200 }, (_, row) => row)',
    { shift: slowly('this.rows.shift()'), renew: slowly('this.rows = this.rows.map((row) => row + 200)') },
    "List() { ForEach(this.rows, (row: number) => { ListItem().height(100) }, (row: number) => '' + row) }.height(400)",
  ),
  Playing: source(
    '',
    { wait: '' },
    `Swiper() { Text('a'); Text('b'); Text('c') }.autoPlay(true).interval(1).duration(600000)
       .onChange((index: number) => this.notes += ' ' + index)`,
  ),
  Covered: source(
    `@Builder cover() { Column() { ${button('uncover', 'this.on = false')} }.id('cover').transition(TransitionEffect.OPACITY.animation({ ${LONG} })) }`,
    { cover: 'this.on = true' },
    `${box('a')}.bindContentCover(this.on, this.cover(), ModalTransition.NONE)`,
  ),
  Moved: `import { BuilderNode, NodeController } from '@kit.ArkUI'
    @Builder function kept() { ${box('kept')}.transition(TransitionEffect.translate({ x: 100 })) }
    class Holder extends NodeController {
      node
      makeNode(context) {
        if (!this.node) { this.node = new BuilderNode(context); this.node.build(wrapBuilder(kept)) }
        return this.node.getFrameNode()
      }
    }
    ${source(
      'holder = new Holder()',
      { move: slowly('this.on = true') },
      'if (this.on) { NodeContainer(this.holder) } else { NodeContainer(this.holder).width(200) }',
    )}`,
  Appearing: source(
    '@State angle: number = 0',
    {},
    `${box('a')}.rotate({ angle: this.angle }).onAppear(() => ${slowly('this.angle = 360', 'iterations: -1')})`,
  ),
  Slides: source(
    'swiper: SwiperController = new SwiperController()',
    { next: 'this.swiper.showNext()', jump: 'this.swiper.changeIndex(0)', digits: 'this.on = true' },
    `Swiper(this.swiper) { ForEach(['a', 'b', 'c'], (id: string) => { Text(id).id(id).width('100%').height(100) }) }
       .duration(600000).curve(Curve.Linear)
       .indicator(this.on ? Indicator.digit() : new DotIndicator().selectedItemWidth(30).selectedColor(Color.Red).left(0))
       .onAnimationStart((from: number, to: number) => this.notes += ' start' + from + to)
       .onAnimationEnd((index: number) => this.notes += ' end' + index)
       .onGestureSwipe((index: number, event: SwiperAnimationEvent) => this.notes = ' drag' + event.currentOffset)
     Tabs() { TabContent().tabBar('one'); TabContent().tabBar('two') }.height(100)
       .onAnimationStart((from: number, to: number) => this.notes = ' tab' + from + to)`,
  ),
});

async function open(browser, name) {
  const tab = await site(browser, name);
  const { page } = tab;
  let presses = 0;
  await tab.see('presses 0');
  return {
    ...tab,
    /** The count is set after any closure, so its frame is the last. */
    async press(label) {
      await tab.press(label);
      await tab.see(`presses ${++presses}`);
    },
    /** Stops every animation at so many times the length of a long one. */
    seek: (share) =>
      page.evaluate((time) => {
        for (const animation of document.getAnimations()) {
          animation.pause();
          animation.currentTime = time;
        }
      }, share * 600_000),
    finish: () => page.evaluate(() => document.getAnimations().forEach((animation) => void animation.finish())),
    playing: () => page.evaluate(() => document.getAnimations().length),
    style: (id, ...names) =>
      page
        .locator(`[data-id=${id}]`)
        .evaluate((element, names) => names.map((name) => getComputedStyle(element)[name]), names),
    /** Its left, top and width, within the stage. */
    place: (id) =>
      page.locator(`[data-id=${id}]`).evaluate((element) => {
        const [own, stage] = [element, document.querySelector('[data-id=stage]')].map((each) =>
          each.getBoundingClientRect(),
        );
        return [own.x - stage.x, own.y - stage.y, own.width].map((each) => Math.round(each) || 0);
      }),
  };
}

test('animateTo animates what its closure changes, goes on from an interruption, and gives way', async ({
  browser,
}) => {
  const { press, seek, style, finish, playing } = await open(browser, 'Explicit');
  await press('grow');
  await seek(0.5);
  expect(await style('a', 'width', 'opacity', 'rotate')).toEqual(['200px', '0.5', '360deg']);
  expect(await style('auto', 'height')).toEqual(['80px']);
  await press('shrink');
  await seek(0.5);
  expect(await style('a', 'width')).toEqual(['100px']);
  await press('set');
  expect(await style('a', 'width', 'rotate')).toEqual(['50px', '360deg']);
  await finish();
  expect([await style('a', 'width', 'rotate'), await playing()]).toEqual([['50px', '720deg'], 0]);
});

test('an endless animation alternates until it is stopped, keyframes follow each other, and springs swing', async ({
  browser,
}) => {
  const { press, seek, style, see, finish, playing } = await open(browser, 'Explicit');
  await press('spin');
  await seek(7.25);
  expect(await style('a', 'rotate')).toEqual(['67.5deg']);
  await press('stop');
  await see('notes stopped');
  expect(await playing()).toBe(0);

  await press('spring');
  // Its first peak is after 231 ms.
  await seek(1 + 231 / 600_000);
  expect(Number.parseFloat((await style('a', 'width'))[0])).toBeCloseTo(116.3 + 100, 0);
  await finish();
  await press('set');
  await press('keys');
  await seek(0.5);
  expect(await style('a', 'width', 'opacity')).toEqual(['125px', '1']);
  await seek(1.5);
  expect(await style('a', 'width', 'opacity')).toEqual(['100px', '0.5']);
});

test('with reduced motion the end state shows at once, and onFinish still comes', async ({ browser }) => {
  const { page, press, style, see, playing } = await open(browser, 'Explicit');
  await page.emulateMedia({ reducedMotion: 'reduce' });
  await press('grow');
  expect([await style('a', 'width'), await playing()]).toEqual([['300px'], 0]);
  await press('brief');
  await see('notes done');
});

test('each animation attribute covers the attributes before it', async ({ browser }) => {
  const { page, press, seek, style, place, playing } = await open(browser, 'Chain');
  expect([await place('marked'), await place('matrix'), await playing()]).toEqual([[155, 190, 100], [20, 80, 200], 0]);
  await press('flip');
  await seek(0.5);
  expect(await style('a', 'width', 'filter', 'translate', 'opacity')).toEqual([
    '150px',
    'grayscale(0.5) blur(2px)',
    '25px',
    '0.2',
  ]);
  expect(await place('b')).toEqual([100, 40, 100]);
  await page.locator('[data-id=held]').hover();
  await page.mouse.down();
  await seek(0.5);
  expect(await style('held', 'opacity')).toEqual(['0.6']);
});

test('components come and go by their transitions, and what is around them makes room', async ({ browser }) => {
  const { page, press, seek, style, place, finish } = await open(browser, 'Transitions');
  await press('flip');
  await seek(0.25);
  expect([await place('old'), await place('below')]).toEqual([
    [75, 0, 100],
    [0, 60, 100],
  ]);
  expect([await style('old', 'opacity'), await style('plain', 'opacity')]).toEqual([['0.2'], ['0.25']]);
  expect(await style('stage', 'height')).toEqual(['100px']);
  await finish();
  await press('flip');
  await seek(0.25);
  expect([await place('old'), await place('plain'), await place('below')]).toEqual([
    [13, 0, 75],
    [0, 40, 100],
    [0, 100, 100],
  ]);
  await finish();
  await page.locator('[data-id=old]').waitFor({ state: 'detached' });
  await page.locator('[data-id=plain]').waitFor({ state: 'detached' });

  await press('own');
  await seek(0.5);
  expect([await place('own'), await style('own', 'opacity')]).toEqual([[-50, 80, 100], ['0.5']]);
  await finish();
  await press('own');
  await seek(0.9);
  expect(await place('own')).toEqual([360, 80, 100]);
  expect(await page.locator('.ark-Page').evaluate((each) => getComputedStyle(each).overflow)).toBe('hidden');
  await finish();
  await page.locator('[data-id=own], [data-unscrolled]').first().waitFor({ state: 'detached' });
});

test('a component that is hidden fades out, and comes back from where it is', async ({ browser }) => {
  const { page, press, seek, style, place, finish } = await open(browser, 'Transitions');
  await press('hide');
  await seek(0.25);
  expect([await style('seen', 'opacity'), await place('below')]).toEqual([['0.75'], [0, 30, 100]]);
  await press('hide');
  expect(await style('seen', 'opacity', 'position')).toEqual(['0.75', 'relative']);
  await finish();
  expect([await style('seen', 'opacity'), await place('below')]).toEqual([['1'], [0, 40, 100]]);
  await press('hide');
  await finish();
  await page.locator('[data-id=seen]').waitFor({ state: 'hidden' });
});

test('rows glide to their new places, and a removed one fades where it was', async ({ browser }) => {
  const { press, seek, style, place, finish } = await open(browser, 'Rows');
  const tops = () => Promise.all(['a', 'b', 'c'].map(async (id) => (await place(id))[1]));
  await press('reverse');
  await seek(0.25);
  expect(await tops()).toEqual([20, 40, 60]);
  await finish();
  await press('shift');
  await seek(0.25);
  expect([await tops(), await style('c', 'opacity')]).toEqual([[70, 30, 0], ['0.75']]);
});

test('the rows of a long list that are far out of sight are not animated', async ({ browser }) => {
  const { press, finish, playing } = await open(browser, 'Long');
  for (const label of ['shift', 'renew']) {
    await press(label);
    expect(await playing()).toSatisfy((count) => count >= 4 && count < 40);
    await finish();
  }
});

test('a Swiper that plays by itself lets each slide end', async ({ browser }) => {
  const { press, see, finish } = await open(browser, 'Playing');
  await press('wait');
  await see('notes 1');
  await finish();
  await see('notes 1 2');
});

test("a cover stays for its content's transition, and no longer blocks the page", async ({ browser }) => {
  const { page, press, seek, style, finish } = await open(browser, 'Covered');
  await press('cover');
  await finish();
  await press('uncover');
  await seek(0.25);
  expect(await style('cover', 'opacity')).toEqual(['0.75']);
  await page.getByRole('button', { name: 'cover', exact: true }).click({ trial: true });
  await finish();
  await page.locator('.ark-Cover').waitFor({ state: 'detached' });
});

test('a node that moves to another container does not leave with the first', async ({ browser }) => {
  const { press, seek, place } = await open(browser, 'Moved');
  await press('move');
  await seek(0.5);
  expect(await place('kept')).toEqual([0, 0, 100]);
});

test('an animateTo in onAppear starts from the first value', async ({ browser }) => {
  const { seek, style, playing } = await open(browser, 'Appearing');
  await expect.poll(playing).toBe(1);
  await seek(2.75);
  expect(await style('a', 'rotate')).toEqual(['270deg']);
});

test('a Swiper follows a drag, slides on from there, and tells of each step', async ({ browser }) => {
  const { page, press, seek, place, see, text, finish } = await open(browser, 'Slides');
  const dot = page.getByRole('tab', { name: 'Page 1' });
  expect([(await dot.boundingBox()).x, await dot.evaluate((each) => getComputedStyle(each).width)]).toEqual([
    7,
    '30px',
  ]);
  const { y } = await page.locator('[data-id=a]').boundingBox();
  await page.mouse.move(100, y + 20);
  await page.mouse.down();
  await page.mouse.move(200, y + 20, { steps: 2 });
  await see('notes drag100');
  expect([await place('c'), await place('a')]).toEqual([
    [-300, 0, 400],
    [100, 0, 400],
  ]);
  await page.mouse.up();
  await see('notes drag100 start02');
  await seek(0.5);
  expect([await place('c'), await place('a')]).toEqual([
    [-150, 0, 400],
    [250, 0, 400],
  ]);
  await finish();
  await see('notes drag100 start02 end2');
  expect(await text('a').count()).toBe(0);

  await press('next');
  await seek(0.25);
  expect([await place('c'), await place('a')]).toEqual([
    [-100, 0, 400],
    [300, 0, 400],
  ]);
  await press('next');
  await press('jump');
  await see('notes drag100 start02 end2 start20 end0 start01 end1');
  expect(await place('a')).toEqual([0, 0, 400]);
  await press('digits');
  await see('1/3');
  await page.getByRole('tab', { name: 'two' }).click();
  await see('notes tab01');
});
