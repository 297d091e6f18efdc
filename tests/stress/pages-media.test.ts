import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect } from 'vitest';
import { dataUrlOf } from '../../src/ui/canvas/png.ts';
import { test } from '../browser/support/browser.ts';
import { pageV1 } from '../pages/support/sources.ts';
import { CHECKOUT, devServer, INDEX, MAIN, projectWith } from '../support/projects.ts';
import { siteWith } from './support/pages.ts';

const [RED, GREEN, BLUE, WHITE] = ['255,0,0', '0,128,0', '0,0,255', '255,255,255'];
const RAW = `${MAIN}/resources/rawfile`;
const VIDEO = readFileSync(join(CHECKOUT, 'examples/gallery', RAW, 'sunrise.webm'));
/** 20 by 20, and green. */
const TILE = dataUrlOf({ width: 20, height: 20, data: Array(400).fill([0, 128, 0, 255]).flat() });
const tileFile = Buffer.from(TILE.split(',')[1], 'base64');

const BARE_PAGE = '<h1>你好</h1><img src="resource://rawfile/tile.png"><p></p><script src="greet.js"></script>';
const LONG_PAGE = `<a href="#end">Down</a>${'<br>'.repeat(99)}<p id="end">End</p>`;

const FILES = {
  [`${MAIN}/resources/base/media/tile.png`]: tileFile,
  [`${MAIN}/ets/common/tile.png`]: tileFile,
  [`${MAIN}/resources/base/media/half.svg`]:
    '<svg xmlns="http://www.w3.org/2000/svg" width="10" height="10" viewBox="0 0 10 10"><path d="M0 0h5v10H0z"/></svg>',
  [`${MAIN}/resources/base/media/bare.SVG`]:
    '\n<?xml version="1.0"?><svg width="10" height="10" viewBox="0 0 10 10"><path id="a" d="M0 0h5v10H0z"/><use xlink:href="#a" x="5"/></svg>',
  [`${MAIN}/resources/base/media/empty.svg`]: '',
  [`${RAW}/clip.webm`]: VIDEO,
  [`${RAW}/site/bare.html`]: BARE_PAGE,
  [`${RAW}/site/greet.js`]: "document.querySelector('p').textContent = '再见'",
  [`${RAW}/site/first.html`]: `<!doctype html><link rel="stylesheet" href="css/a.css"><h1>First</h1>
    <img src="../tile.png"><a href="second.html">Onwards</a><p>no script</p><script src="probe.js"></script>`,
  [`${RAW}/site/second.html`]: '<!doctype html><h1>Second</h1><p>no script</p><script src="probe.js"></script>',
  [`${RAW}/site/css/a.css`]: 'h1 { color: rgb(0, 0, 255) }',
  [`${RAW}/tile.png`]: tileFile,
  [`${RAW}/site/probe.js`]: `const attempts = [() => parent.document, () => localStorage, () => indexedDB.open('x'),
      () => document.cookie, () => { top.location = 'about:blank' }];
    const blocked = attempts.filter((attempt) => { try { attempt() } catch { return true } });
    document.querySelector('p').textContent = 'origin ' + origin + ', blocked ' + blocked.length + location.search;`,
};

const PEN = `@State pen: CanvasRenderingContext2D = new CanvasRenderingContext2D(new RenderingContextSettings(true))
  @State said: string = ''
  at(x: number, y: number) { return this.pen.getImageData(x, y, 1, 1).data.join() }`;
const canvasPage = (ready: string, members = '', more = '') =>
  pageV1(
    `${PEN}\n${members}`,
    `Canvas(this.pen).size({ width: 100, height: 100 }).onReady(() => { ${ready} })
    Text(this.said)\n${more}`,
  );

