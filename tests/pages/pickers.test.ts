import { expect, test } from 'vitest';
import { open, pageV1 } from './support/open.ts';

test('a Navigator hands its parameters on as they are, and a double click opens one page', async () => {
  const window = await open(
    pageV1(
      '',
      "Navigator({ target: 'pages/Next' }) { Text('Go') }.params({ deep: [[[[[[[7]]]]]]], title: $r('app.string.x') })",
    ),
    {
      files: {
        'pages/Next.ets': pageV1(
          `@State leaves: boolean = false
           aboutToAppear() {
             const router = this.getUIContext().getRouter()
             log(router.getLength(), router.getParams().deep, router.getParams().title.params)
           }`,
          `Navigator().type(NavigationType.Back).active(this.leaves)
           Text('Leave').onClick(() => { this.leaves = true })`,
        ),
      },
    },
  );
  window.send('Navigator', 'follow');
  window.send('Navigator', 'follow');
  await window.settle();
  expect(window.takeLog()).toEqual(['2 7 app.string.x']);
  await window.click('Leave');
  expect(window.texts()).toEqual(['Go']);
});

test('a Navigator to a page that does not exist says so, as does a cascade that contains itself', async () => {
  const window = await open(
    pageV1(
      "loop: object[] = []\n aboutToAppear() { this.loop.push({ text: 'a', children: this.loop }) }",
      "Navigator({ target: 'pages/Gone' }); TextPicker({ range: this.loop })",
    ),
  );
  window.send('Navigator', 'follow');
  await window.settle();
  expect(window.takeFailures()).toEqual([
    expect.stringContaining('among its own children'),
    expect.stringContaining('There is no page "pages/Gone"'),
  ]);
});

test('a ColorMetrics is a colour, also from state, and its channels can be read', async () => {
  const window = await open(
    `import { ColorMetrics } from '@kit.ArkUI'
     @Component struct Swatch { @Prop tint: ColorMetrics; build() { Text('a').border({ color: this.tint }) } }
     ${pageV1(
       `@State tint: ColorMetrics = ColorMetrics.rgba(255, 0, 300, 0.2)
        aboutToAppear() {
          for (const each of ['#0f8', '#00102030', 0x102030, 'rgba(1, 2, 3, 0.2)', Color.Red, $r('sys.color.brand')]) {
            log(ColorMetrics.resourceColor(each).color)
          }
          try { ColorMetrics.resourceColor('mauve') } catch (error) { log(error.code) }
        }`,
       `Swatch({ tint: this.tint })
        Text('Blend').onClick(() => { this.tint = ColorMetrics.numeric(0xffffff).blendColor(this.tint) })`,
     )}`,
  );
  expect(window.takeLog()).toEqual([
    ...['rgba(0, 255, 136, 1)', 'rgba(16, 32, 48, 0)', 'rgba(16, 32, 48, 1)', 'rgba(1, 2, 3, 0.2)'],
    ...['rgba(255, 0, 0, 1)', 'rgba(10, 89, 247, 1)', '401'],
  ]);
  expect(window.find('a').attributes.border).toEqual([{ color: '#33ff00ff' }]);
  await window.click('Blend');
  expect(window.find('a').attributes.border).toEqual([{ color: '#ffffccff' }]);
});
