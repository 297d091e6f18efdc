import type { Context } from '../core/context.ts';
import { currentContext } from '../core/current-context.ts';
import { BusinessError, ErrorCode } from '../core/errors.ts';
import { checkBrowser } from './hub-worker.ts';
import { checkOptions } from './options.ts';
import { RunningApp } from './running-app.ts';
import type { App, AppOptions } from './types.ts';

const apps = new WeakMap<Context, RunningApp>();

/**
 * Joins this page to the app, starting the app's hub if no other tab has. Resolves once the page has the shared state
 * and the saved data. What the page wrote before then joins the app too, and its defaults still never win.
 *
 * @example
 * import worker from './Notes.ts?ability';
 * const app = await startApp({ bundleName: 'com.example.notes', abilities: { Notes: { worker } } });
 * await app.startAbility({ abilityName: 'Notes' });
 */
export async function startApp(options: AppOptions): Promise<App> {
  checkOptions(options);
  checkBrowser();
  const context = currentContext();
  const stopping = apps.get(context)?.stopping;
  if (stopping) await stopping;
  if (context.connection) {
    throw new BusinessError(
      ErrorCode.AlreadyStarted,
      'startApp has already been called in this page. Use the App that it gave, or call its stop() first.',
    );
  }
  const running = await RunningApp.start(options, context);
  apps.set(context, running);
  return running.app;
}
