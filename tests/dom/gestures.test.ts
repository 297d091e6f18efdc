import { within } from '@testing-library/dom';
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

test('a click on any part of a Search, a Hyperlink or an AlphabetIndexer is none on what lies around it', async () => {
  const children = [node('Search', { searchButton: 'Go' }), node('Hyperlink'), node('AlphabetIndexer')];
  const parent = node('Column', { onClick: true }, ...children);
  const { element, find, events } = openWindow(parent);
  for (const part of [...children.map(find), ...element.querySelectorAll('.ark-Search > *')])
    await userEvent.click(part);
  expect(events(parent)).toEqual([]);
  await userEvent.click(find(parent));
  expect(events(parent)).toHaveLength(1);
});

test('a Search is one field to Testing Library, to the keyboard and to its handlers', async () => {
  const labels = { accessibilityText: 'Teas', accessibilityDescription: 'By name' };
  const search = node('Search', { ...labels, searchButton: 'Go', onClick: true, onFocus: true, onBlur: true });
  const { element, events } = openWindow(node('Search', { focusable: false, searchButton: 'Skip' }), search);
  const { getByRole, getByLabelText } = within(element);
  const field = getByRole('searchbox', { name: 'Teas' });
  const heard = () => events(search).flatMap(([name]) => (name === 'edit' ? [] : name));
  expect(getByLabelText('Teas')).toBe(field);
  expect(field.getAttribute('aria-description')).toBe('By name');
  expect(getByRole('button', { name: 'Skip' }).tabIndex).toBe(-1);
  await userEvent.click(getByRole('button', { name: 'Go' }));
  expect(heard()).toEqual([]);
  await userEvent.type(field, 'mint');
  await userEvent.click(getByRole('button', { name: 'Clear' }));
  await userEvent.click(document.body);
  expect([field.value, ...heard()]).toEqual(['', 'onFocus', 'onClick', 'onBlur']);
});
