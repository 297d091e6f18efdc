/** Helpers for telling a Subject what to do in its callbacks. Tests import this file; the app does not. */

const CALLBACKS = [
  'onCreate',
  'onWindowStageCreate',
  'onNewWant',
  'onWillForeground',
  'onForeground',
  'onDidForeground',
  'onWillBackground',
  'onBackground',
  'onDidBackground',
  'onWindowStageWillDestroy',
  'onWindowStageDestroy',
  'onDestroy',
];

/** The same object, with each function as its source. */
export function sources(functions) {
  return Object.fromEntries(Object.entries(functions).map(([name, work]) => [name, String(work)]));
}

/** Want parameters that run these functions, by callback name. Each gets the scope and the callback's arguments. */
export function hooked(hooks) {
  return { hooks: sources(hooks) };
}

/** Want parameters that add each lifecycle callback, as `label.callback`, to the journal. */
export function journaled(label: string) {
  const note = (name: string) => `({ AppStorage }) => void AppStorage.get('journal').push('${label}.${name}')`;
  return hooked(Object.fromEntries(CALLBACKS.map((name) => [name, note(name)])));
}

/**
 * Creates the journal, an array in AppStorage. The returned function takes out what has been added so far. Give it
 * entries to wait for when another ability has yet to react: a start or an end waits only for its own callbacks.
 */
export async function openJournal(tab) {
  await tab.run(({ AppStorage }) => AppStorage.setOrCreate('journal', []));
  const take = async ({ AppStorage, when }, awaited) => {
    await when(() => awaited.every((entry) => AppStorage.get('journal').includes(entry)));
    return AppStorage.get('journal').splice(0);
  };
  return (...awaited: string[]) => tab.run(take, awaited);
}
