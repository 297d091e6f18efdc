import { SelectStatus } from '../../forms/enums.ts';
import type { Component } from '../component.ts';
import { groupWatchers, membersOf } from '../shared/check-groups.ts';
import { whenSet } from '../shared/control.ts';
import { tickCss } from '../shared/ticks.ts';
import { boxStyles } from './checkbox.ts';

const { shape, ...colors } = boxStyles;

function check(members: HTMLInputElement[], isChecked: boolean): void {
  for (const member of members.filter((each) => each.checked !== isChecked)) {
    member.checked = isChecked;
    member.dispatchEvent(new Event('change'));
  }
}

export const CheckboxGroup: Component = {
  tag: 'input',
  isLeaf: true,
  css: `
    ${tickCss(':is(:checked, :indeterminate)')}
    &[data-square] { border-radius: 4px; }
    &:indeterminate::after { inset: calc(50% - 1px) 22%; border-width: 0 0 2px; rotate: none; }`,
  optionNames: ['group'],
  args: () => ({ '@type': 'checkbox' }),
  styles: { ...colors, checkboxShape: shape },
  uses: ['selectAll', 'onChange'],
  accepts: ['mark'],
  mount(view) {
    const input = view.element as HTMLInputElement;
    const isSet = whenSet(view, 'selectAll');
    /** The checked members' names, as last seen. */
    let seen: string | undefined;
    let isDue = false;
    /** What `selectAll` was last known to be. */
    let wanted = false;
    const look = (): void => {
      isDue = false;
      const members = membersOf(view);
      const name = members.filter(({ checked }) => checked).map(({ value }) => value);
      const some = name.length < members.length ? SelectStatus.Part : SelectStatus.All;
      const status = name.length ? some : SelectStatus.None;
      const [before, now] = [seen, JSON.stringify([name, status])];
      seen = now;
      input.checked = status === SelectStatus.All;
      input.indeterminate = status === SelectStatus.Part;
      if (before === undefined || before === now) return;
      // A binding says whether all are checked. One that only some have made false must not clear the rest.
      wanted = input.checked;
      view.emitChange({ $selectAll: [input.checked] });
      view.emit('onChange', { name, status });
    };
    const lookSoon = (): void => {
      if (!isDue) queueMicrotask(look);
      isDue = true;
    };
    groupWatchers.add(lookSoon);
    view.signal.addEventListener('abort', () => groupWatchers.delete(lookSoon));
    input.addEventListener('change', () => {
      check(
        membersOf(view).filter(({ disabled }) => !disabled),
        input.checked,
      );
      lookSoon();
    });
    return {
      update(changed) {
        const isAll = view.get('selectAll') === true;
        // Its members have their places once the whole frame has been drawn. At first, their own `select` wins.
        const isFirst = seen === undefined;
        if (isSet(changed) && isAll !== wanted) {
          wanted = isAll;
          queueMicrotask(() =>
            check(
              membersOf(view).filter(({ dataset }) => !isFirst || !('selects' in dataset)),
              isAll,
            ),
          );
        }
        lookSoon();
      },
    };
  },
};
