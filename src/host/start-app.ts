import { RunningApp } from '../core/app/running-app.ts';
import type { App } from '../core/app/types.ts';
import { BusinessError, ErrorCode } from '../core/base/errors.ts';
import { systemClock } from '../core/base/platform.ts';
import { ignore, pause } from '../core/base/waiting.ts';
import type { Context } from '../core/binding/context.ts';
import { currentContext } from '../core/binding/current-context.ts';
import { BrowserPage } from './browser-page.ts';
import { checkBrowser } from './browser-support.ts';
import { checkOptions } from './options.ts';
import { activation, isPrerendering } from './page-lifecycle.ts';
import { atSite } from './site.ts';
import type { AppOptions } from './types.ts';

const lastStarts = new WeakMap<Context, Promise<RunningApp>>();

/**
 * Joins this page to the app, starting the app's hub if no other tab has. Resolves once the page has the shared state
 * and the saved data. What the page wrote before then joins the app too, and its defaults still never win.
 * In a page that is being prerendered, it waits until the page is shown.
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
  // Web Locks answer a prerendered page only once it is shown, so every deadline of a start would pass.
  if (isPrerendering()) await activation();
  while (context.connection) await endOfLastStart(context);
  const starting = atSite(options, async (site) => {
    const running = new RunningApp(options, context, new BrowserPage(context, site, options));
    await running.started;
    return running;
  });
  lastStarts.set(context, starting);
  return (await starting).started;
}

async function endOfLastStart(context: Context): Promise<void> {
  const running = await lastStarts.get(context)?.catch(ignore);
  if (!running) return;
  // React's strict mode asks for the second start early, and stops the first as soon as that has resolved.
  if (!running.stopping) await pause(systemClock, 0);
  if (running.stopping) return running.stopping;
  throw new BusinessError(
    ErrorCode.AlreadyStarted,
    'startApp has already been called in this page. Use the App that it gave, or call its stop() first.',
  );
}
