import { userEvent } from '@testing-library/user-event';
import { expect, test } from 'vitest';
import { node } from '../support/frames.ts';
import { openWindow } from '../support/test-window.ts';

test("Testing Library's click is a tap, which keeps it from the onClick further out", async () => {
  const tap = { gestureKind: 'Tap', boundBy: 'gesture', given: { onAction: { $event: 'tapped' } } };
  const child = node('Text', { gesture: tap });
  const parent = node('Column', { onClick: true }, child);
  const { find, inputs } = openWindow(parent);
  await userEvent.click(find(child));
  await userEvent.click(find(parent));
  expect(inputs.map(([, id, name]) => [id, name])).toEqual([
    [child.id, 'tapped'],
    [parent.id, 'onClick'],
  ]);
});
