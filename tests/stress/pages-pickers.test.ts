import { expect } from 'vitest';
import { pageV1 } from '../pages/support/sources.ts';
import { MAIN } from '../support/projects.ts';
import { test } from './support/one-browser.ts';
import { siteWith } from './support/pages.ts';

const logging = (members: string, content: string) =>
  pageV1(`@State log: string[] = []\n ${members}`, `Text('log ' + this.log.join(' ')); ${content}`);

const open = siteWith(
  {
    Wheel: logging(
      '@State index: number = 1',
      `TextPicker({ range: ['Ant', 'Bee', 'Cat', 'Dog', 'Eel', 'Elk'], selected: $$this.index })
       .onChange((value, index) => { this.log.push(value + index); if (value === 'Elk') this.index = 2 })
     Button('Dog, please').onClick(() => { this.index = 3 })`,
    ),
    Columns: logging(
      "@State place: string[] = ['A', 'A2', 'y']\n @State range: string[] = ['p', 'q', 'r']",
      `TextPicker({ value: this.place!!, range: [
       { text: 'A', children: [{ text: 'A1' }, { text: 'A2', children: [{ text: 'x' }, { text: 'y', children: [{ text: 'z' }] }] }] },
       { text: 'B', children: [{ text: 'B1' }, { text: 'B2' }] }] }).height(100)
     TextPicker({ range: [['1', '2'], ['m', 'n']], selected: [1, 1] }).canLoop(false).height(100)
       .onChange((value, index) => { this.log.push(value + '/' + index) })
     TextPicker({ range: this.range }).height(100)
     Button('Other').onClick(() => { this.range = ['s', 't', 'u'] }); Text(this.place.join())`,
    ),
    Times: logging(
      '@State time: Date = new Date(2024, 1, 29, 11, 59)',
      `TimePicker({ selected: $$this.time }).onChange(({ hour, minute }) => { this.log.push(hour + ':' + minute) })
     TimePicker({ selected: new Date(2024, 0, 1, 3), start: new Date(2024, 0, 1, 9, 30), end: new Date(2024, 0, 1, 10, 15) })
       .useMilitaryTime(true)
     Button('Early').onClick(() => { this.time = new Date(2024, 1, 29, 0, 5) }); Text('day ' + this.time.getDate())`,
    ),
    Days: logging(
      '@State day: Date = new Date(2024, 1, 28)',
      `CalendarPicker({ selected: $$this.day, end: new Date(2024, 2, 10),
       disabledDateRange: [{ start: new Date(2024, 1, 29), end: new Date(2024, 2, 2) }] })
       .onChange((day) => { this.log.push(day.getMonth() + '/' + day.getDate()) })`,
    ),
    Dialogs: logging(
      'note(value: object) { this.log = [JSON.stringify(value)] }',
      `Button('Date').onClick(() => DatePickerDialog.show({ selected: new Date(2024, 0, 31),
       onAccept: (value) => this.note(value), onDateAccept: (date) => { this.log.push(date.toDateString()) } }))
     Button('Time').onClick(() => this.getUIContext().showTimePickerDialog({ selected: new Date(2024, 0, 1, 8, 15),
       onChange: (value) => this.note(value), onCancel: () => { this.log.push('cancelled') } }))
     Button('Text').onClick(() => TextPickerDialog.show({ range: ['a', 'b'], selected: 1, onAccept: (value) => this.note(value) }))
     Button('Day').onClick(() => CalendarPickerDialog.show({ selected: new Date(2024, 0, 1),
       onAccept: (date) => { this.log = [date.toDateString()] } }))`,
    ),
    Grid: logging(
      '',
      `GridRow({ columns: { sm: 4, md: 8 }, gutter: { x: { md: 0, xs: 8 }, y: 10 } }) {
       GridCol({ span: { sm: 4, md: 2 }, order: { md: 1 } }) { Text('a').width('100%').height(20) }
       GridCol({ span: { sm: 0, md: 2 } }) { Text('b').width('100%').height(20) }
       GridCol({ span: 2 }) { Text('c').width('100%').height(20) }.gridColOffset(1)
     }.onBreakpointChange((name) => { this.log.push(name) })
     GridRow({ columns: 2, direction: GridRowDirection.RowReverse,
       breakpoints: { value: ['50vp', '100vp', '150vp'], reference: BreakpointsReference.ComponentSize } }) {
       GridCol() { Text('d').width('100%') }
     }.width(120).onBreakpointChange((name) => { this.log.push('own-' + name) })
     GridRow({ columns: 1 }) {
       GridCol() { Text('head').height(30) }
       GridCol() { Text('rest').height('100%') }
     }.height(100)`,
    ),
    Side: logging(
      '@State shows: boolean = true\n @State barWidth: number = 150',
      `SideBarContainer() { Text('bar'); Text('content') }.height(200).showSideBar($$this.shows)
       .sideBarWidth(this.barWidth!!).minSideBarWidth(100).maxSideBarWidth(200)
       .onChange((shows) => { this.log.push('' + shows) })
     Text(this.shows + ' ' + this.barWidth)`,
    ),
    Bars: logging(
      "@State hides: boolean = false\n @Builder own() { Text('own bar') }",
      `Navigation().height(200).hideToolBar(this.hides)
       .menus([{ value: 'Hide', icon: 'missing.png', action: () => { this.hides = true } }])
       .toolbarConfiguration([{ value: 'Add', action: () => { this.log.push('add') } },
         { value: 'Cut', status: ToolbarItemStatus.DISABLED }])
     Navigation().height(100).toolBar({ items: [{ value: 'Old', action: () => { this.log.push('old') } }] })
     Navigation().height(100).toolBar(this.own)
     Navigator({ target: 'pages/Wheel' }) { Button('On') }`,
    ),
    Find: logging(
      "@State query: string = ''",
      `Search({ value: $$this.query, placeholder: 'Tea' }).searchButton('Go')
       .onSubmit((query) => { this.log.push(query) }).onClick(() => { this.log.push('click') })
     Text('[' + this.query + ']')
       Row() { Search().layoutWeight(1); Button('Beside').layoutWeight(1) }`,
    ),
    Displays: logging(
      `@State runs: boolean = false\n clock: TextClockController = new TextClockController()
     paint = new LinearGradient([{ color: $r('app.color.low'), offset: 0 }, { color: '#0000ff', offset: 1 }])`,
      `TextClock({ timeZoneOffset: -8, controller: this.clock }).format('yyyy/MM/dd EEEE a hh:mm')
     Button('Stop').onClick(() => { this.clock.stop(); this.log = ['stopped'] }); Button('Go').onClick(() => this.clock.start())
     DataPanel({ values: [10, 30], max: 200, type: DataPanelType.Line }).valueColors(['#00ff00', this.paint])
     Gauge({ value: 15, min: 10, max: 30 }).startAngle(270).endAngle(90).colors([[this.paint, 1], ['#00ff00', 3]]).width(100)
     Marquee({ src: 'A text that does not fit in', start: this.runs, loop: 2, step: 500 }).width(40)
       .onStart(() => { this.log = ['start'] }).onBounce(() => { this.log.push('end') }).onFinish(() => { this.log.push('over') })
     Button('Run').onClick(() => { this.runs = true })
     Text() { Span('before'); ImageSpan($r('app.media.dot')).size({ width: 60, height: 60 }).verticalAlign(ImageSpanAlignment.TOP) }
     TextPicker({ range: [{ icon: $r('app.media.dot'), text: 'Dot' }] })
     Navigator({ target: 'pages/Wheel' }) { Text('Away') }`,
    ),
    Small: logging(
      `@State count: number = 0\n @State stars: number = 1\n @State all: boolean = false
     timer: TextTimerController = new TextTimerController()
     @Builder mark() { Text('mark') }`,
      `Counter() { Text('n' + this.count) }.enableDec(this.count > 0).onInc(() => { this.count++ })
     Badge({ count: this.count, maxCount: 1, style: {} }) { Text('mail') }
     Text('host' + this.count).size({ width: 200, height: 60 }).overlay(this.mark(), { align: Alignment.BottomEnd })
     Image('').size({ width: 200, height: 40 }).overlay('over', { align: Alignment.Center })
     TextTimer({ isCountDown: true, count: 300, controller: this.timer }).format('ss.S')
       .onTimer((_, elapsed) => { this.log = ['t' + elapsed] })
     Button('Start').onClick(() => this.timer.start()); Button('Reset').onClick(() => this.timer.reset())
     Rating({ rating: $$this.stars }); Text('stars ' + this.stars)
     CheckboxGroup({ group: 'g' }).selectAll($$this.all).onChange(({ name, status }) => { this.log = [name + '/' + status] })
     Checkbox({ name: 'a', group: 'g' }); Checkbox({ name: 'b', group: 'g' }); Checkbox({ name: 'c', group: 'h' })
     Button('All').onClick(() => { this.all = true }); Hyperlink('javascript:alert(1)', 'bad'); Hyperlink('https://example.com/')`,
    ),
  },
  {
    [`${MAIN}/resources/base/element/color.json`]: JSON.stringify({ color: [{ name: 'low', value: '#ff0000' }] }),
    [`${MAIN}/resources/base/media/dot.svg`]:
      '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 2 2"><circle cx="1" cy="1" r="1"/></svg>',
  },
);

