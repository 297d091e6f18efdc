/** Workloads with large data. Each sets one side of a comparison up, and gives a function that takes one sample. */
import { AppStorage, PersistentStorage, saved, synced } from 'arkstage';
import { type AbilityHandle, type App, startApp } from 'arkstage/host';
import { createStore, get, set } from 'idb-keyval';
import { TAB } from './crew.ts';
import { logLength, savedValue } from './disk.ts';
import { type ListEdit, listEdits, numbersUpTo } from './lists.ts';
import { longTasksDuring } from './long-tasks.ts';
import type Mailbox from './Mailbox.ts';
import mailboxWorker from './Mailbox.ts?ability';
import { checkMails, type Mail, mailsUpTo, placeOfEdit } from './mail.ts';
import type { Sampler } from './sharing.ts';
import { check, pause, timed } from './store.ts';

type Figures = () => Promise<Record<string, number>>;
type Remote = AbilityHandle<Mailbox>['remote'];

// The driver's. bench/devtools.mjs says what each does.
declare function killHub(app: string): Promise<number>;
declare function workerHeapBytes(mark: string): Promise<number>;
declare function cpuUntilQuiet(): Promise<number>;

const startMailApp = (bundleName: string = TAB): Promise<App> =>
  startApp({ bundleName, abilities: { Mailbox: { worker: mailboxWorker, launchType: 'multiton' } } });

const startMailbox = (app: App): Promise<AbilityHandle<Mailbox>> => app.startAbility({ abilityName: 'Mailbox' });

async function startMailboxes(app: App, count: number): Promise<Remote[]> {
  const remotes = [];
  while (remotes.length < count) remotes.push((await startMailbox(app)).remote);
  return remotes;
}

/** The ability that saves them ends, so that no context is left which has used them. */
async function startWithMails(count: number, keys = ['mails']): Promise<App> {
  const app = await startMailApp();
  const writer = await startMailbox(app);
  for (const key of keys) await writer.remote.persist(count, key);
  await writer.terminate();
  await synced();
  return app;
}

/** The lock that the app's hub holds for as long as it leads. */
async function termOf(app: string): Promise<string | undefined> {
  const { held = [] } = await navigator.locks.query();
  return held.find(({ name, mode }) => mode === 'exclusive' && name?.includes(app) && name.includes('/hub/term/'))
    ?.name;
}

/** Kills the hub, and gives the milliseconds until each ability has committed a transaction with its successor. */
async function changeHub(abilities: Remote[]): Promise<number> {
  const [term, before] = [await termOf(TAB), AppStorage.get<number>('counter') ?? 0];
  check(term !== undefined, 'there is no hub');
  const killedAt = await killHub(TAB);
  // Until it has let go of its lock, the old hub could still commit them.
  await navigator.locks.request(term as string, { mode: 'shared' }, () => {});
  await Promise.all(abilities.map((ability) => ability.addOne()));
  const ms = Date.now() - killedAt;
  await synced();
  check(AppStorage.get('counter') === before + abilities.length, 'a transaction was lost');
  check(![undefined, term].includes(await termOf(TAB)), 'the hub has not changed');
  return ms;
}

export async function savingField(count: number): Promise<Sampler> {
  const EDITS = 20;
  const [editor] = await startMailboxes(await startWithMails(count), 1);
  let done = 0;
  return async () => {
    const ms = await editor.editSubjects(done, EDITS);
    done += EDITS;
    const mails = await savedValue<Mail[]>(TAB, 'mails');
    checkMails(mails, count);
    check(mails[placeOfEdit(done - 1, count)].subject === `Edit ${done - 1}`, 'the last edit is not on disk');
    return ms;
  };
}

/** Leaves a database behind for `coldStart`. */
export function leavingMails(name: string, count: number, edits: number, pushes: number): () => Promise<void> {
  return async () => {
    const [writer] = await startMailboxes(await startMailApp(name), 1);
    await writer.persist(count);
    await writer.editSubjects(0, edits);
    await writer.receive(pushes);
    if (count) check((await logLength(name, 'mails')) === edits + pushes, 'the log does not have each save');
  };
}

export function coldStart(name: string, count: number, edits: number, pushes: number): Sampler {
  return async () => {
    check(!(await termOf(name)), 'a hub is still running');
    const ms = await timed(() => startMailApp(name));
    PersistentStorage.persistProp('mails', [] as Mail[]);
    const mails = AppStorage.get('mails') as Mail[];
    checkMails(mails, count + pushes);
    if (edits) check(mails[placeOfEdit(edits - 1, count)].subject === `Edit ${edits - 1}`, 'an edit is missing');
    return ms;
  };
}

export function leavingRow(name: string, count: number): () => Promise<void> {
  return () => set('mails', mailsUpTo(count), createStore(name, 'keyval'));
}

export function readingRow(name: string, count: number): Sampler {
  return async () => {
    const store = createStore(name, 'keyval');
    // Opening a database is no part of what the data adds.
    await get('nothing', store);
    const start = performance.now();
    const mails = await get<Mail[]>('mails', store);
    const ms = performance.now() - start;
    checkMails(mails, count);
    return ms;
  };
}

