import { insidesOf } from '../core/ability/page/insides.ts';
import type { App } from '../core/app/types.ts';
import { badArgument } from '../core/base/errors.ts';
import { Recording } from './recording/recording.ts';
import { Panel } from './view/panel.ts';

/** A connection has one listener, so the panels of an app share a recording. */
const recordings = new WeakMap<App, Recording>();

/**
 * Adds a live panel of the app's contexts, stores and changes to `element`, and starts recording. Returns a function
 * that removes it.
 *
 * @example
 * const app = await startApp(options);
 * const unmount = mountInspector(app, document.querySelector('#inspector')!);
 */
export function mountInspector(app: App, element: HTMLElement): () => void {
  const insides = insidesOf.get(app);
  if (!insides) throw badArgument('The app of mountInspector', 'the App that `await startApp(…)` gives', app);
  if (typeof element?.appendChild !== 'function' || !element.ownerDocument?.defaultView) {
    throw badArgument('The element of mountInspector', 'an element of a page', element);
  }
  const recording = recordings.get(app) ?? new Recording(app, insides);
  recordings.set(app, recording);
  const panel = new Panel(recording, element);
  recording.viewers.add(panel);

  return () => {
    if (!recording.viewers.delete(panel)) return;
    panel.remove();
    if (recording.viewers.size) return;
    recording.stop();
    recordings.delete(app);
  };
}
