import { BusinessError, badArgument, ErrorCode, messageOf } from '../../core/base/errors.ts';
import { isObject } from '../../core/base/identity.ts';
import { LocalStorage } from '../../core/stores/v1/local-storage.ts';
import type { WindowHost, WindowView } from '../../ui/dom/window-view.ts';
import type { Manifest } from '../../ui/manifest.ts';
import type { PageEntry } from '../../ui/navigation/page.ts';
import type { Pages } from '../../ui/pages.ts';

/**
 * The module that the Vite plugin makes up for each page under Vitest. All UI code comes from there, so that
 * `arkstage/testing` itself needs neither a DOM nor Vitest.
 */
export interface PageKit {
  /** The page's path, as the router knows it. */
  url: string;
  manifest: Manifest;
  Pages: typeof Pages;
  LocalStorage: typeof LocalStorage;
  default(element: HTMLElement, host: WindowHost): WindowView;
  onTestFinished(callback: () => void): void;
}

interface PageModule {
  arkstageEntry?: PageEntry;
  arkstageTestKit?(): Promise<PageKit>;
}

const EXAMPLE = "() => import('./pages/Index.ets')";
const PLUGIN_ADVICE = "Add arkstage() from 'arkstage/vite' to the plugins in Vitest's config.";
/** What Vite and Node say of a file that no plugin has compiled. */
const NOT_COMPILED = /import analysis|Unknown file extension "\.ets"|Parse fail(ed|ure)/;

/** Takes a page's module, a promise of it, or a function that imports it. */
export async function loadPage(page: unknown): Promise<{ entry: PageEntry; kit: PageKit }> {
  const module = await importPage(page);
  if (!isObject(module)) throw badArgument('The page of renderPage', `a module, as from ${EXAMPLE}`, module);
  // Vitest's stand-in for a mocked module throws when a missing export is read.
  const { arkstageEntry: entry, arkstageTestKit }: PageModule = { ...module };
  if (!entry) throw misuse("The module has no @Entry. Put it on the struct that is the page's root.");
  if (!arkstageTestKit) throw misuse(`renderPage runs only under Vitest. ${PLUGIN_ADVICE}`);
  const kit = await arkstageTestKit();
  if (kit.LocalStorage === LocalStorage) return { entry, kit };
  throw misuse(
    'The page and the test have different copies of arkstage, and so different stores. Install it once. If it is ' +
      "linked, and the test calls vi.resetModules, add a RegExp for its dist folder to Vitest's server.deps.external.",
  );
}

async function importPage(page: unknown): Promise<unknown> {
  if (typeof page === 'function' && page.prototype?.build) {
    throw misuse(`renderPage takes the page's whole module, as from ${EXAMPLE}, and not its struct.`);
  }
  try {
    return await (typeof page === 'function' ? page() : page);
  } catch (cause) {
    throw NOT_COMPILED.test(messageOf(cause)) ? misuse(`The page was not compiled. ${PLUGIN_ADVICE}`, cause) : cause;
  }
}

export function misuse(message: string, cause?: unknown): BusinessError {
  return new BusinessError(ErrorCode.BadArgument, message, cause === undefined ? undefined : { cause });
}
