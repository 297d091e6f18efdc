import { AbilityStage } from 'arkstage';
import { eraseData, startApp } from 'arkstage/host';
import desk from './desk/Desk.ets?ability';
import scripted from './Scripted.ts?ability';
import subject from './Subject.ts?ability';
import { runInScope, scope } from './scope.ts';

class Stage extends AbilityStage {
  override onAcceptWant(want) {
    return want.parameters.key ?? '';
  }
}

const options = {
  bundleName: 'dev.arkstage.tests',
  stage: Stage,
  abilities: {
    Singleton: { worker: subject },
    Multiton: { worker: subject, launchType: 'multiton' },
    Specified: { worker: subject, launchType: 'specified' },
    AppWide: { worker: subject, scope: 'app' },
    Desk: { worker: desk, launchType: 'multiton' },
    Scripted: { worker: scripted },
    OwnEntry: { worker: () => new Worker(new URL('./own-entry.ts', import.meta.url), { type: 'module' }) },
    MissingModule: {
      worker: () => new Worker(new URL('./own-entry.ts', import.meta.url), { type: 'module', name: './no-module.js' }),
    },
  },
};

Object.assign(scope, {
  startApp,
  eraseData,
  options,
  /** Starts the app with the options above and any of the test's own. It is then `scope.app`. */
  start: async (own) => {
    scope.app = await startApp({ ...options, ...own });
    return scope.app;
  },
  loadInspector: () => import('arkstage/inspector'),
  handle: (id) => scope.app.abilities().find((ability) => ability.id === id),
});
globalThis.runInScope = runInScope;
