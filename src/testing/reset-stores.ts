import { BusinessError, ErrorCode } from '../core/base/errors.ts';
import { Context } from '../core/binding/context.ts';
import { currentContext, resolveContextWith } from '../core/binding/current-context.ts';
import { Thread } from './browser/thread.ts';
import { closeTestWindow } from './pages/test-window.ts';

/**
 * Gives a unit test that runs without an app new, empty stores. Links, connected objects, watchers and error listeners
 * from before stay with the old stores, so none has to be released first. An object from before can be stored again.
 * A page that `renderPage` has drawn is unmounted.
 *
 * @example
 * beforeEach(resetStores);
 */
export function resetStores(): void {
  if (Thread.current || currentContext().connection) {
    throw new BusinessError(
      ErrorCode.AlreadyStarted,
      'resetStores is for tests that run without an app, but one is running. Await app.stop() first, or use ' +
        'app.erase(). Inside explore it is not needed: each run starts with empty stores.',
    );
  }
  closeTestWindow();
  const fresh = new Context();
  resolveContextWith(() => Thread.current?.context ?? fresh);
}