export async function startingBeside(count: number): Promise<Sampler> {
  const STARTS = 4;
  const app = await startWithMails(count);
  return async () => {
    let ms = 0;
    for (let n = 0; n < STARTS; n++) {
      const start = performance.now();
      const ability = await startMailbox(app);
      ms += performance.now() - start;
      if (n === STARTS - 1) await ability.remote.check(count);
      await ability.terminate();
      // The last worker's teardown is no part of the next start.
      await pause(50);
    }
    return ms / STARTS;
  };
}

export async function changingHub(count: number): Promise<Sampler> {
  const app = await startWithMails(count);
  const abilities = await startMailboxes(app, 8);
  return async () => {
    const ms = await changeHub(abilities);
    // A newcomer shows what the new hub has, and leaves the data unread in the others.
    const newcomer = await startMailbox(app);
    await newcomer.remote.check(count);
    await newcomer.terminate();
    await saved();
    await cpuUntilQuiet();
    return ms;
  };
}

export async function editingList(edit: ListEdit, length: number): Promise<Sampler> {
  const STEPS = 30;
  const [editor] = await startMailboxes(await startMailApp(), 1);
  await editor.writeList(length);
  const expected = numbersUpTo(length);
  let done = 0;
  return async () => {
    const ms = await editor.editList(edit, done, STEPS);
    for (let n = 0; n < STEPS; n++) listEdits[edit](expected, done++);
    await synced();
    const list = AppStorage.get('list') as number[];
    check(list.length === length && expected.every((item, at) => list[at] === item), 'the list is wrong');
    return ms;
  };
}

/** A sample is the milliseconds of each transaction, first with nothing else going on and then beside the saves. */
export async function besideSaving(count: number): Promise<() => Promise<Record<'idle' | 'busy', number[]>>> {
  const [editor, prober] = await startMailboxes(await startWithMails(count), 2);
  let commits = 0;
  const latenciesDuring = async (work: () => Promise<unknown>): Promise<number[]> => {
    const [latencies] = await Promise.all([prober.probe(), work().finally(() => prober.stopProbing())]);
    commits += latencies.length;
    await synced();
    check(AppStorage.get('counter') === commits, 'a transaction was lost');
    return latencies;
  };
  return async () => {
    await cpuUntilQuiet();
    const idle = await latenciesDuring(() => pause(1000));
    let [place, body] = [0, ''];
    const busy = await latenciesDuring(async () => {
      [place, body] = await editor.editUntilCompacted(TAB);
    });
    const mails = await savedValue<Mail[]>(TAB, 'mails');
    check(mails.length === count && mails[place].body === body, 'the last edit is not on disk');
    return { idle, busy };
  };
}

/** For an ability that runs while the mails are written, and for one that starts afterwards. */
export function unreadHeap(count: number): Figures {
  const heapOf = async (ability: Remote): Promise<number> => {
    const mark = crypto.randomUUID();
    await ability.mark(mark);
    await ability.catchUp();
    return workerHeapBytes(mark);
  };
  return async () => {
    const app = await startMailApp();
    const [writer, running] = await startMailboxes(app, 2);
    const empty = await heapOf(running);
    await writer.persist(count);
    const [later] = await startMailboxes(app, 1);
    const gains = { running: (await heapOf(running)) - empty, later: (await heapOf(later)) - empty };
    for (const ability of [running, later]) await ability.check(count);
    return { ...gains, encoded: new TextEncoder().encode(JSON.stringify(mailsUpTo(count))).length };
  };
}

/** Both figures run until the browser is quiet again, so that work which was put off counts too. */
export function recoveryCpu(folders: number, count: number): Figures {
  return async () => {
    const keys = numbersUpTo(folders).map((n) => `folder${n}`);
    const app = await startWithMails(count, keys);
    await cpuUntilQuiet();
    const abilities = await startMailboxes(app, 20);
    const starting = await cpuUntilQuiet();
    await changeHub(abilities);
    const recovering = await cpuUntilQuiet();
    // Opening this much takes seconds, so one stands for the twenty. A newcomer shows what the new hub has.
    await abilities[0].check(count, keys.at(-1));
    const [newcomer] = await startMailboxes(app, 1);
    for (const key of keys) await newcomer.check(count, key);
    return { starting, recovering };
  };
}

/** The browser reports no task under 50 ms. The longest gap between two timers bounds those. */
export function pageBesideWrite(count: number): Figures {
  return async () => {
    const [writer] = await startMailboxes(await startMailApp(), 1);
    let [longestGap, lastTick] = [0, performance.now()];
    const timer = setInterval(() => {
      longestGap = Math.max(longestGap, performance.now() - lastTick);
      lastTick = performance.now();
    }, 1);
    const tasks = await longTasksDuring(async () => {
      await writer.write(count);
      await synced();
      await cpuUntilQuiet();
    });
    clearInterval(timer);
    checkMails(AppStorage.get('mails'), count);
    return { longestTask: Math.max(0, ...tasks), longestGap };
  };
}