const shownBy = (page) => () =>
  page.getByRole('spinbutton').evaluateAll((wheels) => wheels.map((wheel) => wheel.ariaValueText).join(' '));
const button = (page, name: string) => page.getByRole('button', { name, exact: true });

test('a wheel turns by keys, a click, the mouse wheel, a drag and a finger, and follows its binding', async ({
  browser,
}) => {
  const { page, see, press } = await open(browser, 'Wheel');
  await page.emulateMedia({ reducedMotion: 'reduce' });
  const wheel = page.getByRole('spinbutton');
  for (const key of ['ArrowDown', 'Home', 'd']) await wheel.press(key);
  await see('log Cat2 Ant0 Dog3');
  const { x, y, width, height } = await wheel.boundingBox();
  const [middleX, middleY] = [x + width / 2, y + height / 2];
  expect(height).toBe(200);
  await page.mouse.click(middleX, middleY - 46);
  await page.mouse.wheel(0, -100);
  await see('log Cat2 Ant0 Dog3 Cat2 Bee1');
  // The handler puts the last item back to the third.
  await wheel.press('End');
  await see('log Cat2 Ant0 Dog3 Cat2 Bee1 Elk5');
  await expect.poll(shownBy(page)).toBe('Cat');
  await press('Dog, please');
  await expect.poll(shownBy(page)).toBe('Dog');

  // The events bring their own times, so that the rest before the release does not depend on this machine.
  const devtools = await page.context().newCDPSession(page);
  const start = Date.now() / 1000;
  const mouse = (type: string, dy: number, seconds: number) =>
    devtools.send('Input.dispatchMouseEvent', {
      type,
      x: middleX,
      y: middleY + dy,
      button: 'left',
      buttons: 1,
      timestamp: start + seconds,
    });
  await mouse('mousePressed', 0, 0);
  await mouse('mouseMoved', 72, 1);
  await mouse('mouseReleased', 72, 2);
  await expect.poll(shownBy(page)).toBe('Bee');
  const touch = (type: string, dy: number | undefined, seconds: number) =>
    devtools.send('Input.dispatchTouchEvent', {
      type,
      touchPoints: dy === undefined ? [] : [{ x: middleX, y: middleY + dy }],
      timestamp: start + seconds,
    });
  await touch('touchStart', 0, 3);
  await touch('touchMove', -108, 4);
  await touch('touchEnd', undefined, 5);
  await see('log Cat2 Ant0 Dog3 Cat2 Bee1 Elk5 Bee1 Eel4');
});

