import { describe, expect, test, vi } from 'vitest';
import { open, pageV1, pageV2 } from './support/open.ts';

const IMPORTS = `import { BuilderNode, ComponentContent, FrameNode, NodeContent, NodeController, ReactiveComponentContent, typeNode } from '@kit.ArkUI'`;
const COUNTER = `@Component struct Counter {
  @Prop label: string = ''
  @State count: number = 0
  aboutToDisappear() { log('gone') }
  aboutToRecycle() { log('recycled') }
  aboutToReuse(given) { log('reused', given.label) }
  build() { Text(this.label + this.count).onClick(() => this.count++) }
}
@Builder function counter(given) { Column() { Counter({ label: given.label }) } }`;
const HOLDER = `class Holder extends NodeController {
  node
  isEmpty = false
  makeNode(context) {
    if (!this.node) {
      this.node = new BuilderNode(context)
      this.node.build(wrapBuilder(counter), { label: 'a' })
    }
    return this.isEmpty ? null : this.node.getFrameNode()
  }
}`;
const buttons = (actions: Record<string, string>) =>
  Object.entries(actions)
    .map(([label, code]) => `Button('${label}').onClick(() => { ${code} })`)
    .join('\n');

test('a BuilderNode keeps its state through an update and a move, until it is disposed of', async () => {
  const window = await open(
    `${IMPORTS}\n${COUNTER}\n${HOLDER}\n${pageV1(
      'holder = new Holder(); @State isLeft: boolean = true',
      `if (this.isLeft) { NodeContainer(this.holder) }
      Text('|')
      if (!this.isLeft) { NodeContainer(this.holder) }
      ${buttons({
        update: "this.holder.node.update({ label: 'b' })",
        move: 'this.isLeft = !this.isLeft',
        toggle: 'this.holder.isEmpty = !this.holder.isEmpty; this.holder.rebuild()',
        reuse: "this.holder.node.recycle(); this.holder.node.reuse({ label: 'c' })",
        dispose: 'this.holder.node.dispose(); log(this.holder.node.getFrameNode() === null)',
      })}`,
    )}`,
  );
  await window.click('a0', 'update');
  expect(window.texts()).toEqual(['b1', '|']);
  await window.click('move');
  expect(window.texts()).toEqual(['|', 'b1']);
  await window.click('move', 'toggle');
  expect(window.texts()).toEqual(['|']);
  await window.click('toggle');
  expect([window.texts(), window.takeLog()]).toEqual([['b1', '|'], []]);
  await window.click('reuse', 'dispose');
  expect([window.texts(), window.takeLog()]).toEqual([['|'], ['recycled', 'reused c', 'gone', 'true']]);
});

test("a controller hears of its container's life, beside the container's own handlers", async () => {
  const told = ['onWillBind', 'onBind', 'makeNode', 'onAttach', 'aboutToAppear'];
  const toldLast = ['aboutToDisappear', 'onDetach', 'onWillUnbind', 'onUnbind'];
  const methods = [...told, ...toldLast].map((name) => `${name}() { log('${name}') }`).join('\n');
  const window = await open(
    `${IMPORTS}\nclass Told extends NodeController { ${methods}\n aboutToResize(size) { log(size.width) } }\n${pageV1(
      'told = new Told(); @State isShown: boolean = true',
      `if (this.isShown) { NodeContainer(this.told).onAppear(() => log('own')) }\n${buttons({ hide: 'this.isShown = false' })}`,
    )}`,
  );
  window.send('NodeContainer', 'onSizeChange', {}, { width: 5, height: 6 });
  await window.click('hide');
  expect(window.takeLog()).toEqual([...told, 'own', '5', ...toldLast]);
});

