/** Once a struct has an @Env, every page in the process waits for its window's size. So this file stands alone. */

import { expect, test, vi } from 'vitest';
import { button } from './support/button.ts';
import { open, pageV1, pageV2 } from './support/open.ts';

test('a page with @Env waits for the size of its window, and then follows it', async () => {
  const sized = `import { UIUtils } from '@kit.ArkUI'
    @Component struct Old { @Env(SystemProperties.BREAK_POINT) points: Object; @Env(WritableEnvKey.FONT_SCALE) @Watch('hear') scale: number
      hear() { log('scale', this.scale) }
      build() { Text(this.points.widthBreakpoint + ' ' + this.points.heightBreakpoint + ' ' + this.scale) } }
    ${pageV2(
      `@Env(SystemProperties.WINDOW_SIZE) size: Object; @Env(SystemProperties.BREAK_POINT) points: Object; @Env(SystemProperties.WINDOW_AVOID_AREA) avoid: Object
       @Monitor('size.width') wider(monitor: IMonitor) { log('width', monitor.value().now) }
       stepped(monitor: IMonitor) { log('step', monitor.value().now === WidthBreakpoint.WIDTH_MD) }
       aboutToAppear() { log(this.size.width, this.avoid.statusBar.topRect.height); UIUtils.addMonitor(this.points, 'widthBreakpoint', this.stepped) }`,
      "Text(this.size.width + 'x' + this.size.height); Old()",
    )}`;
  const index = pageV1('', button('go', "this.getUIContext().getRouter().pushUrl({ url: 'pages/Sized' })"));
  const window = await open(index, { files: { 'pages/Sized.ets': sized } });
  const { content } = window.ability.window;
  const resize = (...size) => {
    const { id } = [...window.nodes.values()].find(({ type }) => type === 'WindowGauge');
    content.receive(['event', id, 'onResize', size]);
    return window.settle();
  };
  await window.click('go');
  expect(window.texts()).toEqual([]);
  await resize(320, 640);
  expect([window.takeLog(), window.texts()]).toEqual([['320 0'], ['320x640', '1 2 1']]);
  await resize(599, 599);
  await resize(600, 479);
  expect(window.takeLog()).toEqual(['width 599', 'width 600', 'step true']);
  for (const fontSizeScale of [1, 2]) {
    vi.spyOn(window.ability, 'config', 'get').mockReturnValue({ ...window.ability.config, fontSizeScale });
    content.configurationChanged();
    await window.frame();
  }
  expect([window.takeLog(), window.texts()]).toEqual([['scale 2'], ['600x479', '2 0 2']]);
});
