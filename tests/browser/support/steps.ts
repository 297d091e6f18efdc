/** What the tests of failures have a page or an ability do. Those whose first argument is the scope are for `run`. */

/** A tab that has started the app. `kept.states` are the states since then, and `kept.problems` what onError got. */
export async function startedTab(browser, { hubUrl, hasSharedWorker = true, prepare } = {}) {
  const tab = await browser.open(prepare);
  await tab.run(noteProblems);
  const start = async ({ kept, start, watch }, { hubUrl, hasSharedWorker }) => {
    if (!hasSharedWorker) delete globalThis.SharedWorker;
    const app = await start({ hubUrl });
    kept.states = [];
    watch(
      () => app.status.state,
      (state) => kept.states.push(state),
    );
  };
  await tab.run(start, { hubUrl, hasSharedWorker });
  return tab;
}

export function noteProblems({ kept, onError }) {
  kept.problems = [];
  onError(({ code, message }) => kept.problems.push({ code, message }));
}

export function problems({ kept }) {
  return kept.problems;
}

export function status({ app }) {
  return app.status;
}

export async function read({ AppStorage, synced }, keys) {
  await synced();
  return keys.map((key) => AppStorage.get(key));
}

export function write({ AppStorage, synced }, values) {
  for (const [key, value] of Object.entries(values)) AppStorage.setOrCreate(key, value);
  return synced();
}

/** Persists the keys, gives them these values in one run, and waits for the disk. */
export function save({ AppStorage, PersistentStorage, saved }, values) {
  for (const [key, value] of Object.entries(values)) {
    PersistentStorage.persistProp(key, value);
    AppStorage.set(key, value);
  }
  return saved();
}

export function addOne({ AppStorage, transaction }) {
  return transaction(() => AppStorage.set('count', AppStorage.get('count') + 1));
}

/** Adds one to `count` and to `twin`, in one transaction after another, until `stopCounting`. */
export function startCounting({ AppStorage, kept, transaction }) {
  kept.isCounting = true;
  kept.counted = (async () => {
    let resolved = 0;
    for (; kept.isCounting; resolved++) {
      await transaction(() => {
        for (const key of ['count', 'twin']) AppStorage.set(key, AppStorage.get(key) + 1);
      });
    }
    return resolved;
  })();
}

/** Gives the number of transactions that resolved. */
export function stopCounting({ kept }) {
  kept.isCounting = false;
  return kept.counted;
}

/** Resolves once others' counting has got further. */
export async function seeCounting({ AppStorage, synced, when }) {
  await synced();
  const before = AppStorage.get('count');
  await when(() => AppStorage.get('count') > before + 10);
}

/** Whether the key could be deleted, which it cannot while any context subscribes to it. */
export async function remove({ AppStorage, synced }, key) {
  await synced();
  return AppStorage.delete(key);
}

/** The names of the origin's Web Locks, held or asked for. */
export function locksOf(tab) {
  return tab.page.evaluate(async () => {
    const { held, pending } = await navigator.locks.query();
    return [...held, ...pending].map(({ name }) => name);
  });
}

export function subscribe({ AppStorage, kept, synced }, key) {
  kept.link = AppStorage.setAndLink(key, 1);
  return synced();
}
