import type { Plugin } from 'vite';
import { isInside } from '../files.ts';
import { reloadPage } from '../reload.ts';
import { causesOf } from './explain.ts';
import type { Faults } from './overlay/faults.ts';
import { type SiteOptions, writeSite } from './site.ts';
import type { Workspace } from './workspace.ts';

const SOURCE_OR_RESOURCE = /\.(ets|[cm]?[jt]s|json5?)$|\/resources\//;

/** Keeps the page in step with the project's files. While they have a fault, the page's script fails with it. */
export function siteUpdates(workspace: Workspace, site: SiteOptions, faults: Faults): Plugin {
  let fault: unknown;
  return {
    name: 'arkstage:site',
    enforce: 'pre',
    load: {
      filter: { id: /\/main\.js$/ },
      handler(id) {
        if (fault && !isInside(id, workspace.project)) throw fault;
      },
    },
    hotUpdate({ file, modules }) {
      if (this.environment.name !== 'client') return undefined;
      // The rest of the workspace changes only below, where the page is reloaded anyway.
      if (isInside(file, workspace.root) && !isInside(file, workspace.project)) return [];
      if (!SOURCE_OR_RESOURCE.test(file) && !modules.length) return undefined;
      faults.clear();
      try {
        faults.addWarningsOf(writeSite(workspace, site));
        fault = undefined;
      } catch (error) {
        // One that was there before is told when the page asks for its script, and so once for many saved files.
        if (String(error) !== String(fault)) for (const cause of causesOf(error, workspace)) faults.add(cause);
        fault = error;
      }
      return reloadPage(this.environment);
    },
  };
}