test('a turn in a cascade resets its later columns, and a new range resets the choice', async ({ browser }) => {
  const { page, see, press } = await open(browser, 'Columns');
  const wheels = page.getByRole('spinbutton');
  await expect.poll(shownBy(page)).toBe('A A2 y z 2 n p');
  await wheels.first().press('ArrowDown');
  await see('B,B1');
  for (const key of ['ArrowDown', 'ArrowUp']) await wheels.nth(2).press(key);
  await see('log 1,n/0,1');
  await wheels.last().press('ArrowUp');
  await expect.poll(shownBy(page)).toBe('B B1 1 n r');
  await press('Other');
  await expect.poll(shownBy(page)).toBe('B B1 1 n s');
});

test('a TimePicker keeps the day of its date, takes a time of the same day, and stays within its ends', async ({
  browser,
}) => {
  const { page, see, press } = await open(browser, 'Times');
  const wheels = page.getByRole('spinbutton');
  await expect.poll(shownBy(page)).toBe('11 59 AM 09 30');
  for (const place of [1, 2, 0]) await wheels.nth(place).press('ArrowDown');
  await see('log 11:0 23:0 12:0');
  await see('day 29');
  await wheels.nth(3).press('ArrowDown');
  await press('Early');
  await expect.poll(shownBy(page)).toBe('12 05 AM 10 15');
});

