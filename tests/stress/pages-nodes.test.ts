/** Modifiers and BuilderNode in a built site, which ships only what it can tell is used. */

import { expect } from 'vitest';
import { test } from '../browser/support/browser.ts';
import { page } from '../support/projects.ts';
import { siteWith } from './support/pages.ts';

const open = siteWith({
  Modifiers: page(
    `Text('plain').attributeModifier(new Look())
    Text('recorded').attributeModifier(new TextModifier().letterSpacing(3))`,
    `import { TextModifier } from '@kit.ArkUI'
    class Look {
      applyNormalAttribute(text) { text.borderRadius(7) }
      applyHoveredAttribute(text) { text.opacity(0.75) }
      applyPressedAttribute(text) { text.opacity(0.5) }
    }`,
  ),
  Selected: `class Look { applySelectedAttribute(each) { each.opacity(0.5) } }
    @Entry @Component struct Selected {
      @State isOn: boolean = true
      build() { Column() {
        Radio({ value: 'a', group: 'g' }).checked(true).attributeModifier(new Look())
        Radio({ value: 'b', group: 'g' }).attributeModifier(new Look())
        Checkbox().select(this.isOn).attributeModifier(new Look())
        Toggle({ type: ToggleType.Switch, isOn: this.isOn }).attributeModifier(new Look())
        Button('flip').onClick(() => { this.isOn = !this.isOn })
      } }
    }`,
  Typed: `import { NodeController, typeNode } from '@kit.ArkUI'
    class Form extends NodeController {
      makeNode(context) {
        const [row, field, echo] = ['Row', 'TextArea', 'Text'].map((type) => typeNode.createNode(context, type))
        row.initialize({ space: 12 })
        field.initialize({ text: 'first' }).width(90).onChange((text) => echo.initialize('got ' + text))
        echo.initialize('nothing')
        row.appendChild(field)
        row.appendChild(echo)
        return row
      }
    }
    @Entry @Component struct Typed { build() { NodeContainer(new Form()) } }`,
  Nodes: `import { BuilderNode, NodeController } from '@kit.ArkUI'
    @Builder function field() { TextInput().width(80) }
    class Holder extends NodeController {
      node
      makeNode(context) {
        if (!this.node) { this.node = new BuilderNode(context); this.node.build(wrapBuilder(field)) }
        return this.node.getFrameNode()
      }
      aboutToResize(size) { AppStorage.set('width', size.width) }
    }
    @Entry @Component struct Nodes {
      @StorageLink('width') room: number = 0
      @State isNarrow: boolean = true
      holder = new Holder()
      build() { Column() {
        Button('room ' + this.room).onClick(() => { this.isNarrow = !this.isNarrow })
        if (this.isNarrow) { NodeContainer(this.holder).width(100) } else { NodeContainer(this.holder).width(200) }
      } }
    }`,
});

test('the attributes that only a modifier sets are drawn, in each state', async ({ browser }) => {
  const { page, text } = await open(browser, 'Modifiers');
  const style = (of: string, name: string) => text(of).evaluate((each, name) => getComputedStyle(each)[name], name);
  await page.mouse.move(390, 600);
  expect([await style('plain', 'borderRadius'), await style('recorded', 'letterSpacing')]).toEqual(['7px', '3px']);
  await text('plain').hover();
  expect(await style('plain', 'opacity')).toBe('0.75');
  await page.mouse.down();
  expect(await style('plain', 'opacity')).toBe('0.5');
  await page.mouse.move(390, 600);
  expect(await style('plain', 'opacity')).toBe('1');
});

test('a node takes what has been typed into it to another container, at whose top left it lies', async ({
  browser,
}) => {
  const { page, see, press } = await open(browser, 'Nodes');
  await page.getByRole('textbox').fill('kept');
  await press('room 100');
  await see('room 200');
  expect(await page.getByRole('textbox').inputValue()).toBe('kept');
  const [field, container] = await Promise.all(
    ['input', '.ark-NodeContainer'].map((each) => page.locator(each).boundingBox()),
  );
  expect([field.x, field.y]).toEqual([container.x, container.y]);
});

test('the components that only typeNode makes are drawn, and work', async ({ browser }) => {
  const { page, text } = await open(browser, 'Typed');
  const field = page.getByRole('textbox');
  expect(await field.inputValue()).toBe('first');
  await field.fill('second');
  const [echo, { x }] = [await text('got second').boundingBox(), await page.locator('.ark-TextArea').boundingBox()];
  expect(echo.x).toBe(x + 90 + 12);
});

test('the selected look follows a control, whether the user, its group or state has changed it', async ({
  browser,
}) => {
  const { page, press } = await open(browser, 'Selected');
  const controls = page.locator('.ark-Radio, .ark-Checkbox, .ark-Toggle');
  const looks = () => controls.evaluateAll((all) => all.map((each) => each.style.opacity === '0.5'));
  await expect.poll(looks).toEqual([true, false, true, true]);
  await controls.nth(1).click();
  await press('flip');
  await expect.poll(looks).toEqual([false, true, false, false]);
  await controls.nth(3).click();
  await expect.poll(looks).toEqual([false, true, false, true]);
});
