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
