/** The dialogs of `promptAction`. */

import { badArgument, checkFunction, checkObject } from '../../core/base/errors.ts';
import type { ComponentContent } from '../builder-nodes/component-content.ts';
import { promptsOf } from '../extensions/prompts.ts';
import type { Pages } from '../pages.ts';
import { listOf } from './alerts.ts';
import { ContentLayers, promised } from './content-layers.ts';
import { type DialogOptions, openDialog } from './dialog.ts';
import { DialogAlignment, DialogButtonDirection } from './enums.ts';
import type { Layer } from './layer.ts';
import { attachController, type DialogController } from './levels.ts';

const MAX_MENU_BUTTONS = 6;

interface Choice {
  index: number;
}

type Answer = (error: unknown, choice: Choice) => void;

/** What a dialog is rejected with when the user makes no choice. */
class Cancelled extends Error {}

export function addPromptDialogs(pages: Pages): void {
  const ask = (given: DialogOptions, buttons: object[], callback: Answer | undefined): Promise<Choice> | undefined => {
    const outcome = promised(() => choiceAmong(buttons, given));
    if (!callback) return outcome;
    // Unlike most callbacks, these get no error object on success, and apps test for that.
    const answer = (error: unknown, choice: Choice = { index: -1 }): void =>
      pages.scene.reporter.guard("A dialog's callback", () => callback(error, choice));
    outcome.then((choice) => answer(null, choice), answer);
    return undefined;
  };
  Object.assign(promptsOf(pages), customDialogTools(), {
    showDialog(given: DialogOptions, callback?: Answer) {
      checkObject(given, 'The argument of showDialog', "{ message: 'Delete it?', buttons: [] }");
      return ask({ ...given, isAlert: true }, listOf(given.buttons ?? [], 'The buttons of showDialog'), callback);
    },
    showActionMenu(given: DialogOptions, callback?: Answer) {
      checkObject(given, 'The argument of showActionMenu', "{ title: 'Sort', buttons: [] }");
      const buttons = listOf(given.buttons, 'The buttons of showActionMenu').slice(0, MAX_MENU_BUTTONS);
      const layout = { alignment: DialogAlignment.Bottom, buttonDirection: DialogButtonDirection.VERTICAL };
      return ask({ ...given, ...layout, hasCancelButton: true }, buttons, callback);
    },
  });
  // Leaving a dialog is no fault, and a device shows nothing if the app does not catch it.
  const showFailure = pages.showFailure.bind(pages);
  pages.showFailure = (error) => error instanceof Cancelled || showFailure(error);
  globalThis.addEventListener?.('unhandledrejection', (event) => {
    if (event.reason instanceof Cancelled) event.preventDefault();
  });
}

function choiceAmong(buttons: object[], given: DialogOptions): Promise<Choice> {
  return new Promise((resolve, reject) => {
    openDialog({
      ...given,
      buttons: buttons.map(Object).map(({ text, color, ...rest }, index) => ({
        ...rest,
        value: text,
        fontColor: color,
        action: () => resolve({ index }),
      })),
      cancel: () => reject(new Cancelled('cancel')),
    });
  });
}

function customDialogTools(): object {
  const byContent = new ContentLayers('dialog');
  const byId = new Map<number, Layer>();
  let lastId = 0;

  const present = (builder: unknown, controller?: DialogController, given: DialogOptions = {}): Promise<number> => {
    checkFunction(builder, 'The builder of a custom dialog');
    const id = ++lastId;
    const onDidDisappear = (): void => {
      byId.delete(id);
      given.onDidDisappear?.();
    };
    const dialog = openDialog({ ...given, onDidDisappear }, () => (builder as (id: number) => void)(id));
    byId.set(id, attachController(controller, dialog));
    return promised(() => id);
  };
  const openContent = (content: ComponentContent, controller?: DialogController, given?: DialogOptions) =>
    byContent.openWith(content, (draw) =>
      attachController(controller, openDialog({ ...given, customStyle: true }, draw)),
    );

  return {
    presentCustomDialog: present,
    openCustomDialogWithController: openContent,
    openCustomDialog(first: ComponentContent | DialogOptions, given?: DialogOptions) {
      checkObject(first, 'The argument of openCustomDialog', '{ builder: () => this.content() }');
      if ('builder' in first) return present(first.builder, undefined, first);
      return openContent(first as ComponentContent, undefined, given);
    },
    updateCustomDialog: (content: object, { alignment, offset, autoCancel, maskColor }: DialogOptions = {}) =>
      byContent.changeWith(content, (dialog) => dialog.amend({ alignment, offset, autoCancel, maskColor })),
    closeCustomDialog(which: number | object) {
      if (typeof which === 'number') return byId.get(which)?.close();
      if (which) return byContent.closeWith(which);
      throw badArgument('The argument of closeCustomDialog', "a dialog's id or its ComponentContent", which);
    },
  };
}
