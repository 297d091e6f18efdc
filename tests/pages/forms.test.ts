import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { diff } from '../../src/ui/forms/diff.ts';
import { applyChange, rebase } from '../../src/ui/forms/edits.ts';
import { runs } from '../support/schedules.ts';
import { keyboardOf, openDelayed } from './support/delayed.ts';

const seeded = (count) => ({ seed: runs(count).seed, numRuns: runs(2 * count).runs });
const TEXT = "@State text: string = ''\n @State count: number = 0";
const BOUND = 'TextInput({ text: $$this.text })';
const STORED = 'TextInput({ text: this.text }).onChange((text) => { this.text = text })';
const TAKE = "() => { log(this.text); this.text = '' }";

async function openField(content, members = TEXT, more = '') {
  const window = await openDelayed(members, content, more);
  const field = window.find(':is(input, textarea)');
  /** The text, with the caret as | or the selection in brackets. */
  const shown = () => {
    const { value, selectionStart: from, selectionEnd: to } = field;
    return value.slice(0, from) + (from === to ? '|' : `[${value.slice(from, to)}]`) + value.slice(to);
  };
  return { ...window, field, shown, type: keyboardOf(field) };
}

/** Keys, each followed by some deliveries in either direction and ticks of the worker's clock. */
function typing(keys: string[]) {
  const delays = fc.array(fc.constantFrom('toWorker', 'toWorker', 'toPage', 'tick'), { maxLength: 3 });
  const strokes = fc.array(fc.constantFrom(...keys), { maxLength: 30, size: 'max' });
  return fc.tuple(strokes, fc.infiniteStream(delays));
}

describe('with random keys and delays, the app gets what it would with no delay:', () => {
  const LETTERS = ['a', 'a', 'b', '😀', '⏎', '…你', '……你'];
  const EDITING = [...LETTERS, '⌫', '∀a', '∀…你'];
  const CHILD = `@ComponentV2 struct Child { @Param text: string = ''; @Event put: (text: string) => void; @Event take: () => void
    build() { TextInput({ text: this.text }).onChange((text) => this.put(text)).onSubmit(() => this.take()) } }`;
  const SEND = `\n Button('Send').onClick(${TAKE})`;

  test.each(
    [
      ['$$', `${BOUND}.onSubmit(${TAKE})`],
      ['!!', `TextInput({ text: this.text!! }).onSubmit((_, event) => { log(event.text); this.text = '' })`],
      ['onChange', `${STORED}.onSubmit(${TAKE})`],
      ['a parameter', `Child({ text: this.text, put: (text) => { this.text = text }, take: ${TAKE} })`],
      ['Search', "Search({ value: $$this.text }).onSubmit((value) => { log(value); this.text = '' })"],
      ['an await', `${BOUND}.onSubmit(async () => { log(this.text); await 0; this.text = '' })`],
      ['a click', BOUND + SEND],
      ['TextArea', `TextArea({ text: $$this.text })${SEND}`],
      [
        'upper case',
        `TextInput({ text: this.text }).onChange((text) => { this.text = text.toUpperCase() }).onSubmit(${TAKE})`,
        (text) => text.toUpperCase(),
        [...LETTERS, '⌫'],
      ],
      [
        'a handler that refuses',
        `${BOUND}.onChange((text) => { this.text = text.replaceAll('b', '') }).onSubmit(${TAKE})`,
        (text) => text.replaceAll('b', ''),
        LETTERS,
      ],
      ['a filter', `${BOUND}.inputFilter('[^b]').onSubmit(${TAKE})`, (text) => text.replaceAll('b', ''), LETTERS],
      [
        'an anchored filter',
        `${BOUND}.inputFilter('^a*b?$').onSubmit(${TAKE})`,
        (text, before) => (/^a*b?$/.test(text) ? text : before),
        LETTERS,
      ],
      ['maxLength', `${BOUND}.maxLength(3).onSubmit(${TAKE})`, (text, old) => (text.length > 3 ? old : text), LETTERS],
      ['maxLength and a click', `${BOUND}.maxLength(3)${SEND}`, (text, old) => (text.length > 3 ? old : text), LETTERS],
    ].map(([name, content, accept = (text) => text, keys = EDITING]) => ({ name, content, accept, keys })),
  )('$name', async ({ content, accept, keys }) => {
    const window = await openField(content, TEXT, CHILD);
    const button = window.find('.ark-Button');
    const submit = () => (button ? [button.focus(), button.click(), window.field.focus()] : window.type('⏎'));
    const property = fc.asyncProperty(typing(keys), async ([strokes, delays]) => {
      const entries = [''];
      for (const stroke of strokes) {
        for (const key of stroke) {
          if (key === '⏎') submit();
          else window.type(key);
          for (const step of delays.next().value) await window[step]();
        }
        const old = entries.pop();
        if (stroke === '⏎') entries.push(old, '');
        else if (stroke === '⌫') entries.push([...old].slice(0, -1).join(''));
        else entries.push(accept((stroke[0] === '∀' ? '' : old) + stroke.replace(/[∀…]/g, ''), old));
      }
      await window.settle();
      const shown = window.shown();
      submit();
      await window.settle();
      expect([window.takeLog(), shown]).toEqual([entries, `${entries.at(-1)}|`]);
    });
    await fc.assert(property, seeded(15));
  });
});