const WEB = `import { webview } from '@kit.ArkWeb'
  ${pageV1(
    `web = new webview.WebviewController(); @State ended: string = ''; @State runsScript: boolean = true`,
    `Web({ src: $rawfile('site/first.html'), controller: this.web }).height(200).javaScriptAccess(this.runsScript)
       .onPageEnd((event) => { this.ended = event.url + ' ' + this.web.accessBackward() + ' ' + this.web.accessForward() })
     Text(this.ended)
     Button('Second').onClick(() => this.web.loadUrl('resource://rawfile/site/second.html?x'))
     Button('Own').onClick(() => this.web.loadUrl(new URL('..', location.href).href + 'index.html'))
     Button('Data').onClick(() => this.web.loadData('<h1>100% %23</h1>', 'text/html', 'UTF-8'))
     Button('Backward').onClick(() => this.web.backward())
     Button('No script').onClick(() => { this.runsScript = false; this.web.refresh() })`,
  )}`;

const open = siteWith(
  {
    Drawing: canvasPage(
      `const pen = this.pen
       pen.fillStyle = Color.Red; pen.fillRect(0, 0, 10.5, 10)
       pen.fillStyle = '#800000ff'; pen.fillRect(20, 0, 10, 10)
       pen.fillStyle = 0x008000; pen.save(); pen.translate(40, 0); pen.fill(new Path2D('M0 0h10v10H0z')); pen.restore()
       pen.arc(0, 0, -1, 0, 1)
       const saved = pen.getImageData(0, 0, 20, 10); pen.clearRect(0, 0, 20, 10); pen.putImageData(saved, 0, 0)
       pen.putImageData(new ImageData(1, 1, new Uint8ClampedArray([0, 0, 255, 255])), 60, 0)
       const other = new OffscreenCanvas(10, 10).getContext('2d')
       other.fillStyle = '#f00'; other.fillRect(0, 0, 10, 10); pen.drawImage(other.transferToImageBitmap(), 0, 20)
       pen.saveLayer(); pen.fillRect(0, 20, 10, 10); pen.clearRect(0, 20, 5, 10); pen.restoreLayer()
       const widths = ['10vp', 'bold 20px', 'bold 20vp monospace'].map((font) => { pen.font = font; return pen.measureText('iiii').width })
       this.said = [this.at(25, 5), this.at(45, 5), this.at(60, 0), this.at(2, 25), this.at(9, 29), this.at(10, 25),
         widths[0] < widths[1] && widths[1] < widths[2]].join(' ')
       this.url = pen.toDataURL()`,
      "@State url: string = ''",
      "Text(this.url).id('url').fontSize(2)",
    ),
    Pictures: canvasPage(
      `this.pen.drawImage(this.early, 50, 0); this.said = this.early.width + ' ' + this.at(55, 5)
       this.pen.drawImage(new ImageBitmap('../../resources/base/media/tile.png'), 0, 0, 40, 40)
       this.pen.fillStyle = Color.Red; this.pen.fillRect(0, 0, 10, 10)
       const dropped = new OffscreenCanvas(9, 9); dropped.getContext('2d').drawImage(new ImageBitmap('${TILE}'), 0, 0)
       this.pen.drawImage(dropped.transferToImageBitmap(), 0, 0); dropped.width = 1; dropped.getContext('2d').save()
       this.pen.fillStyle = this.pen.createPattern(new ImageBitmap($rawfile('tile.png')), 'repeat')
       this.pen.fillRect(0, 50, 100, 50)`,
      "early = new ImageBitmap('common/tile.png')",
    ),
    Resizing: pageV1(
      `${PEN}; readies = 0; @State isShown: boolean = true`,
      `if (this.isShown) { Canvas(this.pen).width('50%').height(40).onReady(() => {
         this.said = ++this.readies + ': ' + this.pen.width + ' ' + this.at(5, 5); this.pen.fillRect(0, 0, 9, 9) }) }
       Text(this.said)
       Button('Toggle').onClick(() => { this.isShown = !this.isShown })
       Button('Burst').onClick(() => { for (let n = 1; n <= 40; n++) setTimeout(() => {
         this.pen.fillStyle = n < 40 ? Color.Red : Color.Blue; this.pen.fillRect(0, 0, 40, 40) }, n * 2) })`,
    ),
    Icons: pageV1(
      '@State tint: ResourceColor = Color.Red',
      `Image($r('app.media.half')).id('half').height(60).padding(10).backgroundColor(Color.Blue).fillColor(this.tint)
         .accessibilityText('Half').onClick(() => { this.tint = ColorContent.ORIGIN })
       Image('/common/tile.png').id('tile').width(40).fillColor(Color.Red)
       Image($r('sys.symbol.square_fill')).id('plain').width(40)
       SymbolGlyph($r('sys.symbol.square_fill')).id('glyph').fontSize(40).fontColor([Color.Green])
       Polyline().id('line').points([[0, 0], [30, 20]])
       Tabs() { TabContent().tabBar({ icon: $r('sys.media.ohos_ic_public_clock'), text: 'Clock' }) }.height(100)`,
    ),
    Edges: canvasPage(
      `const pen = this.pen
       pen.lineWidth = 4; pen.moveTo(10, 10); pen.lineTo(null, null); pen.lineTo(20, 10); pen.stroke()
       pen.fillRect(null, 0, 4, 4); pen.drawImage(this.tile, 60, 60, -20, -20)
       pen.shadowColor = '#f00'; pen.shadowOffsetX = 20; pen.saveLayer(); pen.fillRect(0, 80, 9, 9); pen.restoreLayer()
       const widths = ['20vp monospace', '20vp/30vp monospace'].map((font) => { pen.font = font; return pen.measureText('ii').width })
       this.said = [this.at(2, 2), this.at(50, 50), this.at(25, 85), this.at(45, 85), widths[0] === widths[1]].join(' ')`,
      "tile = new ImageBitmap('common/tile.png')",
    ),
    Tall: pageV1(
      PEN,
      `Scroll() { Canvas(this.pen).width(40).height(70000).onReady(() => {
         this.pen.fillStyle = Color.Red; this.pen.fillRect(0, 0, 40, 40) }) }.id('view').size({ width: 40, height: 40 })`,
    ),
    Files: pageV1(
      '',
      `Image($r('app.media.bare')).id('bare').size({ width: 40, height: 40 }).fillColor(Color.Red).objectFit(ImageFit.ScaleDown)
       Text() { ImageSpan('common/tile.png').id('span') }
       Image($r('app.media.empty'))`,
    ),
    Web: WEB,
    Html: `import { webview } from '@kit.ArkWeb'
      ${pageV1(
        `web = new webview.WebviewController(); @State size: number = 0
         async aboutToAppear() { this.size = (await getContext(this).resourceManager.getRawFileContent('site/bare.html')).length }
         show(html: string, base: string) { this.web.loadData(html, 'text/html', 'UTF-8', base, ' ') }`,
        `Web({ src: $rawfile('site/bare.html'), controller: this.web }).height(200)
         Text(this.size + ' bytes')
         Button('Whole').onClick(() => this.show('Whole<img src="resource://rawfile/tile.png">${LONG_PAGE}', ' '))
         Button('Based').onClick(() => this.show('Based<img src="../tile.png">${LONG_PAGE}', 'resource://rawfile/site/'))`,
      )}`,
    Left: pageV1(
      `@State heard: string = 'heard'; @State source: ResourceStr = 'resource://rawfile/clip.webm'; player = new VideoController()`,
      `Video({ src: this.source, previewUri: 'common/tile.png', controller: this.player })
         .height(100).muted(true).loop(true).autoPlay(true).onError(() => { this.heard = 'error' })
         .onStart(() => { this.heard += ' start' }).onPause(() => { this.heard += ' pause' })
       Text(this.heard)
       Button('Leave').onClick(() => this.getUIContext().getRouter().pushUrl({ url: 'pages/Home' }))
       Button('Lose').onClick(() => { this.source = $rawfile('gone.webm') })`,
    ),
    Home: pageV1('', `Button('Browse').onClick(() => this.getUIContext().getRouter().pushUrl({ url: 'pages/Web' }))`),
    Video: pageV1(
      `player = new VideoController(); @State heard: string = ''; @State source: ResourceStr = $rawfile('clip.webm')`,
      `Video({ src: this.source, controller: this.player, currentProgressRate: PlaybackSpeed.Speed_Forward_2_00_X })
         .height(100).muted(true).controls(false)
         .onPrepared((event) => { this.heard += 'prepared ' + event.duration }).onStart(() => { this.heard += ' start' })
         .onPause(() => { this.heard += ' pause' }).onFinish(() => { this.heard += ' finish' })
         .onSeeked((event) => { this.heard += ' at ' + event.time }).onStop(() => { this.heard += ' stop' })
         .onError(() => { this.heard = 'error' })
       Text(this.heard)
       Button('Seek').onClick(() => this.player.setCurrentTime(2, SeekMode.Accurate))
       Button('Start').onClick(() => this.player.start()); Button('Stop').onClick(() => this.player.stop())
       Button('Break').onClick(() => { this.source = $rawfile('tile.png') })`,
    ),
  },
  FILES,
);

