/** The page's half of TextInput, TextArea and Search. `forms/edits.ts` states the rule that it follows. */

import { EnterKeyType } from '../../enums.ts';
import { admitted } from '../../forms/admission.ts';
import {
  applyChange,
  type Change,
  type Edit,
  follow,
  type Progress,
  type Range,
  rebase,
  splitsPair,
} from '../../forms/edits.ts';
import type { Behaviour, View } from '../component.ts';
import { clamp, number, options, text } from '../values.ts';

type TextElement = HTMLInputElement | HTMLTextAreaElement;

/** The `keyCode` of a key that an IME has taken. Safari sends the Enter that ends a composition after that end. */
const IME_KEY = 229;

export interface TextFieldBehaviour extends Behaviour {
  update(): void;
  /** Does what the Enter key does. */
  submit(): void;
}

export function textField(view: View, option: 'text' | 'value', element = view.element): TextFieldBehaviour {
  const field = new Field(view, option, element);
  return {
    submit: () => field.submit(),
    update: () => field.update(),
    commands: {
      select: (from, to) => field.select({ from: number(from) ?? 0, to: number(to) ?? 0 }),
      stopEditing: () => element.blur(),
    },
  };
}

class Field {
  readonly #view: View;
  readonly #element: TextElement;
  readonly #option: string;
  #isDrawn = false;
  /** The element's text, but for an edit or a composition that has not been reported yet. */
  #text = '';
  /** What was selected when that began. */
  #replaced: Range | undefined;
  #isComposing = false;
  #sent = 0;
  /** The last of the edits that have been sent, which the worker has not acknowledged. */
  #unheard: Edit[] = [];
  /** How many of the app's changes have been applied. */
  #seen = 0;

  constructor(view: View, option: string, element: HTMLElement) {
    this.#view = view;
    this.#element = element as TextElement;
    this.#option = option;
    element.addEventListener('beforeinput', () => {
      if (!this.#isComposing) this.#replaced = this.#selection;
    });
    element.addEventListener('input', () => this.#report());
    element.addEventListener('compositionstart', () => {
      this.#replaced = this.#selection;
      this.#isComposing = true;
    });
    element.addEventListener('compositionend', () => this.#endComposition());
    element.addEventListener('focus', () => this.#act('onEditChange', true));
    element.addEventListener('blur', () => {
      this.#endComposition();
      this.#act('onEditChange', false);
    });
    element.addEventListener('keydown', ({ key, keyCode, isComposing }) => {
      if (key !== 'Enter' || isComposing || keyCode === IME_KEY || view.type === 'TextArea') return;
      this.submit();
    });
  }

  submit(): void {
    this.#act('onSubmit', this.#view.get('enterKeyType') ?? EnterKeyType.Done);
  }

  /** Applies what the app has changed. That waits while there is a composition, which any write would cut short. */
  update(): void {
    const progress = this.#progress;
    if (!this.#isDrawn) {
      this.#isDrawn = true;
      this.#element.value = progress?.text ?? text(options(this.#view.get('args'))[this.#option]) ?? '';
      this.#text = this.#element.value;
      this.#seen = progress?.made ?? 0;
    }
    if (!progress || this.#isComposing) return;
    this.#unheard.splice(0, this.#unheard.length - (this.#sent - progress.heard));
    let changes = progress.unseen.slice(progress.unseen.length - (progress.made - this.#seen));
    if (!changes.length) return;
    for (const [index, edit] of this.#unheard.entries()) [changes, this.#unheard[index]] = rebase(changes, edit);
    for (const change of changes) this.#apply(change);
    this.#seen = progress.made;
    this.#view.send('edit', this.#seen);
  }

  /** The app counts in the text that it knows, so the range is moved over what has been typed since. */
  select(range: Range): void {
    if (this.#isComposing) return;
    const { from, to } = this.#unheard.reduce((moved: Range, edit) => follow(moved, [edit]), range);
    this.#element.setSelectionRange(Math.max(from, 0), Math.max(to, 0));
  }

  get #progress(): Progress | undefined {
    return this.#view.get('progress') as Progress | undefined;
  }

  get #selection(): Range {
    return { from: this.#element.selectionStart ?? 0, to: this.#element.selectionEnd ?? 0 };
  }

  /** A field that seems full may be about to be cleared. Until the worker has caught up, it alone may refuse a key. */
  get #isSettled(): boolean {
    return !this.#unheard.length && this.#seen === (this.#progress?.made ?? 0);
  }

  /** The app may set the text on such an event, or while the focus is away. An empty edit asks when it has caught up. */
  #act(event: string, argument: unknown): void {
    this.#view.emit(event, argument);
    this.#send({ from: 0, to: 0, text: '' });
  }

  #endComposition(): void {
    if (!this.#isComposing) return;
    this.#isComposing = false;
    this.#report();
    this.update();
  }

  #report(): void {
    if (this.#isComposing) return;
    const [before, typed, replaced] = [this.#text, this.#element.value, this.#replaced];
    const afterCaret = typed.length - this.#selection.to;
    this.#replaced = undefined;
    const edit = editBetween(before, typed, replaced, afterCaret);
    if (!edit) return;
    this.#text = this.#isSettled ? admitted(before, edit, this.#view) : typed;
    if (this.#text !== typed) {
      const caret = Math.max(0, this.#text.length - afterCaret);
      this.#show((this.#text === before && replaced) || { from: caret, to: caret });
      if (this.#text === before) return;
    }
    this.#send(editBetween(before, this.#text, replaced, afterCaret) ?? edit);
  }

  #send(edit: Edit): void {
    this.#unheard.push(edit);
    this.#sent++;
    this.#view.send('edit', this.#seen, edit);
  }

  #apply(change: Change): void {
    this.#text = applyChange(this.#text, change);
    this.#show(follow(this.#selection, change));
  }

  #show({ from, to }: Range): void {
    const element = this.#element;
    const { selectionDirection } = element;
    element.value = this.#text;
    // Safari gives the focus to a field whose selection is set. `:focus` would not match in a tab that is not in front.
    if ((element.getRootNode() as Document | ShadowRoot).activeElement !== element) return;
    element.setSelectionRange(from, to, selectionDirection ?? undefined);
  }
}

/**
 * The edit that the user has made. The texts alone cannot tell where a repeated letter went, or that one was typed over
 * itself. So the edit covers all that was selected, and reaches the caret.
 */
function editBetween(before: string, after: string, replaced: Range | undefined, afterCaret: number): Edit | undefined {
  if (before === after && (!replaced || replaced.from === replaced.to || afterCaret !== after.length - replaced.to)) {
    return undefined;
  }
  const shorter = Math.min(before.length, after.length);
  const mostTail = clamp(before.length - (replaced?.to ?? 0), 0, Math.min(shorter, afterCaret));
  let [head, tail] = [0, 0];
  while (tail < mostTail && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  if (splitsPair(before, before.length - tail)) tail--;
  while (head < Math.min(shorter - tail, replaced?.from ?? shorter) && before[head] === after[head]) head++;
  if (splitsPair(before, head)) head--;
  return { from: head, to: before.length - tail, text: after.slice(head, after.length - tail) };
}
