import type { DevEnvironment, EnvironmentModuleNode, Plugin } from 'vite';
import { declaresClass } from './classes.ts';
import { HOST, HOST_IN_DEV, hostInDev } from './host-in-dev.ts';
import { importersOf, rerunAfter } from './propagation.ts';

type Environment = Pick<DevEnvironment, 'config'>;

const ENTRY = /^arkstage(\/|$)/;
/** These give a module away even if it gets them through another. */
const NAMES_CLASS = /\b(ObservedV2|Observed|registerClass)\b/;

export function takesHotUpdates({ config }: Environment): boolean {
  return config.command === 'serve' && config.consumer === 'client' && config.server.hmr !== false;
}

/**
 * Reloads the page when a hot update would leave old code running: in an ability, whose worker cannot swap a module, or
 * in a stored object, which keeps its class. Every other update is left to Vite. For the dev server only.
 */
export function hotUpdates(): Plugin {
  /** The ids of the modules, in the version that the browser has, that: */
  const importArkstage = new Set<string | null>();
  const runAbility = new Set<string | null>();
  const declareClass = new Set<string | null>();

  function leavesOldCode(changed: EnvironmentModuleNode[]): boolean {
    if ([...importersOf(changed)].some(({ id }) => runAbility.has(id))) return true;
    // A class may be stored if its module uses arkstage, or hands it to one that does.
    const classes = [...rerunAfter(changed)].filter(({ id }) => declareClass.has(id));
    return [...rerunAfter(classes)].some(({ id }) => importArkstage.has(id));
  }

  function reloadIfNeeded({ hot, logger }: DevEnvironment, changed: EnvironmentModuleNode[]): boolean {
    if (!leavesOldCode(changed)) return false;
    logger.info(`page reload ${changed[0].url} (an ability or a stored class depends on it)`, { timestamp: true });
    hot.send({ type: 'full-reload' });
    return true;
  }

  return {
    name: 'arkstage:hot-updates',

    buildStart() {
      const environment = this.environment as DevEnvironment;
      // A boundary that turns an update down, as React Fast Refresh may, passes it on without a call of `hotUpdate`.
      environment.hot.on('vite:invalidate', ({ path }) => {
        reloadIfNeeded(environment, [...(environment.moduleGraph.urlToModuleMap.get(path)?.importers ?? [])]);
      });
    },

    resolveId(source, importer, options) {
      if (source === HOST_IN_DEV) return source;
      if (!importer || !ENTRY.test(source) || importer === HOST_IN_DEV || ('scan' in options && options.scan))
        return undefined;
      (source === 'arkstage/worker' ? runAbility : importArkstage).add(importer);
      return source === HOST ? HOST_IN_DEV : undefined;
    },

    load: (id) => (id === HOST_IN_DEV ? hostInDev : undefined),

    transform: {
      // By then, TypeScript, JSX and single-file components are JavaScript.
      order: 'post',
      filter: { id: { exclude: /\/node_modules\// } },
      handler(code, id) {
        declareClass.delete(id);
        if (!declaresClass(code, (text) => this.parse(text))) return;
        declareClass.add(id);
        if (NAMES_CLASS.test(code)) importArkstage.add(id);
      },
    },

    hotUpdate: {
      // A framework's plugin may narrow the modules down, for instance to a component's styles.
      order: 'post',
      handler({ modules }) {
        return reloadIfNeeded(this.environment, modules) ? [] : undefined;
      },
    },
  };
}
