/** The dialogs that an app describes by their texts and buttons. */

import { badArgument, checkObject } from '../../core/base/errors.ts';
import type { Pages } from '../pages.ts';
import { type DialogButton, type DialogOptions, openDialog } from './dialog.ts';
import { DialogAlignment } from './enums.ts';

const SHEET_OFFSET = 40;
const TOP_ALIGNMENTS: unknown[] = [DialogAlignment.Top, DialogAlignment.TopStart, DialogAlignment.TopEnd];

interface AlertOptions extends DialogOptions {
  confirm?: DialogButton;
  primaryButton?: DialogButton;
  secondaryButton?: DialogButton;
}

export const AlertDialog = {
  show(options: AlertOptions): void {
    checkObject(options, 'The argument of AlertDialog.show', "{ message: 'Saved' }");
    const { confirm, primaryButton, secondaryButton, buttons } = options;
    const given = confirm ? [confirm] : (buttons ?? [primaryButton, secondaryButton]);
    openDialog({ ...options, isAlert: true, buttons: listOf(given, 'The buttons of AlertDialog.show') });
  },
};

export const ActionSheet = {
  show(options: AlertOptions): void {
    checkObject(options, 'The argument of ActionSheet.show', "{ title: 'Sort', message: '', sheets: [] }");
    const { confirm, sheets, alignment = DialogAlignment.Bottom } = options;
    openDialog({
      ...options,
      alignment,
      offset: options.offset ?? { dy: TOP_ALIGNMENTS.includes(alignment) ? SHEET_OFFSET : -SHEET_OFFSET },
      sheets: listOf(sheets, 'The sheets of ActionSheet.show'),
      buttons: confirm ? [confirm] : [],
    });
  },
};

/** Without its gaps. */
export function listOf<T>(given: (T | undefined)[] | undefined, what: string): T[] {
  if (!Array.isArray(given)) throw badArgument(what, 'an array', given);
  return given.filter((each): each is T => Boolean(each));
}

export function addAlerts({ scene }: Pages): void {
  Object.assign(scene.uiContext, { showAlertDialog: AlertDialog.show, showActionSheet: ActionSheet.show });
}
