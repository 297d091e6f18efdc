/** The worker's half of gestures and of the focus. tests/stress/pages-gestures.test.ts has the recognising. */

import { expect, test } from 'vitest';
import { open, pageV1 } from './support/open.ts';

test('a gestureModifier adds to the bound gestures and follows state, and what is no gesture is refused', async () => {
  const window = await open(
    `class Dragging implements GestureModifier {
       isLocked: boolean = false
       applyGesture(event: UIGestureEvent) {
         event.addGesture(new PanGestureHandler().tag('drag'), GesturePriority.PRIORITY)
         event.addParallelGesture(new TapGestureHandler({ count: 2 }))
         if (this.isLocked) event.removeGestureByTag('drag')
       }
     }
     ${pageV1(
       '@State dragging: Dragging = new Dragging()\n @State other: string | undefined = undefined',
       `Text('card').gesture(LongPressGesture()).gestureModifier(this.dragging).gesture(this.other)
        Button('Lock').onClick(() => { this.dragging.isLocked = true })
        Button('Break').onClick(() => { this.other = 'tap' })`,
     )}`,
  );
  const bound = () => window.find('card').attributes.gesture.map((each) => `${each.boundBy} ${each.gestureKind}`);
  expect(bound()).toEqual(['gesture LongPress', 'priorityGesture Pan', 'parallelGesture Tap']);
  await window.click('Lock');
  expect(bound()).toEqual(['gesture LongPress', 'parallelGesture Tap']);
  await window.click('Break');
  expect(JSON.stringify(window.takeFailures())).toContain('must be a gesture, such as TapGesture()');
});

test('a request for the focus tells whether the component can take it', async () => {
  const window = await open(
    pageV1(
      '',
      `Button('on').id('on'); Button('off').id('off').enabled(false)
       Row() { Button('inner').key('inner') }.focusable(false)
       Button('Ask').onClick(() => {
         for (const id of ['on', 'off', 'inner', 'absent']) {
           try { this.getUIContext().getFocusController().requestFocus(id) } catch (error) { log(error.code) }
           log(id, focusControl.requestFocus(id))
         }
       })`,
    ),
  );
  await window.click('Ask');
  expect(window.takeLog()).toEqual([
    'on true',
    '150001',
    'off false',
    '150002',
    'inner false',
    '150003',
    'absent false',
  ]);
});

test('a ComponentContent stands in for the builder of a Refresh and of a swipe action', async () => {
  const window = await open(
    `import { ComponentContent } from '@kit.ArkUI'
     @Builder function label(text: string) { Text(text) }
     ${pageV1(
       `header = new ComponentContent(this.getUIContext(), wrapBuilder(label), 'header')
        action = new ComponentContent(this.getUIContext(), wrapBuilder(label), 'action')`,
       `Refresh({ refreshing: false, refreshingContent: this.header }) {
          List() { ListItem().swipeAction({ end: { builderComponent: this.action } }) }
        }`,
     )}`,
  );
  const textsIn = ({ builder }) => window.texts(window.nodes.get(builder.$slot));
  const nodeOf = (type: string) => [...window.nodes.values()].find((node) => node.type === type);
  expect(textsIn(nodeOf('Refresh').attributes.args[0])).toEqual(['header']);
  expect(textsIn(nodeOf('ListItem').attributes.swipeAction[0].end)).toEqual(['action']);
});
