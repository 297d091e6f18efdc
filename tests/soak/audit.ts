/** Compares a replica or the disk with the ledger. Each audit gives a sentence for everything that is wrong. */

const upTo = (count: number) => Array.from({ length: count }, (_, index) => index + 1);

function byWriter(entries: string[]) {
  const numbers = new Map<string, number[]>();
  for (const [writer, n] of entries.map((entry) => entry.split(' '))) {
    if (!numbers.has(writer)) numbers.set(writer, []);
    numbers.get(writer).push(Number(n));
  }
  return numbers;
}

/** Holds for every transaction that is there, whether or not its caller lived to hear of it. */
function* wholeDeals(books) {
  const logs = books.map(({ log }) => new Set(log));
  for (const [index, { count, balance, log }] of books.entries()) {
    if (logs[index].size !== log.length) {
      yield `Book ${index} has ${log.length - logs[index].size} doubled transactions.`;
    }
    if (count !== log.length) yield `Book ${index} counts ${count} transactions and logs ${log.length}.`;
    let moved = 0;
    for (const entry of log) {
      const [from, to, amount] = entry.split(' ').slice(2).map(Number);
      moved += (to === index ? amount : 0) - (from === index ? amount : 0);
      if (logs[from === index ? to : from]?.has(entry) === false) {
        yield `Only book ${index} has its half of "${entry}".`;
      }
    }
    if (balance !== moved) yield `Book ${index} has a balance of ${balance}, and its log makes it ${moved}.`;
  }
}

function* dealsInPlace(books, deals) {
  for (const { entry, places } of deals) {
    for (const [index, place] of places) {
      const log = books[index]?.log;
      if (log && log[place] !== entry) {
        yield `"${entry}" got place ${place} in book ${index}, but is at ${log.indexOf(entry)}.`;
      }
    }
  }
}

/** A writer's pushes must be its first so many, each once and in order, with at least those that `least` gives. */
function* unbrokenPushes(books, field: 'notes' | 'saves', least: Map<string, number>) {
  const found = books.map((book) => byWriter(book[field]));
  for (const writer of new Set([...least.keys(), ...found.flatMap((each) => [...each.keys()])])) {
    const lists = found.map((each) => each.get(writer) ?? []);
    const last = Math.max(least.get(writer) ?? 0, ...lists.map((list) => list.at(-1) ?? 0));
    for (const [index, list] of lists.entries()) {
      const due = upTo(last).filter((n) => field === 'saves' || n % 4 === index);
      const at = [...due, undefined].findIndex((n, place) => list[place] !== n);
      if (at >= 0) yield `The ${field} of ${writer} in book ${index} have ${list[at]} where ${due[at]} is due.`;
    }
  }
}

/** `promised` gives, for a writer, how many of its transactions, notes and saves have to be there. */
function* keptPromises(books, ledger, promised) {
  const writers = [...ledger.writers].map(([name, writer]) => ({ name, writer, due: promised(writer) }));
  const least = (field) => new Map(writers.map(({ name, due }) => [name, due[field]]));
  yield* wholeDeals(books);
  for (const { writer, due } of writers) yield* dealsInPlace(books, writer.deals.slice(0, due.deals));
  yield* unbrokenPushes(books, 'notes', least('notes'));
  yield* unbrokenPushes(books.slice(0, 2), 'saves', least('saves'));
}

function savedBefore({ saves }, time: number) {
  return saves.findLast(({ at }) => at < time)?.covers ?? { deals: 0, notes: 0, saves: 0 };
}

/** Everything that a `saved()` had vouched for when the disk was read. */
export function auditDisk({ at, books }, ledger) {
  return [...keptPromises(JSON.parse(books), ledger, (writer) => savedBefore(writer, at))];
}

export function auditReplica({ books, board }, ledger) {
  const faults = [
    ...keptPromises(books, ledger, (writer) => {
      const saved = savedBefore(writer, Number.POSITIVE_INFINITY);
      // A writer that was killed may have taken its last plain writes with it.
      return { ...saved, deals: writer.deals.length, notes: writer.hasRested ? writer.notes : saved.notes };
    }),
  ];
  // A note and the change to its writer's desk are made in one synchronous run.
  for (const [writer, { length }] of byWriter(books.flatMap(({ notes }) => notes))) {
    const [desk, spare] = [board.desks[writer]?.drawer.n, board.spares[writer]?.drawer.n];
    // Every third note replaces the desk, and the one that was replaced four turns before becomes the spare.
    const dueSpare = 3 * (Math.ceil(length / 3) - 5);
    if (desk !== length) faults.push(`${writer} has ${length} notes, but its desk says ${desk}.`);
    if (dueSpare > 0 && spare !== dueSpare) faults.push(`The spare desk of ${writer} says ${spare}, not ${dueSpare}.`);
  }
  return faults;
}