test('a CalendarPicker passes over disabled days, and its calendar works by keyboard', async ({ browser }) => {
  const { page, see, press } = await open(browser, 'Days');
  const focused = () => page.evaluate(() => document.activeElement.textContent);
  await button(page, 'Next day').click();
  await press('03/03/2024');
  await expect.poll(focused).toBe('3');
  expect(await button(page, 'Monday, March 11, 2024').isDisabled()).toBe(true);
  for (const key of ['ArrowDown', 'ArrowDown', 'ArrowLeft', 'Enter']) await page.keyboard.press(key);
  await see('log 2/3 2/9');
  await expect.poll(focused).toBe('03/09/2024');
  await page.keyboard.press('Enter');
  await expect.poll(focused).toBe('9');
  await page.keyboard.press('Escape');
  await page.getByRole('dialog').waitFor({ state: 'hidden' });
  await page.keyboard.press('Enter');
  await page.getByRole('dialog').waitFor();
  await page.mouse.click(390, 630);
  await page.getByRole('dialog').waitFor({ state: 'hidden' });
});

test("the pickers' dialogs give what they show, or that they were cancelled", async ({ browser }) => {
  const { page, see, press } = await open(browser, 'Dialogs');
  const accept = async (log: string) => {
    await button(page, 'OK').click();
    await see(`log ${log}`);
  };
  await press('Date');
  await page.getByRole('spinbutton', { name: 'Month' }).press('ArrowDown');
  await see('February 29, 2024');
  await accept('{"year":2024,"month":1,"day":29} Thu Feb 29 2024');
  await press('Time');
  await page.getByRole('spinbutton', { name: 'Minute' }).pressSequentially('4');
  await page.keyboard.press('Escape');
  await see('log {"hour":8,"minute":4,"second":0} cancelled');
  await press('Text');
  await accept('{"value":"b","index":1}');
  await press('Day');
  await button(page, 'Next month').click();
  await button(page, 'Wednesday, February 14, 2024').click();
  await accept('Wed Feb 14 2024');
});

test("a GridRow's breakpoint follows its window or itself, and not the browser's", async ({ browser }) => {
  const { page, see, text } = await open(browser, 'Grid', { width: 800, height: 600 });
  const place = async (name: string) => {
    const [box, top] = [await text(name).boundingBox(), await page.locator('.ark-GridRow').first().boundingBox()];
    return [box.x - top.x, box.y - top.y, box.width];
  };
  await see('log md own-md');
  expect([await place('b'), await place('c'), await place('a')]).toEqual([
    [0, 0, 200],
    [300, 0, 200],
    [500, 0, 200],
  ]);
  expect((await text('rest').boundingBox()).height).toBe(70);
  expect(await place('d')).toEqual([400, 20, 60]);
  await page.locator('.ark-window').evaluate((window) => {
    window.style.width = '408px';
  });
  await see('log md own-md sm');
  expect([await place('a'), await place('c'), await text('b').count()]).toEqual([[0, 0, 408], [104, 30, 200], 0]);
});

test('a sidebar is resized and hidden by its divider, and shown by its button', async ({ browser }) => {
  const { page, see, text } = await open(browser, 'Side');
  await page.getByRole('separator').press('ArrowRight');
  await see('true 160');
  expect(await text('bar').boundingBox()).toMatchObject({ width: 160, height: 200 });
  await page.mouse.move(160, (await text('bar').boundingBox()).y + 100);
  await page.mouse.down();
  await page.mouse.move(10, 200);
  await page.mouse.up();
  await see('false 100');
  expect((await text('content').boundingBox()).width).toBe(400);
  await button(page, 'Sidebar').click();
  await see('log false true');
});

test('toolbars and menus call their actions, and a Navigator follows a button inside it', async ({ browser }) => {
  const { page, errors, see, press, text } = await open(browser, 'Bars');
  await see('own bar');
  expect(await button(page, 'Cut').isDisabled()).toBe(true);
  await press('Add');
  await press('Old');
  await see('log add old');
  // Its text stands in for the icon that does not load.
  await press('Hide');
  await text('Add').waitFor({ state: 'hidden' });
  await button(page, 'On').press('Enter');
  await see('Dog, please');
  expect(errors.splice(0).filter((error) => !/404/.test(error))).toEqual([]);
});

