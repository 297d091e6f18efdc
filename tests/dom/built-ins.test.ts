import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { Scroller, SwiperController, TextInputController } from '../../src/ui/controllers.ts';
import { ImageSpanAlignment } from '../../src/ui/displays/enums.ts';
import { InputType, NavDestinationMode, ToggleType } from '../../src/ui/enums.ts';
import { children, node, update } from '../support/frames.ts';
import { openWindow } from '../support/test-window.ts';

function enter(field, value, event = 'input') {
  field.value = value;
  field.dispatchEvent(new Event(event, { bubbles: true }));
}

/** Passes the controller's commands to the window, as a worker does. */
function attach(controller, { id }, draw) {
  controller.controlled = { command: (name, args) => draw(['command', id, name, args]), buildUpTo() {} };
  return controller;
}

test('Text shows markup as text, and its spans in place of its own', () => {
  const [text, span] = [node('Text', { args: '<img src=x>' }), node('Span', { args: 'span' })];
  const { find, draw } = openWindow(text);
  expect([find(text).textContent, find(text).childElementCount]).toEqual(['<img src=x>', 0]);
  draw(...span.patches, children(text, span));
  expect(find(text).textContent).toBe('span');
});

describe('TextInput', () => {
  test('keeps what was typed when it is given no text, or only a new look', () => {
    const [free, given] = [node('TextInput', { args: {} }), node('TextInput', { args: { text: 'start' } })];
    const { find, draw } = openWindow(free, given);
    for (const input of [free, given]) enter(find(input), 'typed');
    draw(update(free, { args: [{ placeholder: 'Name' }] }), update(given, { width: [80] }));
    expect([find(free).value, find(given).value]).toEqual(['typed', 'typed']);
  });

  test.each([
    [{ type: InputType.Number }, '12'],
    [{ inputFilter: '[a-z]' }, 'ab'],
    [{ inputFilter: '[' }, 'a1b2'],
  ])('with %j lets %j through', (attributes, kept) => {
    const input = node('TextInput', attributes);
    const { find, events } = openWindow(input);
    enter(find(input), 'a1b2');
    expect(events(input)).toEqual([['edit', 0, { from: 0, to: 0, text: kept }]]);
  });

  test('keeps its text when an anchored filter refuses a key', () => {
    const input = node('TextInput', { args: { text: '12' }, inputFilter: '^[0-9]*$' });
    const { find, events } = openWindow(input);
    enter(find(input), '12a');
    expect([find(input).value, events(input)]).toEqual(['12', []]);
  });

  test('obeys its controller', () => {
    const input = node('TextInput', { args: { text: 'hello' } });
    const { find, draw } = openWindow(input);
    attach(new TextInputController(), input, draw).setTextSelection(1, 3);
    expect([find(input).selectionStart, find(input).selectionEnd]).toEqual([1, 3]);
  });
});

describe('a control reports what the user chooses, and follows state:', () => {
  test('Toggle', () => {
    const toggle = node('Toggle', { args: { type: ToggleType.Switch, isOn: false }, onChange: true });
    const { find, events, draw } = openWindow(toggle);
    find(toggle).click();
    expect(events(toggle)).toEqual([
      ['$isOn', true],
      ['onChange', true],
    ]);
    expect(find(toggle).matches('[role=switch][aria-checked=true]')).toBe(true);
    draw(update(toggle, { args: [{ type: ToggleType.Switch, isOn: false }], $isOn: [1] }));
    expect(find(toggle).getAttribute('aria-checked')).toBe('false');
  });

  test('Checkbox', () => {
    const box = node('Checkbox', { select: true });
    const { find, events, draw } = openWindow(box);
    find(box).click();
    expect(events(box)).toEqual([['$select', false]]);
    draw(update(box, { select: [true], $select: [1] }));
    expect(find(box).checked).toBe(true);
  });

  test('Radio, whose group does not reach into another window', () => {
    const radio = (checked) => node('Radio', { args: { group: 'size' }, checked });
    const [small, large, elsewhere] = [radio(true), radio(false), radio(true)];
    const [one, other] = [openWindow(small, large), openWindow(elsewhere)];
    one.find(large).click();
    expect([one.events(small), one.events(large)]).toEqual([[['$checked', false]], [['$checked', true]]]);
    expect([other.find(elsewhere).checked, other.inputs]).toEqual([true, []]);
  });

  test('Slider', () => {
    const slider = node('Slider', { args: { value: 150, max: 200 }, onChange: true });
    const { find, events } = openWindow(slider);
    expect(find(slider).value).toBe('150');
    enter(find(slider), '30');
    expect(events(slider)).toEqual([
      ['$value', 30],
      ['onChange', 30, 1],
    ]);
  });

  test('DatePicker', () => {
    const picker = node('DatePicker', { args: { selected: new Date(2021, 7, 8) }, onChange: true });
    const { find, events } = openWindow(picker);
    expect(find(picker).value).toBe('2021-08-08');
    enter(find(picker), '', 'change');
    enter(find(picker), '2024-02-29', 'change');
    expect(events(picker)).toEqual([
      ['$selected', new Date(2024, 1, 29)],
      ['onChange', { year: 2024, month: 1, day: 29 }],
    ]);
  });

  test('Select', () => {
    const select = node('Select', { args: [{ value: 'S' }, { value: 'M' }], selected: 1, onSelect: true });
    const { find, events } = openWindow(select);
    expect(find(select).value).toBe('M');
    enter(find(select), 'S', 'change');
    expect(events(select).at(-1)).toEqual(['onSelect', 0, 'S']);
  });
});

