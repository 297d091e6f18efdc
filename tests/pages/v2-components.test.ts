import { expect, test } from 'vitest';
import { open, pageV1, pageV2 } from './support/open.ts';

const button = (label: string, code: string) => `Button('${label}').onClick(() => { ${code} })\n`;
const struct = (name: string, members: string, content: string) =>
  `@ComponentV2 struct ${name} { ${members}\n build() { Column() { ${content} } } }\n`;

test("@Local sees assignments, collections and traced fields, but not an object's plain ones", async () => {
  const window = await open(`@ObservedV2 class Model { @Trace traced: number = 0; plain: number = 0 }
    ${pageV2(
      '@Local box: Box = { n: 0 }; @Local model: Model = new Model(); @Local grid: number[][] = [[0]]; @Local tags: Set<number> = new Set()',
      `Text(\`\${this.box.n}\`) \n Text(\`\${this.model.plain}\`) \n Text(\`\${this.model.traced}\`) \n Text(\`\${this.grid[0][0]}\`) \n Text(\`\${this.tags.size}\`)
       ${button('inside', 'this.box.n++; this.model.plain++; this.model.traced++; this.grid[0][0]++; this.tags.add(1)')}
       ${button('assign', 'this.box = { n: 5 }')}`,
    )}`);
  await window.click('inside');
  expect(window.texts()).toEqual(['0', '0', '1', '1', '1']);
  await window.click('assign');
  expect(window.texts()[0]).toBe('5');
});

test('@Param follows any expression and shares objects; undefined overrides its default; @Once keeps the first', async () => {
  const window = await open(
    struct(
      'Child',
      '@Param n: number = 0; early = this.n; @Param maybe?: number = 1; @Param absent: number = 2; @Param @Once first: number = 0; @Require @Param list: number[]',
      `Text(\`\${this.n} \${this.early} \${this.maybe} \${this.absent} \${this.first}\`) \n ${button('child', 'this.first += 100; this.list.push(1)')}`,
    ) +
      pageV2(
        '@Local n: number = 1; @Local list: number[] = []',
        `Child({ n: this.n * 10, maybe: undefined, first: this.n, list: this.list }) \n Text(\`\${this.list.length}\`) \n ${button('parent', 'this.n++')}`,
      ),
  );
  await window.click('child', 'parent');
  expect(window.texts()).toEqual(['20 10 undefined 2 101', '1']);
});

test("an @Event is the parent's, the default or empty, and the @Param that it changes arrives later", async () => {
  const window = await open(
    struct(
      'Child',
      "@Param n: number = 0; @Event add: () => void = () => log('unused'); @Event own: () => void = () => log('default'); @Event none: () => void",
      `Text(\`\${this.n}\`) \n ${button('go', 'this.add(); this.own(); this.none(); log(this.n)')}`,
    ) + pageV2('@Local n: number = 0', 'Child({ n: this.n, add: () => { this.n++ } })'),
  );
  await window.click('go');
  expect([window.takeLog(), window.texts()]).toEqual([['default', '0'], ['1']]);
});

test('a @Consumer is two-way with the nearest @Provider of its one key, or else its own', async () => {
  const window = await open(
    struct(
      'Leaf',
      "@Consumer('total') n: number = -1; @Consumer() count: number = -2; @Consumer() greet: () => string = () => ''",
      `Text(\`\${this.n} \${this.count} \${this.greet()}\`).onClick(() => { this.n++; this.count-- })`,
    ) +
      struct('Shadow', '@Provider() total: number = 100', 'Leaf()') +
      pageV2(
        "@Provider('total') count: number = 1; @Provider() greet: () => string = () => 'hi'",
        'Leaf() \n Shadow() \n Text(`${this.count}`)',
      ),
  );
  await window.click('1 -2 hi');
  expect(window.texts()).toEqual(['2 -3 hi', '100 -2 hi', '2']);
});

