import { appStopped, messageOf } from '../../core/base/errors.ts';
import { ABSENT } from '../../core/base/identity.ts';
import type { Recording } from '../recording/recording.ts';
import { parseLiteral, toLiteral } from '../stores/literal.ts';
import type { Row } from '../stores/outline.ts';
import { type Place, readAt, writeAt } from '../stores/place.ts';
import { button, make, setAttributes, setShown, setText } from './dom.ts';

const HINT = 'JSON: "5" is text, 5 a number. Enter applies, Shift+Enter adds a line.';
const REPLACING_HINT =
  'This value is too large to edit as JSON, or holds what JSON cannot, such as a class. ' +
  'What you enter replaces all of it.';

/** Stands apart from the tree, so that nothing which happens to a row can cost what has been typed. */
export class Editor {
  readonly element: HTMLElement;
  readonly #recording: Recording;
  readonly #onClose: () => void;
  readonly #path = make('code', '');
  readonly #input = make('textarea', '');
  readonly #hint = make('p', 'quiet');
  readonly #error = make('p', 'problem');
  /** What was typed for each row, until it is applied or cancelled. */
  readonly #drafts = new Map<string, string>();
  #row!: Row;

  constructor(recording: Recording, onClose: () => void) {
    this.#recording = recording;
    this.#onClose = onClose;
    const [apply, cancel] = [button('Apply', () => this.#apply()), button('Cancel', () => this.#close())];
    const actions = make('div', 'actions', this.#hint, apply, cancel);
    this.element = make('div', 'editor', this.#path, this.#input, this.#error, actions);
    this.#error.role = 'alert';
    setShown(this.element, false);
    setAttributes(this.#input, { spellcheck: false, autocapitalize: 'off' });
    this.#input.oninput = () => this.#drafts.set(this.#row.id, this.#input.value);
    this.element.onkeydown = (event) => this.#press(event);
  }

  open(row: Row): void {
    const place = row.place as Place;
    const { graph } = this.#recording;
    const value = readAt(graph, place);
    const literal = value === ABSENT ? '' : toLiteral(graph, value);
    this.#row = row;
    this.#input.value = this.#drafts.get(row.id) ?? literal ?? '';
    this.#input.rows = Math.min(this.#input.value.split('\n').length, 5);
    this.#input.ariaLabel = `New value of ${place.path}`;
    setText(this.#path, place.path);
    setText(this.#hint, literal === undefined ? REPLACING_HINT : HINT);
    this.#complain('');
    setShown(this.element, true);
    this.#input.focus();
    this.#input.select();
  }

  #press(event: KeyboardEvent): void {
    if (event.isComposing) return;
    if (event.key === 'Escape') this.#close();
    else if (event.key === 'Enter' && !event.shiftKey && event.target === this.#input) this.#apply();
    else return;
    event.preventDefault();
  }

  #apply(): void {
    try {
      if (this.#recording.isStopped) throw appStopped();
      writeAt(this.#recording.insides.context, this.#row.place as Place, parseLiteral(this.#input.value));
      this.#close();
    } catch (error) {
      this.#complain(messageOf(error));
    }
  }

  #complain(message: string): void {
    setText(this.#error, message);
    this.#input.ariaInvalid = String(message !== '');
  }

  #close(): void {
    this.#drafts.delete(this.#row.id);
    this.#complain('');
    setShown(this.element, false);
    this.#onClose();
  }
}
