import { EnterKeyType } from '../../enums.ts';
import type { Behaviour, View } from '../component.ts';
import { number, options, text } from '../values.ts';

type TextElement = HTMLInputElement | HTMLTextAreaElement;

/**
 * Keeps a text field and its state in step. What the user types makes a round trip through the worker, so the text in a
 * frame may be out of date. It is ignored then, and during a composition: the worker is about to hear the newer text.
 */
export function textField(view: View, option: 'text' | 'value'): Behaviour {
  const field = view.element as TextElement;
  let isComposing = false;
  let known = '';
  /** The text at the last Enter, until a frame has caught up with the user. */
  let submitted = '';

  const report = (): void => {
    if (isComposing) return;
    write(field, filtered(field.value, known, view));
    if (field.value === known) return;
    known = field.value;
    view.emitChange({ [`$${option}`]: [known], onChange: [known] });
  };
  // The app has cleared the field after an Enter, but the user has gone on to the next entry already.
  const dropSubmitted = (): void => {
    if (isComposing || !submitted || !field.value.startsWith(submitted)) return;
    write(field, field.value.slice(submitted.length));
    submitted = '';
    report();
  };
  field.addEventListener('input', report);
  field.addEventListener('compositionstart', () => {
    isComposing = true;
  });
  field.addEventListener('compositionend', () => {
    isComposing = false;
    report();
  });
  field.addEventListener('focus', () => view.emit('onEditChange', true));
  field.addEventListener('blur', () => view.emit('onEditChange', false));
  view.element.addEventListener('keydown', (event) => {
    if (event.key !== 'Enter' || event.isComposing || field instanceof HTMLTextAreaElement) return;
    submitted = field.value;
    if (view.type === 'Search') view.emit('onSubmit', field.value);
    else view.emit('onSubmit', view.get('enterKeyType') ?? EnterKeyType.Done, { text: field.value });
  });

  return {
    update(changed) {
      const wanted = text(options(view.get('args'))[option]);
      if (!changed.has('args') || wanted === undefined) return;
      if (isComposing || view.isAhead) {
        if (wanted === '') dropSubmitted();
        return;
      }
      write(field, wanted);
      [known, submitted] = [field.value, ''];
    },
    commands: {
      select: (start, end) => field.setSelectionRange(number(start) ?? 0, number(end) ?? 0),
      stopEditing: () => field.blur(),
    },
  };
}

/** Keeps the caret as far from the end as it was, so that it stays behind what has just been typed. */
function write(field: TextElement, value: string): void {
  if (field.value === value) return;
  const afterCaret = field.value.length - (field.selectionEnd ?? 0);
  field.value = value;
  const caret = Math.max(0, field.value.length - afterCaret);
  if (field.matches(':focus')) field.setSelectionRange(caret, caret);
}

const ALLOWED: Record<string, RegExp> = { numeric: /\d/g, decimal: /[\d.]/g, tel: /[\d\s+*#()-]/g };

/** Only the characters that the field's `inputFilter`, or else its type, lets through. */
function filtered(value: string, before: string, view: View): string {
  const allowed = pattern(view.get('inputFilter')) ?? ALLOWED[view.element.getAttribute('inputmode') ?? ''];
  const kept = allowed ? (value.match(allowed) ?? []).join('') : value;
  // A pattern with anchors matches nothing once one wrong character has been added.
  return !kept && value.length > before.length ? before : kept;
}

function pattern(source: unknown): RegExp | undefined {
  try {
    return typeof source === 'string' && source ? new RegExp(source, 'g') : undefined;
  } catch {
    return undefined;
  }
}
