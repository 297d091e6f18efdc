import { EventEmitter, once } from 'node:events';

const LOOPS = ['a', 'b', 'notes', 'saves'];

/** What the contexts have been promised, kept in Node where no kill can reach it. */
export class Ledger {
  /** By name: the resolved transactions and saves, the number of plain writes, and whether it has come to rest. */
  readonly writers = new Map();
  readonly problems: string[] = [];
  readonly #events = new EventEmitter();
  readonly #killedAt = new Map<string, number>();
  /** By writer and loop: when the last step that it has finished was started. */
  readonly #lastStarts = new Map<string, number>();

  writer(name: string) {
    if (!this.writers.has(name)) this.writers.set(name, { deals: [], saves: [], notes: 0, hasRested: false });
    return this.writers.get(name);
  }

  record(report) {
    const { type, name, at } = report;
    if (report.loop) this.#lastStarts.set(`${name} ${report.loop}`, report.startedAt);
    if (type === 'deal') this.writer(name).deals.push(report);
    if (type === 'save') this.writer(name).saves.push(report);
    if (type === 'note') this.writer(name).notes = report.n;
    if (type === 'rest') this.writer(name).hasRested = true;
    if (type === 'problem' && !(at >= this.#killedAt.get(name))) this.problems.push(`${name}: ${report.text}`);
    this.#events.emit('report');
  }

  /** From now on its calls may fail. */
  killing(name: string) {
    this.#killedAt.set(name, Date.now());
  }

  /** Gives up at the first problem, since a loop that has failed reports nothing more. */
  async until(holds: () => boolean) {
    while (!this.problems.length && !holds()) await once(this.#events, 'report');
    if (this.problems.length) throw new Error(this.problems.join('\n'));
  }

  /** The writers' loops that have not finished a step which they started after `time`. */
  idleSince(time: number, writers: string[]) {
    const loops = writers.flatMap((writer) => LOOPS.map((loop) => `${writer} ${loop}`));
    return loops.filter((loop) => !(this.#lastStarts.get(loop) > time));
  }

  all(kind: 'deals' | 'saves') {
    return [...this.writers.values()].flatMap((writer) => writer[kind]);
  }
}