/** The colours at some pixels of a PNG file, as the browser decodes it. */
function colorsIn(page, file: Buffer, points: number[][]) {
  const read = async ([bytes, points]) => {
    const image = await createImageBitmap(new Blob([new Uint8Array(bytes)]));
    const pen = new OffscreenCanvas(image.width, image.height).getContext('2d');
    pen.drawImage(image, 0, 0);
    return points.map(([x, y]) => pen.getImageData(x, y, 1, 1).data.slice(0, 3).join());
  };
  return page.evaluate(read, [[...file], points]);
}

/** Waits for these colours on the screen, at device pixels from the element's corner. */
async function expectColors(element, expected: [x: number, y: number, color: string][]) {
  const shown = async () => colorsIn(element.page(), await element.screenshot(), expected);
  await expect.poll(shown, { timeout: 20_000 }).toEqual(expected.map(([, , color]) => color));
}

describe('Canvas', () => {
  test("draws in vp with ArkUI's values, is sharp on a dense screen, and is read at once", async ({ browser }) => {
    browser.options = { deviceScaleFactor: 2 };
    const { page, see } = await open(browser, 'Drawing');
    await see(`${BLUE},128 ${GREEN},255 ${BLUE},255 ${RED},255 ${GREEN},255 0,0,0,0 true`);
    await expectColors(page.locator('canvas'), [
      [20, 5, RED],
      [21, 5, WHITE],
      [90, 10, GREEN],
    ]);
    const saved = Buffer.from((await page.locator('[data-id=url]').textContent()).split(',')[1], 'base64');
    expect(
      await colorsIn(page, saved, [
        [20, 5],
        [90, 10],
        [121, 1],
      ]),
    ).toEqual([RED, GREEN, BLUE]);
  });

  test('keeps the order of drawing while images are decoded', async ({ browser }) => {
    const { page, see } = await open(browser, 'Pictures');
    await see(`20 ${GREEN},255`);
    await expectColors(page.locator('canvas'), [
      [5, 5, RED],
      [30, 30, GREEN],
      [45, 45, WHITE],
      [90, 90, GREEN],
    ]);
  });

  test('is cleared and ready again at each size, and shows the last of many changes', async ({ browser }) => {
    const { page, see, press } = await open(browser, 'Resizing');
    await see('1: 200 0,0,0,0');
    await page.setViewportSize({ width: 300, height: 640 });
    await see('2: 150 0,0,0,0');
    await press('Toggle');
    await page.locator('canvas').waitFor({ state: 'detached' });
    await press('Toggle');
    await see('3: 150 0,0,0,0');
    await press('Burst');
    await expectColors(page.locator('canvas'), [[20, 20, BLUE]]);
  });

  test('skips the calls that a device skips, and casts the shadow of a layer once', async ({ browser }) => {
    const { see } = await open(browser, 'Edges');
    await see(`0,0,0,0 0,0,0,0 ${RED},255 0,0,0,0 true`);
  });

  test("is drawn although it is larger than a browser's canvas can be", async ({ browser }) => {
    const { page } = await open(browser, 'Tall');
    await expectColors(page.locator('[data-id=view]'), [[10, 20, RED]]);
  });
});