describe('Navigation', () => {
  test('shows the top destination, and the one under a dialog', () => {
    const [first, second] = [node('Wrapper', {}, node('NavDestination')), node('NavDestination')];
    const navigation = node('Navigation', {}, node('Text'), first, second);
    const { find, draw } = openWindow(navigation);
    expect([find(first).hidden, find(second).hidden]).toEqual([true, false]);
    draw(update(second, { mode: [NavDestinationMode.DIALOG] }));
    expect([find(first).hidden, find(second).hidden]).toEqual([false, false]);
  });

  test('takes a string, two strings or a builder as its title', () => {
    const [navigation, slot] = [
      node('Navigation', { title: 'Inbox' }),
      node('Slot', {}, node('Text', { args: 'Own' })),
    ];
    const { find, draw } = openWindow(navigation);
    expect(find(navigation).textContent).toBe('Inbox');
    draw(update(navigation, { title: [{ main: 'Inbox', sub: ' (3)' }] }));
    expect(find(navigation).textContent).toBe('Inbox (3)');
    draw(update(navigation, { title: [{ $slot: slot.id }] }), ...slot.patches);
    expect(find(navigation).textContent).toBe('Own');
  });

  test("goes back from a destination's title bar", () => {
    const destination = node('NavDestination');
    const { labelled, inputs } = openWindow(node('Navigation', {}, destination));
    labelled('Previous page').click();
    expect(inputs).toEqual([['event', destination.id, 'back', []]]);
  });
});

test('Tabs shows one content, and follows its tabs and their labels', () => {
  const contents = ['One', 'Two'].map((tabBar) => node('TabContent', { tabBar }));
  const tabs = node('Tabs', { args: { index: 1 }, onChange: true }, ...contents);
  const { find, draw, events } = openWindow(tabs);
  const hidden = () => contents.map((content) => find(content).hidden);
  expect(hidden()).toEqual([true, false]);
  find(tabs).querySelector('[role=tab]').click();
  expect(hidden()).toEqual([false, true]);
  expect(events(tabs)).toEqual([
    ['$index', 0],
    ['onChange', 0],
  ]);
  draw(update(contents[1], { tabBar: ['Deux'] }));
  expect(find(tabs).textContent).toBe('OneDeux');
});

test('Swiper goes round, unless told not to loop', () => {
  const swiper = node('Swiper', {}, node('Text'), node('Text'), node('Text'));
  const { draw, events } = openWindow(swiper);
  const controller = attach(new SwiperController(), swiper, draw);
  controller.showPrevious();
  draw(update(swiper, { loop: [false] }));
  controller.showNext();
  expect(events(swiper)).toEqual([['$index', 2]]);
});

test.each([true, false])('each scroll starts and stops once, where having scrollend is %s', (hasScrollEnd) => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const scroll = node('Scroll', { onScrollStart: true, onScrollStop: true });
  const { find, events, view } = openWindow(scroll);
  const fire = (type: string) => find(scroll).dispatchEvent(new Event(type));
  const told = () => events(scroll).flatMap(([name]) => (name.startsWith('on') ? [name] : []));
  if (hasScrollEnd) find(scroll).onscrollend = null;
  else removeFromChain(find(scroll), 'onscrollend');

  for (const round of [1, 2]) {
    for (const _step of [1, 2, 3]) {
      fire('scroll');
      vi.advanceTimersByTime(hasScrollEnd ? 1000 : 100);
    }
    expect(told().length).toBe(2 * round - 1);
    if (hasScrollEnd) fire('scrollend');
    else vi.advanceTimersByTime(100);
  }
  expect(told()).toEqual(['onScrollStart', 'onScrollStop', 'onScrollStart', 'onScrollStop']);
  fire('scroll');
  view.dispose();
  expect(vi.getTimerCount()).toBe(0);
});

function removeFromChain(object: object, name: string) {
  for (let owner = object; owner; owner = Object.getPrototypeOf(owner)) {
    const [holder, property] = [owner, Object.getOwnPropertyDescriptor(owner, name)];
    if (property && delete holder[name]) onTestFinished(() => void Object.defineProperty(holder, name, property));
  }
}

test('a Scroller knows where its component has scrolled to', () => {
  const scroll = node('Scroll');
  const { find, events } = openWindow(scroll);
  find(scroll).scrollTop = 70;
  find(scroll).dispatchEvent(new Event('scroll'));
  const scroller = new Scroller();
  for (const [name, ...args] of events(scroll)) scroller.hear(name, args);
  expect(scroller.currentOffset()).toEqual({ xOffset: 0, yOffset: 70 });
});

test('an ImageSpan with a fillColor keeps its own attributes', () => {
  const span = node('ImageSpan', { args: 'dot.svg', fillColor: '#f00', verticalAlign: ImageSpanAlignment.TOP });
  const { find } = openWindow(span);
  expect([find(span).style.verticalAlign, find(span).querySelector('img').dataset.tinted]).toEqual(['top', '']);
});
