/** The globals of dialogs, popups, sheets and menus. */

export { ActionSheet, AlertDialog } from './alerts.ts';
export { CustomDialogController } from './custom-dialog.ts';
export * from './enums.ts';
export { ContextMenu } from './menus.ts';