test("a Search's buttons submit and clear, and a click in its field is a click on it", async ({ browser }) => {
  const { page, see, press } = await open(browser, 'Find');
  expect(await button(page, 'Clear').count()).toBe(0);
  await page.getByRole('searchbox', { name: 'Tea' }).click();
  await page.keyboard.type('mint');
  await press('Go');
  await see('log click mint');
  await button(page, 'Clear').click();
  await page.keyboard.type('x');
  await see('[x]');
  // A weight in a Row decides the width alone.
  for (const each of [page.locator('.ark-Search').last(), button(page, 'Beside')]) {
    expect(await each.boundingBox()).toMatchObject({ height: 40 });
  }
});

test('a clock, charts, a marquee and pictures in a text or a wheel show what they are given', async ({ browser }) => {
  await browser.context.clock.setFixedTime('2024-02-29T16:05Z');
  const { page, see, press, text } = await open(browser, 'Displays');
  await see('2024/03/01 Friday AM 12:05');
  await press('Stop');
  await see('log stopped');
  await page.clock.setFixedTime('2024-03-01T05:30Z');
  await press('Run');
  await see('log start end end over');
  await see('2024/03/01 Friday AM 12:05');
  await press('Go');
  await see('2024/03/01 Friday PM 01:30');

  const paintOf = (selector: string, part?: string) =>
    page.locator(selector).evaluate((element, part) => getComputedStyle(element, part).backgroundImage, part);
  expect(await paintOf('.ark-DataPanel', '::before')).toMatch(/255, 0\) 5%, rgb\(255, 0, 0\) 5%.*0, 255\) 20%/);
  expect(await paintOf('.ark-dial')).toMatch(/from 270deg, rgb\(255, 0, 0\) 0%.*0, 255\) 12.5%.*255, 0\) 50%/);
  expect(await page.locator('.ark-needle').evaluate((needle) => getComputedStyle(needle).rotate)).toBe('315deg');

  const [span, image] = [await text('before').boundingBox(), await page.locator('.ark-ImageSpan').boundingBox()];
  expect(image).toMatchObject({ x: expect.closeTo(span.x + span.width, 0), width: 60, height: 60 });
  expect(span.y - image.y).toBeLessThan(10);
  const icon = page.getByRole('spinbutton').locator('img');
  await expect.poll(() => icon.evaluate((it: HTMLImageElement) => it.naturalWidth > 0 && it.width)).toBe(24);

  // A marquee that is over stays so after its page has been covered.
  const frames = () =>
    page.evaluate(
      () =>
        new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(() => requestAnimationFrame(done)))),
    );
  await press('Stop');
  await press('Away');
  await see('Dog, please');
  await frames();
  await page.getByRole('button', { name: 'Back' }).click();
  await see('Away');
  await frames();
  await press('Go');
  expect(await text('log stopped').count()).toBe(1);
});

test('the small components work', async ({ browser }) => {
  const { page, see, press, text } = await open(browser, 'Small');
  expect(await button(page, 'Decrease').isDisabled()).toBe(true);
  await button(page, 'Increase').dblclick();
  await see('1+');
  const [host, mark] = [await page.getByText('host2').boundingBox(), await text('mark').boundingBox()];
  expect([mark.x + mark.width, mark.y + mark.height]).toEqual([host.x + 200, host.y + 60]);
  await expect
    .poll(() => page.locator('img + .ark-overlaid').boundingBox())
    .toEqual(await page.locator('img').boundingBox());

  await press('Start');
  await see('log t3');
  await see('00.0');
  await press('Reset');
  await see('00.3');

  await page.getByRole('slider').click({ position: { x: 100, y: 10 } });
  await page.keyboard.press('ArrowLeft');
  await see('stars 3.5');

  const boxes = page.getByRole('checkbox');
  await press('All');
  await see('log a,b/0');
  await boxes.nth(1).click();
  await see('log b/1');
  await boxes.first().click();
  await see('log a,b/0');
  await boxes.first().click();
  await see('log /2');
  expect(await page.getByRole('link').allTextContents()).toEqual(['https://example.com/']);
});
