import { MessageChannel } from 'node:worker_threads';
import { BusinessError, badArgument, checkObject, ErrorCode } from '../../core/base/errors.ts';
import { currentContext } from '../../core/binding/current-context.ts';
import { deepCopy } from '../../core/observe/views/deep-copy.ts';
import { LocalStorage } from '../../core/stores/v1/local-storage.ts';
import { Thread } from '../browser/thread.ts';
import { loadPage, misuse, type PageKit } from './page-kit.ts';
import { TestWindow } from './test-window.ts';
import type { RenderedPage, RenderPageOptions } from './types.ts';

const OPTIONS = ['storage', 'params'];

/** Lets all pending frames be drawn. Fake timers, which may come and go, leave a message alone. */
function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.once('close', resolve);
    port2.close();
  });
}

/**
 * Draws an ArkTS page into `document.body`, under Vitest with the `arkstage()` plugin and a DOM such as happy-dom. The
 * page has the test's stores, and its project's resources, pages and route map. What it throws fails the test, at
 * whose end it is unmounted.
 *
 * @param page The module of a file with an `@Entry`, or a function that imports it.
 * @example
 * await renderPage(() => import('./pages/Index.ets'));
 * await userEvent.click(screen.getByRole('button', { name: 'Add' }));
 */
export async function renderPage(
  page: object | (() => Promise<object>),
  options: RenderPageOptions = {},
): Promise<RenderedPage> {
  checkSurroundings();
  checkOptions(options);
  const window = new TestWindow(currentContext(), options.storage);
  try {
    const { entry, kit } = await loadPage(page);
    if (!window.isOpen) throw misuse('renderPage or resetStores was called while a page was loading. Await it first.');
    closeAfterTest(window, kit);
    await window.show(kit, entry, deepCopy(options.params));
    await nextTask();
    window.throwErrors();
  } catch (error) {
    window.close();
    throw error;
  }
  return {
    container: window.element,
    context: window.ability.context,
    async back() {
      window.send(['back']);
      await nextTask();
    },
    unmount: () => window.close(),
  };
}

function closeAfterTest(window: TestWindow, kit: PageKit): void {
  try {
    kit.onTestFinished(() => {
      window.close();
      window.throwErrors();
    });
  } catch (cause) {
    throw misuse('A page lasts for one test, so call renderPage in the test or in beforeEach.', cause);
  }
}

function checkSurroundings(): void {
  if (typeof document === 'undefined') {
    const message = "renderPage needs a DOM. Install happy-dom, and set environment: 'happy-dom' in Vitest's config.";
    throw new BusinessError(ErrorCode.UnsupportedBrowser, message);
  }
  if (Thread.current || currentContext().connection) {
    const message = 'renderPage runs a page without an app, so it works neither inside explore nor after startApp.';
    throw new BusinessError(ErrorCode.AlreadyStarted, message);
  }
}

function checkOptions(options: RenderPageOptions): void {
  checkObject(options, 'The options of renderPage', '{ storage, params }');
  if (options instanceof LocalStorage) throw misuse('renderPage takes a LocalStorage as an option: { storage }.');
  const unknown = Object.keys(options).find((key) => !OPTIONS.includes(key));
  if (unknown) throw misuse(`renderPage has no option ${JSON.stringify(unknown)}. It has ${OPTIONS.join(' and ')}.`);
  if (options.storage !== undefined && !(options.storage instanceof LocalStorage)) {
    throw badArgument('The storage of renderPage', 'a LocalStorage', options.storage);
  }
}
