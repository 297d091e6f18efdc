import { inflateSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { compile } from '../../src/tooling/arkts/compile.ts';
import { iconFor } from '../../src/tooling/icons/icons.ts';
import { wantedIcons } from '../../src/tooling/icons/names.ts';
import { dataUrlOf } from '../../src/ui/canvas/png.ts';
import { vocabulary } from '../../src/ui/vocabulary.ts';
import { open, pageV1 } from './support/open.ts';

const ATTEMPT = `attempt(call) { try { log(call()) } catch (error) { log(error.code, error.message.split(' ', 3).join(' ')) } }`;

test('without a browser, a context keeps its state and draws nothing', async () => {
  const members = `${ATTEMPT}
    @State pen: CanvasRenderingContext2D = new CanvasRenderingContext2D()
    ready() {
      const pen = this.pen
      pen.fillStyle = pen.createLinearGradient(0, 0, 1, 1); pen.fill(new Path2D('M0 0'))
      pen.lineWidth = 3; pen.translate(10, 0); pen.save(); pen.scale(2, 2); pen.lineWidth = 4; pen.translate(1, NaN)
      log(pen.width, Object.values(pen.getTransform()), pen.lineWidth, pen.getImageData(0, 0, 1, 1).data)
      pen.restore()
      log(Object.values(pen.getTransform()), pen.lineWidth)
      log(Object.values(new Matrix2D().translate(1, 2).scale(2, 4).invert()))
      this.attempt(() => pen.getPixelMap(0, 0, 1, 1))
      this.attempt(() => pen.drawImage({}, 0, 0))
      this.attempt(() => pen.roundRect(0, 0, 9, 9, [1, -1]))
    }`;
  const window = await open(pageV1(members, 'Canvas(this.pen).onReady(() => this.ready())'));
  window.send('Canvas', 'laidOut', 80, 40, 3);
  expect(window.takeLog()).toEqual([
    '80 2,0,0,2,10,0 4 0,0,0,0',
    '1,0,0,1,10,0 3',
    '0.5,0,0,0.25,-1,-2',
    '801 getPixelMap is not',
    '401 An image to',
    '103701 roundRect takes one',
  ]);
});

test('toDataURL compresses any pixels to a stream that zlib reads', () => {
  const runs = fc.array(fc.tuple(fc.nat(255), fc.integer({ min: 1, max: 200 })), { minLength: 1, maxLength: 8 });
  const property = fc.property(runs, (given) => {
    const data = given.flatMap(([byte, pixels]) => Array(pixels * 4).fill(byte));
    const file = Buffer.from(dataUrlOf({ width: data.length / 4, height: 1, data }).split(',')[1], 'base64');
    const row = inflateSync(file.subarray(41, -16)).subarray(1);
    for (let at = 4; at < row.length; at++) row[at] += row[at - 4];
    expect(row.equals(Buffer.from(data))).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 50 });
});

test('a web controller keeps what was loaded, and refuses what a frame must not or cannot do', async () => {
  const members = `${ATTEMPT}
    web = new webview.WebviewController()
    aboutToAppear() { this.attempt(() => this.web.getUrl()) }
    attached() {
      const web = this.web
      for (const url of [' javascript:alert(1)', 'java\\nscript:alert(1)', 'file:///a', $rawfile('gone.html')]) {
        this.attempt(() => web.loadUrl(url))
      }
      this.attempt(() => web.loadUrl('/a', [{ headerKey: 'a', headerValue: 'b' }]))
      this.attempt(() => web.registerJavaScriptProxy({}, 'a', []))
      this.attempt(() => webview.WebviewController.setRenderProcessMode(0))
      this.attempt(() => web.loadData('***', 'text/html', 'base64'))
      this.attempt(() => web.loadData('a', 'text/html', 'UTF-8', null))
      web.runJavaScript('1', (error) => log(error.code))
      web.loadUrl('a.invalid'); web.loadUrl('b.invalid:8080/'); web.backward(); web.loadUrl('/c'); web.loadUrl('/c')
      web.backward(); web.backward()
      log(web.getUrl(), web.accessBackward(), web.accessForward(), web.accessStep(2))
    }`;
  const content = "Web({ src: '/never', controller: this.web }).onControllerAttached(() => this.attached())";
  const window = await open(`import webview from '@ohos.web.webview'\n${pageV1(members, content)}`);
  expect(window.takeLog()).toEqual([
    '17100001 This controller is',
    ...Array(3).fill('17100002 A Web does'),
    '17100003 There is no',
    '801 loadUrl with headers',
    '801 registerJavaScriptProxy is not',
    '801 setRenderProcessMode is not',
    '401 The data of',
    '401 The baseUrl of',
    'https://a.invalid false true false',
    '801',
  ]);
});

test.each([
  ['media.ohos_ic_public_arrow_right', 'caret-right'],
  ['symbol.arrow_right', 'arrow-right'],
  ['media.ohos_ic_public_cancel_filled', 'x-circle-fill'],
  ['media.ohos_ic_public_voice_off', 'microphone-slash'],
  ['symbol.chevron_left_circle', 'caret-circle-left'],
  ['symbol.checkmark_shield_fill', 'shield-check-fill'],
  ['symbol.envelope_badge_dot', 'envelope-simple'],
  ['symbol.alarm_fill_1', 'alarm-fill'],
  ['symbol.heart_slash', undefined],
  ['symbol.square_and_cut', undefined],
  ['symbol.constructor', undefined],
])('sys.%s is drawn as %s', (name, icon) => {
  expect(iconFor(`sys.${name}`)?.name).toBe(icon && `${icon}.svg`);
});

test('each icon of the table exists', () => {
  const plain = wantedIcons().filter((name) => !/-(slash|circle|square|plus|minus|x|check|warning)\b/.test(name));
  const svgs = plain.map((name) => iconFor(`sys.symbol.${name.replaceAll('-', '_')}`)?.svg);
  expect(plain.filter((_, index) => !svgs[index]?.includes('<path'))).toEqual([]);
});

test('an icon that has no stand-in is warned about with its place', async () => {
  const code = "// sys.symbol.gone\nexport const icons = [$r('sys.symbol.star'), $r('sys.symbol.egretta')]";
  const { warnings } = await compile('/app/Icons.ets', code, { vocabulary, resolve: async () => undefined });
  expect(warnings.map(({ message }) => message)).toEqual([expect.stringMatching(/Icons.ets:2:49.*sys.symbol.egretta/)]);
});
