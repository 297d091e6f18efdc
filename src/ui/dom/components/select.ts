import type { Component } from '../component.ts';
import { create } from '../elements.ts';
import { choose, whenSet } from '../shared/control.ts';
import { FIELD_CSS } from '../shared/field.ts';
import { font, fontStyles } from '../shared/font.ts';
import { list, number, options, text } from '../values.ts';

/** WebKit's own drop-down ignores the colours, the radius or the padding that it is given, so there this draws one. */
const WEBKIT_CSS = `
  @supports (background: -webkit-named-image(any)) {
    & {
      appearance: none; padding-right: 36px !important; background-size: 5px 5px;
      background-position: right 21px center, right 16px center;
      background-image:
        linear-gradient(45deg, #0000 50%, currentColor 50%), linear-gradient(-45deg, #0000 50%, currentColor 50%);
    }
  }`;

export const Select: Component = {
  tag: 'select',
  isLeaf: true,
  css: `${FIELD_CSS} font-weight: 500; cursor: pointer; & > option { background: var(--ark-raised); } ${WEBKIT_CSS}`,
  optionNames: ['value'],
  styles: { font, fontColor: fontStyles.fontColor },
  uses: ['selected', 'value', 'onSelect'],
  accepts: [
    ...['optionFont', 'optionFontColor', 'optionBgColor', 'optionWidth', 'optionHeight', 'menuAlign', 'divider'],
    ...['selectedOptionFont', 'selectedOptionFontColor', 'selectedOptionBgColor', 'menuBackgroundColor', 'space'],
  ],
  mount(view) {
    const select = view.element as HTMLSelectElement;
    /** Shows `value` while no option does. */
    const prompt = create('option', '');
    prompt.hidden = true;
    const [isIndexSet, isLabelSet] = [whenSet(view, 'selected'), whenSet(view, 'value')];
    let labels: string[] = [];
    let index = -1;
    /** Decides what shows, as `value` does on a device, unless an index has been set since. */
    let label: string | undefined;
    select.addEventListener('change', () => {
      index = select.selectedIndex - 1;
      label = view.has('selected') ? undefined : labels[index];
      view.emitChange({ $selected: [index] });
      choose(view, 'value', labels[index], { onSelect: [index, labels[index]] });
    });
    return {
      update(changed) {
        const value = text(view.get('value'));
        if (changed.has('args')) {
          labels = list(view.get('args')).map((option) => text(options(option).value) ?? '');
          select.replaceChildren(prompt, ...labels.map((each) => create('option', '', each)));
        }
        if (isIndexSet(changed) && view.has('selected'))
          [index, label] = [number(view.get('selected') ?? 0) ?? -1, undefined];
        if (isLabelSet(changed)) label = value || (view.has('selected') ? undefined : '');
        const shown = label === undefined || labels[index] === label ? index : labels.indexOf(label);
        prompt.textContent = value ?? '';
        select.selectedIndex = shown in labels ? shown + 1 : 0;
      },
    };
  },
};
