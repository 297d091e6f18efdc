/** A real page in happy-dom on a real worker half, with messages that pass only when the test says. */

import { Window } from 'happy-dom';
import { onTestFinished, vi } from 'vitest';
import * as nodes from '../../../src/ui/dom/nodes/index.ts';
import { catalog, WindowView } from '../../support/catalog.ts';
import { open, pageV1 } from './open.ts';

const GLOBALS = ['document', 'Element', 'HTMLElement', 'ShadowRoot', 'CSSStyleSheet', 'Event', 'AbortController'];
/** The nodes of extensions draw nothing here, since they need more of a browser than a form does. */
const blanks = Object.fromEntries(Object.keys(nodes).map((name) => [name, {}]));
const CATALOG = { ...catalog, components: { ...catalog.components, ...blanks, Receipt: nodes.Receipt } };

/** `more` is further code for the file. The page's struct is `app`. */
export async function openDelayed(members: string, content: string, more = '') {
  const worker = await open(`export const made = []
    ${more}
    ${pageV1(`${members}\n aboutToAppear() { made.push(this) }`, content)}`);
  const dom = new Window();
  for (const name of GLOBALS) vi.stubGlobal(name, dom[name]);
  const [frames, inputs] = [[], []];
  const element = document.body.appendChild(document.createElement('section'));
  const view = new WindowView(element, { send: (input) => inputs.push(structuredClone(input)), close() {} }, CATALOG);
  onTestFinished(() => {
    view.dispose();
    vi.unstubAllGlobals();
  });
  const patches = [...worker.nodes.values()].flatMap(({ id, type, attributes, children }) => [
    ...(id > 1 ? [['create', id, type, attributes]] : []),
    ['children', id, children],
  ]);
  view.draw(structuredClone({ patches, heard: 0 }));
  const record = worker.draw.bind(worker);
  worker.draw = (frame) => {
    frames.push(structuredClone(frame));
    record(frame);
  };

  /** Delivers one input, and lets the promises that its handler awaits go on. */
  const toWorker = async () => {
    if (inputs.length) worker.ability.window.content.receive(inputs.shift());
    for (let turn = 0; turn < 5; turn++) await undefined;
  };
  const toPage = () => frames.length && view.draw(frames.shift());
  const tick = () => worker.clock.advance(16);
  return {
    app: worker.module.made[0],
    takeLog: () => worker.takeLog(),
    find: (selector: string) => element.querySelector(`.ark-window-content ${selector}`),
    toWorker,
    toPage,
    tick,
    async settle() {
      do {
        while (frames.length) toPage();
        await toWorker();
        tick();
      } while (inputs.length || frames.length);
    },
  };
}

/** Does to a text field what a browser does for these keys. */
export function keyboardOf(field) {
  const fire = (type, more = {}) => field.dispatchEvent(Object.assign(new Event(type, { bubbles: true }), more));
  const replace = (from, to, text) => {
    fire('beforeinput');
    field.value = field.value.slice(0, from) + text + field.value.slice(to);
    field.setSelectionRange(from + text.length, from + text.length);
    fire('input');
  };
  const insert = (text) => replace(field.selectionStart, field.selectionEnd, text);
  const previous = () => field.selectionStart - ([...field.value.slice(0, field.selectionStart)].at(-1)?.length ?? 0);
  let composed = '';
  const compose = (text) => {
    if (!composed) fire('compositionstart');
    replace(field.selectionStart - composed.length, field.selectionEnd, text);
    composed = text;
  };
  const keys = {
    '⏎': () => (field.localName === 'textarea' ? insert('\n') : fire('keydown', { key: 'Enter' })),
    '⌫': () => (field.selectionStart < field.selectionEnd ? insert('') : replace(previous(), field.selectionEnd, '')),
    '←': () => field.setSelectionRange(previous(), previous()),
    '∀': () => field.setSelectionRange(0, field.value.length),
    '…': () => compose(`${composed}n`),
    你() {
      compose('你');
      composed = '';
      fire('compositionend');
    },
  };
  field.focus();
  field.setSelectionRange(field.value.length, field.value.length);
  /** ∀ selects all, and … adds to a composition that 你 ends. */
  return (typed: string) => {
    for (const key of typed) (keys[key] ?? insert)(key);
  };
}