test("a component's monitors start when it is created, and hear its parameters", async () => {
  const window = await open(
    struct(
      'Child',
      `@Param n: number = 0; @Local own: number = 0; aboutToAppear() { this.own = 1; log('appeared') }
       @SyncMonitor('own') now() { log('sync') }
       @Monitor('n', 'own') later(monitor: IMonitor) { log(monitor.dirty, monitor.value()?.before, monitor.value()?.now) }`,
      '',
    ) + pageV2('@Local n: number = 5', `Child({ n: this.n }) \n ${button('add', 'this.n++')}`),
  );
  await window.click('add');
  expect(window.takeLog()).toEqual(['sync', 'appeared', 'own 0 1', 'n 5 6']);
});

test('a @Computed value reruns its readers only when it differs', async () => {
  const window = await open(`function seen(text: string) { log(text); return text }
    ${pageV2('@Local n: number = 0; @Computed get size() { return this.n > 1 ? "big" : "small" }', `Text(seen(this.size)) \n ${button('add', 'this.n++')}`)}`);
  await window.click('add', 'add', 'add');
  expect(window.takeLog()).toEqual(['small', 'big']);
});

test('V1 state passed to a V2 child is followed inside only with enableV2Compatibility', async () => {
  const window = await open(`import { UIUtils } from '@kit.ArkUI'
    ${struct('Child', '@Require @Param box: Box', 'Text(`${this.box.n} ${this.box.inner.n}`)')}
    const newBox = (): Box => ({ n: 0, inner: UIUtils.makeV1Observed({ n: 0 }) })
    ${pageV1(
      '@State bare: Box = newBox(); @State joined: Box = newBox()',
      `Child({ box: this.bare }) \n Child({ box: UIUtils.enableV2Compatibility(this.joined) })
       ${button('top', 'this.bare.n++; this.joined.n++')} ${button('inner', 'this.bare.inner.n++; this.joined.inner.n++')}`,
    )}`);
  await window.click('top');
  expect(window.texts()).toEqual(['0 0', '1 0']);
  await window.click('inner');
  expect(window.texts()).toEqual(['0 0', '1 1']);
});

test('animateTo changes at once and finishes on time', async () => {
  const window = await open(`@ReusableV2 ${struct('Cell', '@Param n: number = 0', 'Text(`${this.n}`)')}
    ${pageV2(
      '@Local n: number = 0',
      `if (this.n) { Cell({ n: this.n }).reuse({ reuseId: () => 'a' }) }
       ${button('go', "this.getUIContext().animateTo({ duration: 300, curve: Curve.EaseIn, onFinish: () => log('finished') }, () => { this.n++ })")}`,
    )}`);
  await window.click('go');
  expect([window.texts(), window.takeLog()]).toEqual([['1'], []]);
  window.clock.advance(300);
  expect(window.takeLog()).toEqual(['finished']);
});

test("the monitor of an object in a field hears of aboutToAppear's write, but not of the constructor's", async () => {
  const window = await open(`@ObservedV2 class Gauge {
      @Trace n: number = 0
      constructor() { this.n = 1 }
      @Monitor('n') changed(monitor: IMonitor) { log(monitor.value().before, monitor.value().now) }
    }
    ${pageV2('@Local gauge: Gauge = new Gauge(); aboutToAppear() { this.gauge.n = 2 }', '')}`);
  expect(window.takeLog()).toEqual(['1 2']);
});

test('clicks that have queued up each see the @Param that the one before has changed', async () => {
  const window = await open(
    struct('Step', '@Param v: number = 0; @Event $v: (v: number) => void', button('add', 'this.$v(this.v + 1)')) +
      pageV2('@Local n: number = 0', 'Step({ v: this.n!! }) \n Text(`${this.n}`)'),
  );
  for (let i = 0; i < 5; i++) window.send('add', 'onClick', {});
  await window.frame();
  expect(window.texts()).toEqual(['5']);
});
