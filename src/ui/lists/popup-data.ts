import { Controller } from '../controller.ts';
import type { Call } from '../tree/call.ts';

/** An AlphabetIndexer asks for the items of its popup. What the handler returns goes back as a command. */
export function onRequestPopupData(call: Call, handler: ((index: number) => string[]) | undefined): void {
  if (!handler) return;
  const popup = new Controller();
  call.set('popupData', popup).set('onRequestPopupData', (index: number) => {
    const items = handler.call(call.self, index);
    popup.controlled?.command('showPopupData', [index, items]);
  });
}