test('images that a device reads are drawn, and one that cannot be decoded is named', async ({ browser }) => {
  const { page: first } = await open(browser, 'Home');
  const warning = first.context().waitForEvent('console', (line) => /empty.*could not be loaded/.test(line.text()));
  const { page } = await open(browser, 'Files');
  await expectColors(page.locator('[data-id=bare]'), [
    [5, 20, WHITE],
    [22, 20, RED],
  ]);
  await expect.poll(() => page.locator('[data-id=span]').evaluate((image) => image.naturalWidth)).toBe(20);
  await warning;
});

test('fillColor colours only the shapes of an SVG, and system icons follow the theme', async ({ browser }) => {
  const { page } = await open(browser, 'Icons');
  const half = page.getByRole('button', { name: 'Half' });
  await expectColors(half, [
    [5, 30, BLUE],
    [20, 30, RED],
    [40, 30, BLUE],
  ]);
  expect(await half.boundingBox()).toMatchObject({ width: 60, height: 60 });
  await half.press('Enter');
  await expectColors(half, [[20, 30, '0,0,0']]);
  await expectColors(page.locator('[data-id=tile]'), [[20, 20, GREEN]]);
  await expectColors(page.locator('[data-id=glyph]'), [
    [1, 1, WHITE],
    [20, 20, GREEN],
  ]);
  await expectColors(page.locator('[data-id=plain]'), [[20, 20, '25,25,25']]);
  await page.emulateMedia({ colorScheme: 'dark' });
  await expectColors(page.locator('[data-id=plain]'), [[20, 20, '229,229,229']]);
  await expect.poll(() => page.locator('[role=tab] img').evaluate((image) => image.naturalWidth)).toBe(24);
  await expect.poll(() => page.locator('[data-id=line]').boundingBox()).toMatchObject({ width: 30, height: 20 });
});

