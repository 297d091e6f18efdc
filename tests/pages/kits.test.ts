import { expect, test } from 'vitest';
import { open, pageV1 } from './support/open.ts';

const running = (imports: string, code: string) =>
  open(
    `${imports}\n${pageV1(`@State n: number = 0; @State box: object = {}; aboutToAppear() { ${code} }`, 'Text(`${this.n}`)')}`,
  );

test('emitter calls its listeners later, once or until they are taken off', async () => {
  const window = await running(
    "import { emitter } from '@kit.BasicServicesKit'",
    `const [dropped, once] = [() => log('dropped'), (event) => log('once', event.data)]
    emitter.on({ eventId: 1 }, (event) => log('on', event.data))
    emitter.once({ eventId: 1 }, once)
    emitter.once({ eventId: 1 }, dropped)
    emitter.off(1, dropped)
    emitter.emit({ eventId: 1 }, { data: 'a' })
    emitter.emit({ eventId: 1 }, { data: 'b' })
    log('emitted')`,
  );
  expect(window.takeLog()).toEqual(['emitted', 'on a', 'once a', 'on b']);
});

test('emitter takes a listener off one event, though it waits once for another too', async () => {
  const window = await running(
    "import { emitter } from '@kit.BasicServicesKit'",
    `const listener = (event) => log(event.data)
    emitter.once('first', listener)
    emitter.once('second', listener)
    emitter.off('first', listener)
    emitter.emit('first', { data: 'first' })
    emitter.emit('second', { data: 'second' })`,
  );
  expect(window.takeLog()).toEqual(['second']);
});

test('util makes UUIDs, and hashes that see through proxies', async () => {
  const window = await running(
    "import { util } from '@kit.ArkTS'\nimport { UIUtils } from '@kit.ArkUI'",
    `log(util.generateRandomUUID())
    log([UIUtils.getTarget(this.box), {}].map((each) => util.getHash(each) === util.getHash(this.box)))`,
  );
  const uuid = /^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/;
  expect(window.takeLog()).toEqual([expect.stringMatching(uuid), 'true,false']);
});

test('hiTraceMeter leaves a measure for the performance panel', async () => {
  await running(
    "import hiTraceMeter from '@ohos.hiTraceMeter'",
    "hiTraceMeter.startTrace('brew', 1); hiTraceMeter.finishTrace('brew', 2); hiTraceMeter.finishTrace('brew', 1)",
  );
  expect(performance.getEntriesByName('brew')).toHaveLength(1);
});

test('animateTo shows its change at once and finishes after the duration', async () => {
  const window = await running(
    "import { promptAction } from '@kit.ArkUI'",
    `const onFinish = () => promptAction.showToast({ message: 'done' })
    this.getUIContext().animateTo({ duration: 500, onFinish }, () => this.n++)`,
  );
  expect([window.texts(), window.toasts]).toEqual([['1'], []]);
  window.clock.advance(500);
  await window.frame();
  expect(window.toasts).toEqual(['done']);
});

test('util.TextDecoder drops a byte-order mark when it is told to ignore one', async () => {
  const window = await running(
    "import { util } from '@kit.ArkTS'",
    `const bytes = new Uint8Array([0xef, 0xbb, 0xbf, 0xe8, 0x8c, 0xb6])
    this.getUIContext().runScopedTask(() => log(util.TextDecoder.create('utf-8', { ignoreBOM: true }).decodeToString(bytes)))`,
  );
  expect(window.takeLog()).toEqual(['茶']);
});

test('WaterFlowSections keeps its sections, also in a V1 variable', async () => {
  const members = `@State sections: WaterFlowSections = new WaterFlowSections()
    aboutToAppear() {
      this.sections.splice(0, 0, [{ itemsCount: 1 }, { itemsCount: 2 }])
      this.sections.push({ itemsCount: 3 })
      this.sections.update(0, { itemsCount: 4 })
      log(this.sections.values().map((each) => each.itemsCount))
    }`;
  const window = await open(pageV1(members, 'WaterFlow({ sections: this.sections })'));
  expect(window.takeLog()).toEqual(['4,2,3']);
});

test('an ability that gets its window late, as after a call, has lost nothing that it drew before', async () => {
  const window = await open(
    pageV1('', "Button('say').onClick(() => this.getUIContext().getPromptAction().showToast({ message: 'hi' }))"),
    { isLate: true },
  );
  await window.click('say');
  expect([window.toasts, window.state.title]).toEqual([['hi'], 'Main']);
});
