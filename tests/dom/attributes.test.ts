import { describe, expect, test } from 'vitest';
import { color, imageUrl, length } from '../../src/ui/dom/values.ts';
import * as enums from '../../src/ui/enums.ts';
import { vocabulary } from '../../src/ui/vocabulary.ts';
import { node, update } from '../support/frames.ts';
import { openWindow } from '../support/test-window.ts';

describe('values', () => {
  test.each([
    [0xff8800, '#ff8800'],
    [0x0000ff, '#0000ff'],
    [0x80ff8800, '#ff880080'],
    ['#80ff8800', '#ff880080'],
    ['#8f80', '#f808'],
    ['#f80', '#f80'],
    ['rgba(1, 2, 3, 0.5)', 'rgba(1, 2, 3, 0.5)'],
    [enums.Color.Green, '#008000ff'],
    ['red; position: fixed', undefined],
    ['url(x.png)', undefined],
    [Number.NaN, undefined],
  ])('the colour %j is %j', (given, css) => expect(color(given)).toBe(css));

  test.each([
    [12, '12px'],
    ['12', '12px'],
    ['1.5vp', '1.5px'],
    ['16fp', '16px'],
    ['100lpx', '50px'],
    ['50%', '50%'],
    ['calc(100% - 8vp)', 'calc(100% - 8px)'],
    [{ value: 4, unit: 1 }, '4px'],
    [{ value: 0.25, unit: 3 }, '25%'],
    ['1px; color: red', undefined],
    [Number.POSITIVE_INFINITY, undefined],
    [null, undefined],
  ])('the length %j is %j', (given, css) => expect(length(given)).toBe(css));

  test.each(['javascript:alert(1)', ' JaVa\nScript:alert(1)', 'data:text/html,<p>', 'http://', '', 7])(
    '%j is no image',
    (source) => expect(imageUrl(source)).toBeUndefined(),
  );
});

describe('attributes', () => {
  test('apply in order, also when an earlier one changes or a later one goes', () => {
    const text = node('Text', { borderWidth: 1, border: { width: { top: 5 } } });
    const { find, draw } = openWindow(text);
    draw(update(text, { borderWidth: [2] }));
    expect(find(text).style.borderTopWidth).toBe('5px');
    draw(update(text, { border: null }));
    expect(find(text).style.borderTopWidth).toBe('2px');
  });

  test('leave nothing behind when they go', () => {
    const set = { width: 9, height: '50%', margin: 3, fontColor: 0xff, maxLines: 2, enabled: false, onClick: true };
    const [used, fresh] = [node('Text', set), node('Text')];
    const { find, draw } = openWindow(used, fresh);
    draw(update(used, Object.fromEntries(Object.keys(set).map((name) => [name, null]))));
    const state = (each) => Object.fromEntries([...find(each).attributes].map(({ name, value }) => [name, value]));
    const ownId = { 'data-id': String(used.id), style: state(fresh).style.replace(fresh.id, used.id) };
    expect(state(used)).toEqual({ ...state(fresh), ...ownId });
  });

  test('of a state hold only while it does', () => {
    const button = node('Button', { opacity: 0.9, stateStyles: { pressed: { opacity: [0.5] } } });
    const element = openWindow(button).find(button);
    element.dispatchEvent(new PointerEvent('pointerdown'));
    expect(element.style.opacity).toBe('0.5');
    element.dispatchEvent(new PointerEvent('pointerup'));
    expect(element.style.opacity).toBe('0.9');
  });

  test('of a state include hitTestBehavior', () => {
    const cover = node('Column', { stateStyles: { normal: { hitTestBehavior: [enums.HitTestMode.None] } } });
    expect(openWindow(cover).find(cover).dataset.untouchable).toBe('self');
  });

  test.each(Object.entries(vocabulary.components))('of %s take any argument without an error', (type, own) => {
    const subject = node(type);
    const { draw, alerts } = openWindow(subject);
    const names = ['args', ...[own, ...Object.values(vocabulary.groups)].flatMap(({ attributes }) => attributes)];
    for (const odd of [undefined, null, -1, Number.NaN, 'constructor', true, {}, [null], new Date(Number.NaN)]) {
      draw(update(subject, Object.fromEntries(names.map((name) => [name, [odd, odd]]))));
    }
    expect(alerts()).toEqual([]);
  });
});

describe('onClick', () => {
  test('fires on the innermost component that has it, with plain data', () => {
    const [plain, inner] = [node('Button', { args: 'plain' }), node('Text', { onClick: true })];
    const outer = node('Row', { onClick: true }, plain, inner);
    const { find, inputs } = openWindow(outer);
    find(inner).click();
    find(plain).click();
    expect(inputs.map((input) => input[1])).toEqual([inner.id, outer.id]);
    expect(JSON.parse(JSON.stringify(inputs[0][3][0]))).toMatchObject({ x: 0, y: 0, target: { area: { width: 0 } } });
  });

  test('does not fire for a control inside the component', () => {
    const controls = ['Toggle', 'Checkbox', 'TextInput'].map((type) => node(type));
    const row = node('Row', { onClick: true }, ...controls);
    const { find, events } = openWindow(row);
    for (const control of controls) find(control).click();
    expect(events(row)).toEqual([]);
  });

  test('stops when it is taken away, or the button is disabled', () => {
    const [text, button] = [node('Text', { onClick: true }), node('Button', { onClick: true, enabled: false })];
    const { find, draw, inputs } = openWindow(text, button);
    draw(update(text, { onClick: null }));
    find(text).click();
    find(button).click();
    expect(inputs).toEqual([]);
  });
});
