import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { deferred } from '../../src/core/base/waiting.ts';
import { MAX_FAILURES } from '../../src/ui/dom/window/failure-panel.ts';
import { OVERLAY } from '../../src/ui/protocol.ts';
import { children, node, update } from '../support/frames.ts';
import { openWindow } from '../support/test-window.ts';

describe('a window', () => {
  test('is titled after its ability until the worker gives a title, a theme and a language', () => {
    const { element, draw } = openWindow();
    expect(element.textContent).toBe('Notes');
    draw(['window', { title: '<b>笔记</b>', isDark: true, language: 'zh' }]);
    expect([element.textContent, element.lang, element.hasAttribute('data-dark')]).toEqual(['<b>笔记</b>', 'zh', true]);
    expect(element.getAttribute('aria-label')).toBe('<b>笔记</b>');
  });

  test('has Back and Close', () => {
    const { labelled, inputs, close } = openWindow();
    labelled('Back').click();
    labelled('Close').click();
    expect(inputs).toEqual([['back']]);
    expect(close).toHaveBeenCalledOnce();
  });

  test('keeps a node that is leaving in its place, whole and inert, until it has left', async () => {
    const { promise: finished, resolve } = deferred();
    const leaving = node('Toast', {}, node('Text', { args: 'going' }));
    const [first, last] = ['first ', ' last'].map((args) => node('Text', { args }));
    const toasts = node('Toasts', {}, first, leaving, last);
    const { draw, find } = openWindow();
    draw(...toasts.patches, ['children', OVERLAY, [toasts.id]]);
    find(leaving).animate = () => ({ finished });
    draw(children(toasts, first, last), ['remove', [leaving.id - 1, leaving.id]]);
    expect([find(toasts).textContent, find(leaving).hasAttribute('inert')]).toEqual(['first going last', true]);
    resolve();
    await expect.poll(() => find(toasts).textContent).toBe('first  last');
  });

  test('shows errors beside the content, counts repeats, and lets them be dismissed', () => {
    const text = node('Text', { args: 'content' });
    const { element, draw, alerts, find, labelled } = openWindow(text);
    const failure = ['failure', { message: '<i>broken</i>', stack: 'at Index.ets:3' }];
    draw(failure, failure, failure);
    expect(alerts()).toEqual(['<i>broken</i>']);
    expect(element.querySelector('[role=alert]').textContent).toContain('×3');
    expect(element.querySelector('details pre').textContent).toBe('at Index.ets:3');
    expect(find(text).textContent).toBe('content');
    labelled('Dismiss error').click();
    expect(alerts()).toEqual([]);
  });

  test('keeps only the latest errors', () => {
    const { draw, alerts } = openWindow();
    for (let count = 1; count <= 20; count++) draw(['failure', { message: `error ${count}` }]);
    expect(alerts()).toHaveLength(MAX_FAILURES);
    expect(alerts()[0]).toBe('error 20');
  });

  test('whose ability has died says why, and can only be closed', () => {
    const button = node('Button', { args: 'Save', onClick: true });
    const { view, find, alerts, labelled, inputs, close } = openWindow(button);
    view.showEnd({ message: 'Out of memory' });
    for (const element of [find(button), labelled('Back'), labelled('Close')]) element.click();
    expect(alerts()).toEqual(['Out of memory']);
    expect(find(button).closest('[inert]')).not.toBeNull();
    expect(inputs).toEqual([]);
    expect(close).toHaveBeenCalledOnce();
  });

  test('leaves its element empty when it is disposed of', () => {
    const { view, element } = openWindow(node('Text', { args: 'content' }));
    view.dispose();
    expect([element.childNodes.length, element.className]).toEqual([0, '']);
  });
});

describe('a frame', () => {
  test('is drawn although one component throws', () => {
    const [first, second] = [node('Text'), node('Text')];
    const { draw, find, alerts } = openWindow(node('Column', {}, first, second));
    const unreadable = {
      get top() {
        throw new Error('unreadable');
      },
    };
    draw(update(first, { margin: [unreadable] }), update(second, { args: ['drawn'] }));
    expect(alerts()).toEqual(['Text could not be drawn: unreadable']);
    expect(find(second).textContent).toBe('drawn');
  });

  test('that names an unknown component says so, and draws its children', () => {
    const text = node('Text', { args: 'inside' });
    const { find, alerts } = openWindow(node('Hologram', {}, text));
    expect(alerts()).toEqual(['Hologram could not be drawn: There is no such component.']);
    expect(find(text).textContent).toBe('inside');
  });

  test('removes nodes, which then send nothing', () => {
    const button = node('Button', { onClick: true });
    const column = node('Column', {}, button);
    const { draw, find, inputs } = openWindow(column);
    const element = find(button);
    draw(children(column), ['remove', [button.id]]);
    element.click();
    expect([find(button), inputs]).toEqual([null, []]);
  });

  test('puts children in any order', () => {
    const items = [...'abcdefg'].map((letter) => node('Text', { args: letter }));
    const column = node('Column', {}, ...items);
    const { draw, find } = openWindow(column);
    fc.assert(
      fc.property(fc.shuffledSubarray(items), (order) => {
        draw(children(column, ...order));
        expect([...find(column).children].map((child) => Number(child.dataset.id))).toEqual(order.map(({ id }) => id));
      }),
    );
  });

  test.each([
    ['bcdea', 1],
    ['eabcd', 1],
    ['adcbe', 2],
    ['ace', 0],
  ])('turns abcde into %s with %i moves', (order, moves) => {
    const items = Object.fromEntries([...'abcde'].map((letter) => [letter, node('Text', { args: letter })]));
    const column = node('Column', {}, ...Object.values(items));
    const { draw, find } = openWindow(column);
    const observer = new MutationObserver(() => {});
    observer.observe(find(column), { childList: true });
    draw(children(column, ...[...order].map((letter) => items[letter])));
    expect(find(column).textContent).toBe(order);
    expect(observer.takeRecords().flatMap((record) => [...record.addedNodes])).toHaveLength(moves);
  });
});
