import { AppStorage, PersistentStorage, saved, synced, transaction, UIAbility } from 'arkstage';
import { logLength } from './disk.ts';
import { type ListEdit, listEdits, numbersUpTo } from './lists.ts';
import { bodyFor, checkMails, type Mail, mailFor, mailsUpTo, placeOfEdit } from './mail.ts';
import { check, pause, timed } from './store.ts';

const BODIES_PER_SAVE = 20;
const SAVES_BETWEEN_LOOKS = 25;

const inbox = (): Mail[] => AppStorage.get('mails') as Mail[];
const addOne = (): Promise<unknown> =>
  transaction(() => AppStorage.setOrCreate('counter', (AppStorage.get<number>('counter') ?? 0) + 1));

/** The ability of the workloads with large data. */
export default class Mailbox extends UIAbility {
  #bodiesRewritten = 0;
  #isProbing = false;

  async write(count: number): Promise<void> {
    AppStorage.setOrCreate('mails', mailsUpTo(count));
    await synced();
  }

  async persist(count: number, key = 'mails'): Promise<void> {
    PersistentStorage.persistProp(key, mailsUpTo(count));
    await saved();
  }

  async check(count: number, key = 'mails'): Promise<void> {
    await synced();
    checkMails(AppStorage.get(key), count);
  }

  async catchUp(): Promise<void> {
    await synced();
  }

  /** Lets the driver tell this worker from the others. */
  mark(mark: string): void {
    Object.assign(globalThis, { mark });
  }

  async addOne(): Promise<void> {
    await addOne();
  }

  /** Saves each edit by itself, and gives the milliseconds for one. */
  async editSubjects(first: number, count: number): Promise<number> {
    const mails = inbox();
    const ms = await timed(async () => {
      for (let edit = first; edit < first + count; edit++) {
        mails[placeOfEdit(edit, mails.length)].subject = `Edit ${edit}`;
        await saved();
      }
    });
    return ms / count;
  }

  async receive(count: number): Promise<void> {
    for (let n = 0; n < count; n++) {
      inbox().push(mailFor(inbox().length));
      await saved();
    }
  }

  /** Edits and saves until the log on disk has been compacted. Gives the place and the text of the last edit. */
  async editUntilCompacted(app: string): Promise<[place: number, body: string]> {
    const mails = inbox();
    const limit = this.#bodiesRewritten + 3 * mails.length;
    let last: [number, string] = [0, ''];
    for (let expected = await logLength(app, 'mails'); (await logLength(app, 'mails')) >= expected; ) {
      check(this.#bodiesRewritten < limit, 'the log is never compacted');
      for (let save = 0; save < SAVES_BETWEEN_LOOKS; save++, expected++) {
        for (let n = 0; n < BODIES_PER_SAVE; n++) {
          const edit = ++this.#bodiesRewritten;
          last = [placeOfEdit(edit, mails.length), bodyFor(mails.length + edit)];
          mails[last[0]].body = last[1];
        }
        await saved();
      }
    }
    return last;
  }

  /** Gives the milliseconds of each transaction. Without the pauses, the quiet moments would supply most of them. */
  async probe(): Promise<number[]> {
    const latencies = [];
    for (this.#isProbing = true; this.#isProbing; await pause(4)) latencies.push(await timed(addOne));
    return latencies;
  }

  stopProbing(): void {
    this.#isProbing = false;
  }

  async writeList(length: number): Promise<void> {
    AppStorage.setOrCreate('list', numbersUpTo(length));
    await synced();
  }

  /** Gives the milliseconds for one edit. */
  async editList(edit: ListEdit, first: number, count: number): Promise<number> {
    const list = AppStorage.get('list') as number[];
    const ms = await timed(async () => {
      for (let step = first; step < first + count; step++) {
        listEdits[edit](list, step);
        await synced();
      }
    });
    return ms / count;
  }
}