test('random keys and random changes by the app all end up in one text', async () => {
  const window = await openField('TextArea({ text: $$this.text })');
  const count = (text, pattern) => text.match(pattern)?.length ?? 0;
  const keys = ['a', 'a', ' ', '😀', '⏎', '←', '←', '…你', '+', '+', '-'];
  const property = fc.asyncProperty(typing(keys), fc.infiniteStream(fc.nat()), async ([strokes, delays], places) => {
    window.app.text = '';
    await window.settle();
    let added = 0;
    for (const key of strokes.join('')) {
      const letters = [...window.app.text];
      if (key === '+') letters.splice(places.next().value % (letters.length + 1), 0, '😁');
      if (key === '-' && letters.includes('😁')) letters.splice(letters.indexOf('😁'), 1);
      added += letters.length - [...window.app.text].length;
      window.app.text = letters.join('');
      if (!'+-'.includes(key)) window.type(key);
      for (const step of delays.next().value) await window[step]();
    }
    await window.settle();
    const { value } = window.field;
    expect([value, value.isWellFormed(), count(value, /😁/g)]).toEqual([window.app.text, true, added]);
    expect(count(value, /[a 😀你\n]/gu)).toBe(count(strokes.join(''), /[a 😀你⏎]/gu));
  });
  await fc.assert(property, seeded(60));
});

test('digits that are typed anywhere into a number stay together while a handler regroups it', async () => {
  const grouped = (text) => text.replace(/ /g, '').replace(/(.{4})(?=.)/g, '$1 ');
  const window = await openField(`${BOUND}.onChange((text) => { this.text = (${grouped})(text) })`);
  const digits = fc.string({ unit: fc.constantFrom('1', '1', '2'), maxLength: 12 });
  const property = fc.asyncProperty(digits, fc.nat(), typing(['1', '2']), async (start, place, [strokes, delays]) => {
    const text = grouped(start);
    const caret = place % (text.length + 1);
    window.app.text = text;
    await window.settle();
    window.field.setSelectionRange(caret, caret);
    for (const key of strokes) {
      window.type(key);
      for (const step of delays.next().value) await window[step]();
    }
    await window.settle();
    expect(window.field.value).toBe(grouped(text.slice(0, caret) + strokes.join('') + text.slice(caret)));
  });
  await fc.assert(property, seeded(40));
});

test('a change and an edit give the same text in either order', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', ' ', '\n', '😀', '😁'), maxLength: 12 });
  const property = fc.property(text, text, text, fc.nat(), fc.nat(), (start, changed, typed, one, other) => {
    const [from, to] = [one, other].map((at) => at % (start.length + 1)).sort((a, b) => a - b);
    const [change, edit] = [diff(start, changed), { from, to, text: typed }];
    const [[changeAfter], editAfter] = rebase([change], edit);
    expect(applyChange(start, change)).toBe(changed);
    expect(applyChange(applyChange(start, [edit]), changeAfter)).toBe(applyChange(changed, [editAfter]));
  });
  fc.assert(property, seeded(1000));
});

