import { someOf } from '../../core/base/errors.ts';
import type { Recording } from '../recording/recording.ts';
import { SAVING } from '../stores/listings.ts';
import type { Row } from '../stores/outline.ts';
import { button, make, setAttributes, setShown, setText } from './dom.ts';
import type { ItemView } from './keyed-list.ts';

const MAX_LABEL_LENGTH = 200;

interface RowActions {
  choose(): void;
  toggle(): void;
  edit(): void;
}

export function isEditable({ place }: Row, recording: Recording): boolean {
  return place !== undefined && !place.isFixed && !recording.isStopped;
}

export class TreeRow implements ItemView<Row> {
  readonly element: HTMLElement;
  readonly #recording: Recording;
  readonly #label = make('span', 'key');
  readonly #value = make('span', 'value');
  readonly #subscribers = make('span', 'tag subscribers');
  readonly #remark = make('span', 'tag');
  readonly #saving = make('span', 'tag saving');
  readonly #edit: HTMLButtonElement;

  constructor(recording: Recording, { choose, toggle, edit }: RowActions) {
    this.#recording = recording;
    this.#edit = button('Edit', edit);
    this.#edit.tabIndex = -1;
    const entry = make('span', 'entry', this.#label, ' ', this.#value);
    const tags = make('span', 'tags', this.#subscribers, ' ', this.#remark, ' ', this.#saving);
    this.element = make('div', 'row', make('div', 'line', entry, ' ', tags), this.#edit);
    this.element.role = 'treeitem';
    this.element.addEventListener('focusin', choose);
    this.element.onclick = ({ target }) => {
      if (target !== this.#edit) toggle();
    };
  }

  draw(row: Row): void {
    const { depth, label, saving, subscribers = [] } = row;
    const names = subscribers.map((context) => this.#recording.roster.of(context).name);
    const canEdit = isEditable(row, this.#recording);
    if (this.element.ariaLevel !== String(depth)) this.element.style.setProperty('--depth', String(depth));
    setAttributes(this.element, { 'aria-level': depth, 'aria-expanded': row.fold?.isOpen, 'data-type': row.type });
    setText(this.#label, label.length > MAX_LABEL_LENGTH ? `${label.slice(0, MAX_LABEL_LENGTH)}…` : label);
    setText(this.#value, row.text);
    setText(this.#subscribers, names.length ? `subscribed: ${someOf(names)}` : '');
    setText(this.#remark, row.remark ?? '');
    setText(this.#saving, saving ?? '');
    setAttributes(this.#saving, { 'data-saving': saving, title: saving && SAVING[saving] });
    setAttributes(this.#edit, { 'aria-label': canEdit ? `Edit ${row.place?.path}` : undefined });
    setShown(this.#edit, canEdit);
  }
}
