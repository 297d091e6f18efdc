import type { Component } from '../component.ts';
import { create } from '../elements.ts';
import { FIELD_CSS } from '../shared/field.ts';
import { font, fontStyles } from '../shared/font.ts';
import { list, number, options, text } from '../values.ts';

export const Select: Component = {
  tag: 'select',
  isLeaf: true,
  css: `${FIELD_CSS} font-weight: 500; cursor: pointer; & > option { background: var(--ark-raised); }`,
  styles: { font, fontColor: fontStyles.fontColor },
  uses: ['selected', 'value', 'onSelect'],
  accepts: ['optionFont', 'optionFontColor', 'optionBgColor', 'selectedOptionFont', 'selectedOptionFontColor'],
  mount(view) {
    const select = view.element as HTMLSelectElement;
    /** Shows `value` until something is selected. */
    const prompt = create('option', '');
    prompt.hidden = true;
    let labels: string[] = [];
    let index = -1;
    select.addEventListener('change', () => {
      index = select.selectedIndex - 1;
      view.emitChange({ $selected: [index], $value: [labels[index]], onSelect: [index, labels[index]] });
    });
    return {
      update(changed) {
        if (changed.has('args')) {
          labels = list(view.get('args')).map((option) => text(options(option).value) ?? '');
          select.replaceChildren(prompt, ...labels.map((label) => create('option', '', label)));
        }
        if (changed.has('selected') && !view.isAhead) index = number(view.get('selected')) ?? -1;
        prompt.textContent = text(view.get('value')) ?? '';
        select.selectedIndex = index in labels ? index + 1 : 0;
      },
    };
  },
};