describe('a text field', () => {
  const LINES = Array.from({ length: 600 }, (_, line) => `line ${line} of many\n`).join('');

  test.each([
    ['Hello| there', 'Hello there again', 'Hello| there again'],
    ['Hello| there', 'Oh, Hello there!', 'Oh, Hello| there!'],
    ['Hello [there]', 'Hello to there', 'Hello to [there]'],
    ['Hello th|ere', 'Hello the there', 'Hello the th|ere'],
    ['a [big dog] barks', 'a big old dog barks', 'a [big old dog] barks'],
    ['a [big] dog', 'a dog', 'a |dog'],
    ['aa|aa', 'aaaaa', 'aa|aaa'],
    ['😀[😀]😀', '😁😀😀😀', '😁😀[😀]😀'],
    ['ab|cd', 'ABCD', 'AB|CD'],
    ['12349| 5678', '1234 9567 8', '1234 9|567 8'],
    ['123| 5678', '1235 678', '123|5 678'],
    [`${LINES}he|re\n`, `top\n${LINES}here\nend`, `top\n${LINES}he|re\nend`],
  ])('keeps its caret and selection on their text (%#)', async (before, text, after) => {
    const window = await openField('TextArea({ text: $$this.text })');
    window.app.text = before.replace(/[|[\]]/g, '');
    await window.settle();
    const from = before.search(/[|[]/);
    window.field.setSelectionRange(from, Math.max(from, before.indexOf(']') - 1));
    window.app.text = text;
    await window.settle();
    expect(window.shown()).toBe(after);
  });

  test.each(['TextInput()', "TextInput({ text: '' })", 'TextInput({ text: this.text })'])(
    '%s keeps what is typed through reruns',
    async (call) => {
      const window = await openField(`${call}.width(this.count > 1 ? 90 : 80).onChange(() => { this.count++ })`);
      window.type('x⌫abc');
      await window.settle();
      window.app.count = 0;
      await window.settle();
      expect(window.shown()).toBe('abc|');
    },
  );

  test('keeps what is typed when its placeholder changes', async () => {
    const window = await openField("Search({ value: 'a', placeholder: '' + this.count }).onChange(() => this.count++)");
    window.type('bc');
    await window.settle();
    expect(window.shown()).toBe('abc|');
  });

  test('takes a text that its handler has written, though the state ends up as it was', async () => {
    const window = await openField(
      "TextInput({ text: this.text }).onChange((text) => { this.text = text; this.text = '' })",
    );
    window.type('a');
    await window.settle();
    expect(window.shown()).toBe('|');
  });

  test('is cleared with a model in which its handler has stored the text unobserved', async () => {
    const window = await openField(
      'TextInput({ text: this.form.inner.name }).onChange((text) => { this.form.inner.name = text })',
      "@State form: Object = { inner: { name: '' } }",
    );
    window.type('abc');
    await window.settle();
    window.app.form = { inner: { name: '' } };
    await window.settle();
    expect(window.shown()).toBe('|');
  });

  test('is not set back by a handler that stores its text late', async () => {
    const window = await openField('TextInput({ text: this.text }).onChange((text) => log(text))');
    window.type('abc');
    await window.settle();
    window.app.text = 'a';
    await window.settle();
    window.type('d');
    await window.settle();
    expect(window.takeLog()).toEqual(['a', 'ab', 'abc', 'abcd']);
  });

  test('puts the caret back when a repeated letter is refused', async () => {
    const window = await openField(
      `${BOUND}.onChange((text) => { this.text = text.slice(0, 3) })`,
      "@State text: string = 'aaa'",
    );
    window.type('←←a');
    await window.settle();
    expect(window.shown()).toBe('a|aa');
  });

  test('tells the callback of inputFilter what it has kept out, whichever side has', async () => {
    const window = await openField(`${BOUND}.inputFilter('[a-z]', (refused) => log(refused))`);
    await window.settle();
    window.type('1');
    expect(window.shown()).toBe('|');
    window.type('a2b');
    await window.settle();
    expect([window.shown(), window.takeLog()]).toEqual(['ab|', ['1', '2']]);
  });

  test('cuts what is typed to maxLength, and not what was there', async () => {
    const window = await openField(`${BOUND}.maxLength(3)`, "@State text: string = 'abcde'");
    window.type('←x⌫⌫⌫⌫');
    await window.settle();
    window.type('yz');
    await window.settle();
    expect([window.shown(), window.app.text]).toEqual(['ay|e', 'aye']);
  });

  test('leaves line breaks in the state until the user edits', async () => {
    const window = await openField(BOUND);
    window.app.text = 'a\r\nb';
    await window.settle();
    expect([window.shown(), window.app.text]).toEqual(['ab|', 'a\r\nb']);
  });

  test('sets the caret for its controller in the text that the app knew', async () => {
    const window = await openField(
      `TextInput({ text: $$this.text, controller: this.controller }).onSubmit(() => {
        this.text = '()'; this.controller.caretPosition(2)
      })`,
      `${TEXT}\n controller = new TextInputController()`,
    );
    await window.settle();
    window.type('⏎ab');
    await window.toWorker();
    window.tick();
    window.toPage();
    expect(window.shown()).toBe('()ab|');
  });
});

describe.each([
  [
    'Toggle({ type: ToggleType.Switch, isOn: VALUE })',
    'false',
    (it) => it.click(),
    (it) => it.matches('[aria-checked=true]'),
  ],
  ['Checkbox().opacity(this.on ? 1 : 1).select(VALUE)', 'false', (it) => it.click(), (it) => it.checked],
  ["Radio({ group: 'g' }).checked(VALUE)", 'false', (it) => it.click(), (it) => it.checked],
  ['Slider({ value: VALUE })', '0', (it) => enter(it, '30', 'input'), (it) => it.value === '30'],
  ['DatePicker({ selected: VALUE })', 'new Date()', (it) => enter(it, '2001-02-03'), (it) => it.value === '2001-02-03'],
  ["Select([{ value: 'S' }, { value: 'M' }]).selected(VALUE)", '0', (it) => enter(it, 'M'), (it) => it.value === 'M'],
  ["Select([{ value: 'S' }, { value: 'M' }]).value(VALUE)", "'S'", (it) => enter(it, 'M'), (it) => it.value === 'M'],
])('%s', (call, initial, change, isChanged) => {
  const event = { Sel: 'onSelect', Dat: 'onDateChange' }[call.slice(0, 3)] ?? 'onChange';
  const openChanged = async (value, handler) => {
    const window = await openDelayed(
      `first = ${initial}\n @State on: Object = this.first\n @State count: number = 0`,
      `${call.split('VALUE').join(value)}.width(50 + this.count).${event}((...args) => { ${handler} })`,
    );
    const control = window.find(':is(button, input, select)');
    change(control);
    await window.settle();
    return { ...window, control };
  };

  test("keeps the user's choice over a constant through a rerun", async () => {
    const { control } = await openChanged(initial, 'this.count++');
    expect(isChanged(control)).toBe(true);
  });

  test.each(['$$this.on', 'this.on'])('shows %s when its handler takes the choice back', async (value) => {
    const { control } = await openChanged(value, 'this.on = args[0]; this.on = this.first');
    expect(isChanged(control)).toBe(false);
  });

  test('follows a new model, after its handler has stored the choice in the old one unobserved', async () => {
    const { app, find, settle } = await openDelayed(
      `first = ${initial}\n @State on: Object = { inner: { value: this.first } }`,
      `${call.split('VALUE').join('this.on.inner.value')}.${event}((...args) => {
        this.on.inner.value = typeof this.first === 'string' ? args[1] : args[0] })`,
    );
    const control = find(':is(button, input, select)');
    change(control);
    await settle();
    app.on = { inner: { value: app.first } };
    await settle();
    expect(isChanged(control)).toBe(false);
  });

  test('follows its state', async () => {
    const { control, app, settle } = await openChanged('$$this.on', '');
    expect(isChanged(control)).toBe(true);
    app.on = app.first;
    await settle();
    expect(isChanged(control)).toBe(false);
  });
});

function enter(control, value, event = 'change') {
  control.value = value;
  control.dispatchEvent(new Event(event, { bubbles: true }));
}

test('a Slider shows its value again once its range allows', async () => {
  const { app, find, settle } = await openDelayed('@State max: number = 100', 'Slider({ value: 150, max: this.max })');
  app.max = 200;
  await settle();
  expect(find('input').value).toBe('150');
});

test('a Select with an index and a value shows whichever was set last', async () => {
  const { app, find, settle } = await openDelayed(
    "@State index: number = -1\n @State label: string = 'Size'",
    "Select([{ value: 'S' }, { value: 'M' }]).selected(this.index).value(this.label)",
  );
  const shownAfter = async (state) => {
    Object.assign(app, state);
    await settle();
    return find('select').options[find('select').selectedIndex].textContent;
  };
  const shown = [];
  for (const state of [{}, { index: 1 }, { index: -1 }, { label: 'S' }, { index: 1, label: 'Any' }, { label: '' }]) {
    shown.push(await shownAfter(state));
  }
  expect(shown).toEqual(['Size', 'M', 'Size', 'S', 'Any', 'M']);
});
