import { expect, test, vi } from 'vitest';
import { open, pageV1, pageV2 } from './support/open.ts';

const IMPORTS = "import { AttributeUpdater, CommonModifier, TextModifier, UIUtils } from '@kit.ArkUI'";
const HOLDERS = [
  ['@State', pageV1, (value: string) => `@State modifier: Object = ${value}`],
  ['makeObserved', pageV2, (value: string) => `modifier = UIUtils.makeObserved(${value})`],
] as const;

test.each(HOLDERS)('a modifier in %s follows its fields, in its place in the chain', async (_, page, field) => {
  const window = await open(`${IMPORTS}
    class Wide implements AttributeModifier<TextAttribute> {
      size = 1
      applyNormalAttribute(instance) { instance.width(this.size).height(this.size).onClick(() => this.size++) }
      applyPressedAttribute(instance) { instance.opacity(0.5) }
    }
    ${page(
      field('new Wide()'),
      "Text('a').width(9).stateStyles({ focused: { .opacity(1) } }).attributeModifier(this.modifier).height(9)",
    )}`);
  await window.click('a');
  expect(window.find('a').attributes).toEqual({
    args: ['a'],
    width: [2],
    height: [9],
    onClick: [],
    stateStyles: [{ focused: { opacity: [1] }, pressed: { opacity: [0.5] } }],
  });
});

test('gestures and animations come out of a modifier as they do out of a chain', async () => {
  const chain = '.width(1).animation({ duration: 5 }).gesture(TapGesture()).gesture(LongPressGesture())';
  const window = await open(
    pageV1('', `Text('a')${chain}\nText('b').attributeModifier({ applyNormalAttribute: (text) => text${chain} })`),
  );
  expect(window.find('a').attributes.gesture).toHaveLength(2);
  expect(window.find('b').attributes).toEqual({ ...window.find('a').attributes, args: ['b'] });
});

test('an attribute that is not supported is reported once', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const text = "Text('a').attributeModifier({ applyNormalAttribute: (instance) => instance.glitter(1) })\n";
  await open(pageV1('', text + text));
  expect(warn.mock.calls).toEqual([['arkstage: The attribute glitter of Text is not supported, so it is skipped.']]);
});

test.each(HOLDERS)("a kit's modifier in %s repeats the calls that it has had", async (_, page, field) => {
  const window = await open(`${IMPORTS}
    class Mine extends TextModifier {
      applyNormalAttribute(instance) { this.opacity(1); super.applyNormalAttribute(instance) }
      grow() { this.fontSize(50) }
    }
    @Component struct Part { build() { Text('b') } }
    ${page(
      field('new Mine().width(100)'),
      `Text('a').attributeModifier(this.modifier).onClick(() => this.modifier.grow())
      Part().attributeModifier(new CommonModifier().margin(3))`,
    )}`);
  await window.click('a');
  expect(window.find('a').attributes).toMatchObject({ width: [100], fontSize: [50], opacity: [1] });
  expect(window.find('Wrapper').attributes.margin).toEqual([3]);
  window.takePatches();
  await window.frame();
  expect(window.takePatches()).toEqual([]);
});

test('an updater is initialised once, and keeps what is set on it directly', async () => {
  const window = await open(`${IMPORTS}
    class Mine extends AttributeUpdater<TextAttribute> {
      isTall = false
      initializeModifier(instance) { log('initialised'); instance.width(1) }
      applyNormalAttribute(instance) { instance.height(this.isTall ? 9 : 2) }
    }
    ${pageV1(
      '@State modifier: Object = new Mine()',
      `Text('a').attributeModifier(this.modifier)
      Button('direct').onClick(() => this.modifier.updateConstructorParams('b').width(5))
      Button('field').onClick(() => this.modifier.isTall = true)`,
    )}`);
  expect(window.find('a').attributes).toEqual({ args: ['a'], width: [1] });
  await window.click('direct', 'field');
  expect(window.find('b').attributes).toEqual({ args: ['b'], width: [5], height: [9] });
  expect(window.takeLog()).toEqual(['initialised']);
});

test("a direct change wins over a component's chain, until the chain's value changes", async () => {
  const window = await open(
    `${IMPORTS}\n${pageV1(
      'updater = new AttributeUpdater(); @State size: number = 1',
      `Text('n' + this.size).attributeModifier(this.updater).width(this.size).height(1).onClick(() => log('chain'))
      Button('direct').onClick(() => this.updater.updateConstructorParams('set').width(7).height(7).onClick(() => log('direct')))
      Button('state').onClick(() => this.size++)`,
    )}`,
  );
  await window.click('direct');
  expect(window.find('set').attributes).toMatchObject({ width: [7], height: [7] });
  await window.click('state', 'n2');
  expect(window.find('n2').attributes).toMatchObject({ width: [2], height: [7] });
  expect(window.takeLog()).toEqual(['direct']);
});

test('an updater hears that another component has it, and changes only that one', async () => {
  const window = await open(`${IMPORTS}
    class Mine extends AttributeUpdater<TextAttribute> {
      applyNormalAttribute() { this.attribute.opacity(1) }
      onComponentChanged(instance) { log('changed'); instance.width(2) }
    }
    ${pageV1(
      'updater = new Mine(); @State hasSecond: boolean = false',
      `Text('a').attributeModifier(this.updater).onClick(() => this.hasSecond = true)
      if (this.hasSecond) { Text('b').attributeModifier(this.updater).onClick(() => this.updater.attribute.height(3)) }`,
    )}`);
  await window.click('a', 'b');
  expect(window.find('b').attributes).toMatchObject({ width: [2], height: [3] });
  expect([window.find('a').attributes.height, window.takeLog()]).toEqual([undefined, ['changed']]);
});