describe('Web', () => {
  const inFrame = (page, text: string) => page.frameLocator('iframe').getByText(text, { exact: true });

  async function expectFirstPage(page) {
    await inFrame(page, 'origin null, blocked 5').waitFor();
    await page.getByText('resource://rawfile/site/first.html false').waitFor();
    const frame = page.frameLocator('iframe');
    expect(await frame.locator('h1').evaluate((heading) => getComputedStyle(heading).color)).toBe('rgb(0, 0, 255)');
    expect(await frame.locator('img').evaluate((image) => image.naturalWidth)).toBe(20);
  }

  test("loads a raw page with its files, and no page has the app's origin", async ({ browser }) => {
    const { page, errors, see, press } = await open(browser, 'Web');
    await expectFirstPage(page);
    await press('Second');
    await inFrame(page, 'origin null, blocked 5?x').waitFor();
    await see('resource://rawfile/site/second.html?x true false');
    await press('Data');
    await inFrame(page, '100% #').waitFor();
    await press('Backward');
    await see('resource://rawfile/site/second.html?x true true');
    await press('No script');
    await inFrame(page, 'no script').waitFor();
    await press('Own');
    await page.getByText(/index\.html true false$/).waitFor();
    expect(await page.frames()[1].evaluate(() => origin)).toBe('null');
    // The browser logs what the sandbox has blocked.
    errors.splice(0);
  });

  test('HTML is read as UTF-8, finds raw files by their URLs, and keeps its own anchors', async ({ browser }) => {
    const { page, see, press } = await open(browser, 'Html');
    const frame = page.frameLocator('iframe');
    const expectTile = () => expect.poll(() => frame.locator('img').evaluate((image) => image.naturalWidth)).toBe(20);
    await inFrame(page, '你好').waitFor();
    await inFrame(page, '再见').waitFor();
    await expectTile();
    await see(`${Buffer.byteLength(BARE_PAGE)} bytes`);
    for (const name of ['Whole', 'Based']) {
      await press(name);
      await frame.getByText(name).waitFor();
      await expectTile();
      await inFrame(page, 'Down').click();
      await frame.locator('#end:target').waitFor();
    }
  });

  test("a link that was followed in the frame leaves the browser's Back working", async ({ browser }) => {
    const { page, errors, see, press } = await open(browser, 'Home');
    const depth = () => page.evaluate(() => history.state.arkstageDepth);
    await press('Browse');
    await inFrame(page, 'Onwards').click();
    await inFrame(page, 'Second').waitFor();
    await inFrame(page, 'origin null, blocked 5').waitFor();
    await page.getByRole('button', { name: 'Back', exact: true }).click();
    await see('Browse');
    await expect.poll(depth).toBe(0);
    await press('Browse');
    await press('Data');
    await inFrame(page, '100% #').waitFor();
    await expect.poll(depth).toBe(1);
    await page.evaluate(() => history.back());
    await see('Browse');
    errors.splice(0);
  });

  test('the dev server serves raw pages and icons too', async ({ browser }) => {
    const more = `Image($r('sys.symbol.star')); Button('Sharp').onClick(() => this.web.loadUrl($rawfile('site/C#.html')))`;
    const index = WEB.replace('Text(this.ended)', (text) => `${text}; ${more}`);
    const { project } = projectWith({ ...FILES, [`${RAW}/site/C#.html`]: BARE_PAGE, [INDEX]: index });
    browser.url = await devServer([join(CHECKOUT, 'dist/cli.js'), 'dev', project]);
    const { page } = await browser.open();
    await expectFirstPage(page);
    await expect.poll(() => page.locator('.ark-Image').evaluate((image) => image.naturalWidth)).toBe(24);
    const clip = new URL('../clip.webm', page.frames()[1].url()).href;
    const part = await fetch(clip, { headers: { range: 'bytes=4-7' } });
    expect([part.status, Buffer.from(await part.arrayBuffer())]).toEqual([206, VIDEO.subarray(4, 8)]);
    await page.getByText('Sharp').click();
    await inFrame(page, '再见').waitFor();
  });
});

