import { isObject } from '../../core/base/identity.ts';
import { hasStaleInput } from '../lifecycle/activity.ts';
import type { Attributes } from '../protocol.ts';
import { admitted, type Gate } from './admission.ts';
import { Control } from './control.ts';
import { diff } from './diff.ts';
import { applyChange, type Change, type Edit, type EditEvent, type Progress, type Range, rebase } from './edits.ts';

/** How many keys an app's copy of the text can lag behind. */
const MAX_ECHOES = 64;

/** The worker's half of TextInput, TextArea and Search. It has the text as the app knows it: see `edits.ts`. */
export class TextField extends Control {
  readonly #option = Object.keys(this.values)[0];
  #text = '';
  #heard = 0;
  #made = 0;
  #unseen: Change[] = [];
  /** Where the edit being handled has put its text. A handler that corrects the text most likely does so there. */
  #typed: Range | undefined;
  /** The texts that `onChange` has been told of and the app has not given back yet, oldest first. */
  #echoes: string[] = [];

  override handle(event: string, args: unknown[]): void {
    if (event === 'edit') this.#receive(...(args as EditEvent));
    else if (event === 'onSubmit') this.#submit(args[0]);
    else super.handle(event, args);
  }

  protected override reset(): void {
    this.#echoes = [];
    super.reset();
  }

  protected override setValues(names: string[], data: Attributes): void {
    const text = this.#displayable(this.valueIn(data, this.#option));
    if (!this.attributes) this.#text = text ?? '';
    if (text === undefined || !names.length) return;
    // A handler that stores the text late gives back one that the user has typed on from. That is no change.
    const echo = this.#echoes.indexOf(text);
    this.#echoes.splice(0, echo < 0 ? MAX_ECHOES : echo + 1);
    if (echo >= 0 || text === this.#text) return;
    this.#change(text);
    this.#sendProgress();
  }

  #receive(seen: number, edit?: Edit): void {
    const { scheduler } = this.scene;
    // What the app has set so far comes before this edit, and may be on its way down a chain of parameters.
    if (edit) scheduler.runFrame();
    this.#unseen.splice(0, this.#unseen.length - (this.#made - seen));
    if (!edit || this.isDestroyed) return;
    const [unseen, rebased] = rebase(this.#unseen, edit);
    this.#unseen = unseen;
    this.#heard++;
    if (edit.text || edit.from < edit.to) this.#apply(rebased);
    else this.#echoes = [];
    this.#sendProgress();
    scheduler.runFrame();
    this.#typed = undefined;
  }

  #apply(edit: Edit): void {
    const before = this.#text;
    const gate: Gate = {
      all: (attribute) => this.attributes?.[attribute] ?? [],
      send: (event, refused) => this.emit(event, refused),
    };
    const text = hasStaleInput(this) ? before : admitted(before, edit, gate);
    this.#text = applyChange(before, [edit]);
    this.#typed = { from: edit.from, to: edit.from + edit.text.length };
    if (text !== this.#text) this.#change(text);
    if (text === before) return;
    this.#echoes = [...this.#echoes.slice(1 - MAX_ECHOES), text];
    super.handle(`$${this.#option}`, [text]);
    super.handle('onChange', [text]);
  }

  /** The page's text may still hold an entry that the app has cleared, so the handler gets this one. */
  #submit(enterKey: unknown): void {
    if (hasStaleInput(this)) return;
    const text = this.#text;
    this.#echoes = [];
    // A field never loses the focus by Enter, so there is nothing for `keepEditableState` to do.
    super.handle('onSubmit', this.type === 'Search' ? [text] : [enterKey, { text, keepEditableState() {} }]);
  }

  #change(text: string): void {
    this.#unseen.push(diff(this.#text, text, this.#typed));
    this.#made++;
    this.#text = text;
    this.#typed = undefined;
  }

  #sendProgress(): void {
    const progress: Progress = { heard: this.#heard, made: this.#made, unseen: [...this.#unseen], text: this.#text };
    this.scene.surface.send(['update', this.id, { progress: [progress] }]);
  }

  /** With line breaks as the element will have them, or offsets would differ between the two sides. */
  #displayable(value: unknown): string | undefined {
    if (value === undefined || value === null || isObject(value)) return undefined;
    return String(value).replace(/\r\n?|\n/g, this.type === 'TextArea' ? '\n' : '');
  }
}