test('FrameNodes make a tree, which refuses a second parent, a cycle and a change to what a builder made', async () => {
  const window = await open(
    `${IMPORTS}\n${COUNTER}\n${pageV1(
      `content = new NodeContent()
      root = new FrameNode(this.getUIContext())
      parts = ['a', 'b', 'c'].map((label) => new ComponentContent(this.getUIContext(), wrapBuilder(counter), { label }))
      at(index) { return this.parts[index].getFrameNode() }
      attempt(change) { try { change() } catch (error) { log(error.code) } }`,
      `ContentSlot(this.content)
      ${buttons({
        fill: `this.content.addFrameNode(this.root); this.root.commonAttribute.width(7)
          this.root.addComponentContent(this.parts[0]); this.root.appendChild(this.at(1))
          this.root.insertChildAfter(this.at(2), this.at(0))`,
        misuse: `const inner = new FrameNode(this.getUIContext()), outer = new FrameNode(this.getUIContext())
          outer.appendChild(inner)
          this.attempt(() => outer.appendChild(this.at(0))); this.attempt(() => inner.appendChild(outer))
          this.attempt(() => this.at(0).appendChild(outer)); this.attempt(() => new FrameNode({}))`,
        thin: 'this.parts[0].dispose(); this.root.removeChild(this.at(1)); log(this.root.getChildrenCount())',
        empty: 'this.content.removeFrameNode(this.root)',
      })}`,
    )}`,
  );
  await window.click('fill', 'misuse');
  expect(window.texts()).toEqual(['a0', 'c0', 'b0']);
  expect(window.find('FrameNode').attributes.width).toEqual([7]);
  expect(window.takeLog()).toEqual(['100021', '100021', '100021', '401']);
  await window.click('thin');
  expect([window.texts(), window.takeLog()]).toEqual([['c0'], ['gone', '1']]);
  await window.click('empty');
  expect(window.texts()).toEqual([]);
});

describe.each([
  ['V1', pageV1, '@Provide', "@Component struct Inner { @Consume @Watch('told') word: string = 'own'\n told()"],
  [
    'V2',
    pageV2,
    '@Provider()',
    "@ComponentV2 struct Inner { @Consumer() word: string = 'own'\n @Monitor('word') told()",
  ],
])('a %s consumer in a BuilderNode', (_, page, provide, consumer) => {
  const source = (crosses: boolean) => `${IMPORTS}
    ${consumer} { log(this.word) }
      build() { Text('in ' + this.word).onClick(() => this.word += '!') } }
    @Builder function inner() { Inner() }
    ${page(
      `${provide} word: string = 'host'; content = new NodeContent(); node = new BuilderNode(this.getUIContext())
      aboutToAppear() { this.node.build(wrapBuilder(inner), undefined, { enableProvideConsumeCrossing: ${crosses} }) }`,
      `Text('out ' + this.word).onClick(() => this.word += '?')
      ContentSlot(this.content)
      ${buttons({
        add: 'this.content.addFrameNode(this.node.getFrameNode())',
        remove: 'this.content.removeFrameNode(this.node.getFrameNode())',
      })}`,
    )}`;

  test('has its default', async () => {
    const window = await open(source(false));
    await window.click('add', 'in own');
    expect(window.texts()).toEqual(['out host', 'in own!']);
  });

  test('with crossing, is bound to the provider for as long as it is under it', async () => {
    const window = await open(source(true));
    await window.click('add', 'in host', 'out host!');
    expect(window.texts()).toEqual(['out host!?', 'in host!?']);
    await window.click('remove', 'out host!?');
    expect([window.texts(), window.takeLog()]).toEqual([['out host!??'], ['host', 'host!', 'host!?', 'own']]);
  });
});

test.each([
  [false, ['1']],
  [true, []],
])('with inheritFreezeOptions(%s), a watcher in a concealed BuilderNode gets %j', async (inherits, log) => {
  const window = await open(`${IMPORTS}
    @Component struct Inner { @StorageLink('n') @Watch('told') n: number = 0; told() { log(this.n) } build() { Text('') } }
    @Builder function inner() { Inner() }
    @Component({ freezeWhenInactive: true }) struct Host {
      content = new NodeContent()
      aboutToAppear() {
        const node = new BuilderNode(this.getUIContext())
        node.inheritFreezeOptions(${inherits})
        node.build(wrapBuilder(inner))
        this.content.addFrameNode(node.getFrameNode())
      }
      build() { Column() { ContentSlot(this.content) } }
    }
    ${pageV1('', `Tabs() { TabContent() { Host() } }\n${buttons({ set: "AppStorage.set('n', 1)" })}`)}`);
  window.send('TabContent', 'concealed', true);
  await window.click('set');
  expect(window.takeLog()).toEqual(log);
});