test('a Video follows its controller, and tells what happens', async ({ browser }) => {
  const { page: first } = await open(browser, 'Home');
  // A browser seeks only if the server sends ranges.
  const range = { 'accept-ranges': 'bytes', 'content-range': `bytes 0-${VIDEO.length - 1}/${VIDEO.length}` };
  await first.context().route('**/clip.webm', (route) => route.fulfill({ status: 206, headers: range, body: VIDEO }));
  const { page, see, press } = await open(browser, 'Video');
  await see('prepared 3');
  expect(await page.locator('video').evaluate((video) => [video.playbackRate, video.muted])).toEqual([2, true]);
  await press('Seek');
  await see('prepared 3 at 2');
  await press('Start');
  await see('prepared 3 at 2 start finish');
  await press('Stop');
  await see('prepared 3 at 2 start finish stop');
  await press('Break');
  await see('error');
});

test('a Video finds files by their paths, waits while its page is covered, and tells of a missing file', async ({
  browser,
}) => {
  const { page, see, press } = await open(browser, 'Left');
  await see('heard start');
  expect(await page.locator('video').getAttribute('poster')).toMatch(/assets\/tile.*png$/);
  await press('Leave');
  await page.getByText('heard start pause').waitFor({ state: 'attached' });
  await page.getByRole('button', { name: 'Back', exact: true }).click();
  await see('heard start pause start');
  await press('Lose');
  await see('error');
});
