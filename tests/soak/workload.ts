/** What runs in pages and abilities. Each function is sent as source text, so it can use only its arguments. */

/**
 * Connects four books: V1 and V2 persisted, then V1 and V2 unpersisted. Opens the socket on which the context reports
 * to the ledger. What is sent there leaves the process at once, without the hub and without waiting for an answer.
 */
export async function join(scope, { name, url }) {
  const { AppStorage, AppStorageV2, ObservedV2, PersistenceV2, PersistentStorage, Trace, kept, onError } = scope;
  const socket = new WebSocket(url);
  await new Promise((onopen, onerror) => Object.assign(socket, { onopen, onerror }));
  kept.report = (type, details) => socket.send(JSON.stringify({ type, name, at: Date.now(), ...details }));
  onError(({ code, message }) => kept.report('problem', { text: `onError ${code}: ${message}` }));

  const blank = () => ({ count: 0, balance: 0, log: [], notes: [], saves: [] });
  class Undecorated {}
  for (const field of Object.keys(blank())) Trace(Undecorated.prototype, field);
  const Book = ObservedV2(Undecorated) ?? Undecorated;
  const newBook = () => Object.assign(new Book(), blank());
  // The ballast makes this book large from the start, so that it is saved by a log. The other grows into one.
  PersistentStorage.persistProp('book', { ...blank(), ballast: '-'.repeat(70_000) });
  const v1 = AppStorage.link('book');
  const v2 = PersistenceV2.connect(Book, 'book', newBook);
  const looseV1 = AppStorage.setAndLink('looseBook', blank());
  const looseV2 = AppStorageV2.connect(Book, 'looseBook', newBook);
  kept.books = () => [v1.get(), v2, looseV1.get(), looseV2];
  kept.board = AppStorage.setAndLink('board', { desks: {}, spares: {}, latest: {} });
  await scope.saved();
}

/** Starts the loops that work until `rest`. Each is paced only by the hub's answers. */
export function work({ kept, nextTask, saved, synced, transaction }, writer) {
  const report = (type, details) => kept.report(type, { name: writer, ...details });
  const done = { deals: 0, notes: 0, saves: 0 };
  const retired = [];

  function checkSum() {
    const sum = kept.books().reduce((sum, { balance }) => sum + balance, 0);
    if (sum) throw new Error(`The balances add up to ${sum}.`);
  }

  /** Within one book it is a counter and a log. Between two it moves an amount as well. */
  async function deal(loop, n) {
    const [from, to, amount] = [n % 4, (n >> 2) % 4, 1 + (n % 7)];
    const entry = `${writer} ${loop}${n} ${from} ${to} ${amount}`;
    const startedAt = Date.now();
    const places = await transaction(() => {
      const books = kept.books();
      if (n % 5 === 0) checkSum();
      books[from].balance -= amount;
      books[to].balance += amount;
      return [...new Set([from, to])].map((index) => {
        books[index].log.push(entry);
        return [index, books[index].count++];
      });
    });
    done.deals++;
    report('deal', { loop, startedAt, entry, places });
  }

  async function note(n) {
    const board = kept.board.get();
    kept.books()[n % 4].notes.push(`${writer} ${n}`);
    if (n % 3 === 1) {
      retired.push(board.desks[writer]);
      board.desks[writer] = { drawer: { n } };
    } else {
      board.desks[writer].drawer.n = n;
    }
    board.latest = { writer, trail: [{ n }] };
    // By now the hub may be collecting this object, or have done so.
    if (retired.length > 4) board.spares[writer] = retired.shift() ?? null;
    done.notes = n;
    report('note', { loop: 'notes', startedAt: Date.now(), n });
    checkSum();
    await (n % 3 ? nextTask() : synced());
  }

  async function save(n) {
    for (const book of kept.books().slice(0, 2)) book.saves.push(`${writer} ${n}`);
    done.saves = n;
    const [covers, startedAt] = [{ ...done }, Date.now()];
    await saved();
    report('save', { loop: 'saves', startedAt, covers });
  }

  async function repeat(step) {
    try {
      for (let n = 1; kept.isWorking; n++) await step(n);
    } catch ({ code, message }) {
      report('problem', { text: `A call failed with ${code}: ${message}` });
    }
  }

  kept.isWorking = true;
  // With two loops of transactions, some share a round trip.
  const loops = Promise.all([(n) => deal('a', n), (n) => deal('b', n), note, save].map(repeat));
  kept.rested = loops.then(() => report('rest'));
}

export function rest({ kept, synced }) {
  kept.isWorking = false;
  return kept.rested.then(synced);
}

/** As text, which crosses to Node much faster than objects do. */
export async function readReplica({ kept, synced }) {
  await synced();
  return JSON.stringify({ books: kept.books(), board: kept.board.get() });
}
