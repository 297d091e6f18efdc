import type { Plugin } from 'vite';
import { isInside } from '../files.ts';
import { reloadPage } from '../reload.ts';
import { type SiteOptions, writeSite } from './site.ts';
import type { Workspace } from './workspace.ts';

const SOURCE_OR_RESOURCE = /\.(ets|ts|js|json5?)$|\/resources\//;

/** Keeps the page in step with the project's files. While they have a fault, the page's script fails with it. */
export function siteUpdates(workspace: Workspace, site: SiteOptions): Plugin {
  let fault: unknown;
  return {
    name: 'arkstage:site',
    enforce: 'pre',
    load: {
      filter: { id: /\/main\.js$/ },
      handler() {
        if (fault) throw fault;
      },
    },
    hotUpdate({ file }) {
      if (this.environment.name !== 'client') return undefined;
      // The rest of the workspace changes only below, where the page is reloaded anyway.
      if (!isInside(file, workspace.project)) return isInside(file, workspace.root) ? [] : undefined;
      if (!SOURCE_OR_RESOURCE.test(file)) return undefined;
      try {
        writeSite(workspace, site);
        fault = undefined;
      } catch (error) {
        fault = error;
      }
      return reloadPage(this.environment);
    },
  };
}