test("reuse gives its values to the props of a node's components, and through them to their children", async () => {
  const window = await open(`${IMPORTS}\n${COUNTER}
    @Component struct Outer { @Prop label: string = ''; build() { Counter({ label: this.label }) } }
    @Builder function outer(given) { Outer({ label: given.label }) }
    ${pageV1(
      `content = new NodeContent(); part = new ComponentContent(this.getUIContext(), wrapBuilder(outer), { label: 'a' })
      aboutToAppear() { this.content.addFrameNode(this.part.getFrameNode()) }`,
      `ContentSlot(this.content)\n${buttons({ reuse: "this.part.reuse({ label: 'b' })" })}`,
    )}`);
  await window.click('reuse');
  expect([window.texts(), window.takeLog()]).toEqual([['b0'], ['reused b']]);
});

test('typeNode makes built-in components, which hold other nodes', async () => {
  const window = await open(`${IMPORTS}
    @Builder function sum(a, b) { Text('sum ' + (a.value + b)) }
    ${pageV1(
      `content = new NodeContent(); first = { value: 1 }
      row = typeNode.createNode(this.getUIContext(), 'Row')
      text = typeNode.createNode(this.getUIContext(), 'Text')
      part = new ReactiveComponentContent(this.getUIContext(), wrapBuilder(sum), {}, this.first, 2)
      aboutToAppear() {
        this.row.initialize({ space: 4 }); this.text.initialize('a').fontSize(9)
        this.row.appendChild(this.text); this.row.addComponentContent(this.part); this.content.addFrameNode(this.row)
      }`,
      `ContentSlot(this.content)
      ${buttons({
        change: `this.text.initialize('b'); typeNode.getAttribute(this.text, 'Text').width(5)
          this.first.value = 5; this.part.flushState(); log(this.text.getNodeType(), this.text.isAttached())`,
        end: 'this.row.disposeTree(); log(this.text.getUniqueId(), this.part.isDisposed())',
      })}`,
    )}`);
  expect([window.texts(), window.find('Row').attributes.args]).toEqual([['a', 'sum 3'], [{ space: 4 }]]);
  await window.click('change');
  expect(window.texts()).toEqual(['b', 'sum 7']);
  expect(window.find('b').attributes).toEqual({ args: ['b'], fontSize: [9], width: [5] });
  await window.click('end');
  expect([window.texts(), window.takeLog()]).toEqual([[], ['Text true', '-1 true']]);
});

test('what a node cannot do is reported by name', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const window = await open(`${IMPORTS}\n${COUNTER}
    class Painted extends FrameNode { layout = 'its own'; onDraw() {} }
    ${pageV1(
      `attempt(use) { try { use() } catch (error) { log(error.code, error.message.split(' is not')[0]) } }
      aboutToAppear() {
        const context = this.getUIContext(), painted = new Painted(context), built = new BuilderNode(context)
        built.build(wrapBuilder(counter), { label: 'a' })
        built.getFrameNode().commonAttribute.width(1).height(1)
        log(painted.layout)
        this.attempt(() => painted.getRenderNode()); this.attempt(() => built.postTouchEvent({}))
        this.attempt(() => typeNode.createNode(context, 'XComponent'))
      }`,
      '',
    )}`);
  expect(window.takeLog()).toEqual([
    'its own',
    '801 getRenderNode',
    '801 postTouchEvent',
    '801 A node of the type XComponent',
  ]);
  expect(warn.mock.calls.flat()).toEqual([
    expect.stringContaining('onDraw'),
    expect.stringContaining('commonAttribute'),
  ]);
});

test.each([
  ["'host'", '0', 1],
  ['new Cat()', 'new Dog()', 1],
  ['new Cat()', 'new Animal()', 0],
  ['new Cat()', 'null', 0],
])('a @Provide of %s and a @Consume of %s across a node give %i errors', async (provided, own, count) => {
  const window = await open(`${IMPORTS}
    class Animal {}; class Cat extends Animal {}; class Dog extends Animal {}
    @Component struct Inner { @Consume pet: Object = ${own}; build() { Text('') } }
    @Builder function inner() { Inner() }
    ${pageV1(
      `@Provide pet: Object = ${provided}; content = new NodeContent()
      part = new ComponentContent(this.getUIContext(), wrapBuilder(inner), {}, { enableProvideConsumeCrossing: true })
      aboutToAppear() { this.content.addFrameNode(this.part.getFrameNode()) }`,
      'ContentSlot(this.content)',
    )}`);
  expect(window.failures.splice(0)).toEqual(Array(count).fill(expect.stringContaining('differ in type')));
});
