import type { BusinessError } from '../errors.ts';
import { applyOperations } from '../model/apply.ts';
import { areMet, type Expectation } from '../model/expectations.ts';
import type { Graph } from '../model/graph.ts';
import { subscribersOf } from '../model/key-operations.ts';
import { append, Op, type Operations } from '../model/operations.ts';
import { operationsToRebuild } from '../model/traverse.ts';
import { parseRecordName } from '../model/v2-keys.ts';
import type { Clock } from '../platform.ts';
import { type FromHub, Message, type Sequence, type ToHub } from '../protocol/messages.ts';
import { Collector } from './collector.ts';
import { DamageWatch, damagedRecordError } from './damage.ts';
import { hubListener } from './graph-listener.ts';
import type { Loaded } from './load.ts';
import { Saver } from './saver.ts';
import type { Disk } from './stored-format.ts';
import { Turns } from './turns.ts';

interface Member {
  post(message: FromHub): void;
  /** The number of its last batch. One that does not follow on from that is not applied. */
  lastBatch: number;
  /** The damaged keys that this context has changed. */
  blockedKeys: Set<string>;
  /** How many of its `saved` calls are waiting, and so will hear of a failure anyway. */
  saving: number;
  /** While the disk keeps failing, each context is told once. */
  knowsOfFailure: boolean;
}

/** One run of an app: puts every context's batches in one order, relays them, and saves what is persisted. */
export class Hub {
  readonly #epoch: string;
  readonly #loaded: Loaded;
  readonly #graph: Graph;
  readonly #saver: Saver;
  readonly #damage: DamageWatch;
  readonly #collector: Collector;
  readonly #turns: Turns;
  readonly #members = new Map<string, Member>();
  #sequence: Sequence = 0;

  constructor(loaded: Loaded, disk: Disk, clock: Clock, epoch: string) {
    this.#epoch = epoch;
    this.#loaded = loaded;
    this.#graph = loaded.graph;
    this.#saver = new Saver(disk, loaded, (keys, error) => this.#written(keys, error));
    this.#damage = new DamageWatch(loaded);
    this.#collector = new Collector(this.#graph, clock, {
      contexts: () => this.#members.keys(),
      publish: (operation) => this.#publish([...operation]),
    });
    this.#turns = new Turns(this.#graph, clock, (context) => {
      this.#members.get(context)?.post([Message.Turn, this.#sequence]);
    });
    this.#graph.listener = hubListener(this.#graph, this.#saver, this.#damage, this.#collector);
  }

  /** The snapshot and the subscription are one step, so that no batch falls between them. */
  join(context: string, post: Member['post']): void {
    const { failure, damaged } = this.#loaded;
    const member: Member = { post, lastBatch: 0, blockedKeys: new Set(), saving: 0, knowsOfFailure: !!failure };
    this.#members.set(context, member);
    post([Message.Snapshot, this.#sequence, operationsToRebuild(this.#graph), this.#epoch]);
    for (const problem of failure ? [failure] : [...damaged].map(damagedRecordError)) tell(member, problem);
  }

  receive(context: string, message: ToHub): void {
    const author = this.#members.get(context);
    if (!author) return;
    const operations = message[0] === Message.Seen ? [] : message[2];
    this.#turns.admit(context, operations, () => {
      if (message[0] === Message.Seen) this.#collector.answered(context, message[1]);
      else if (message[0] === Message.Transaction) this.#decide(context, author, message[1], operations);
      else if (message[1] === author.lastBatch + 1) {
        this.#publish(operations, author, (sequence) => [Message.Confirmed, sequence, ++author.lastBatch]);
      }
    });
  }

  /** Resolves when none of the context's messages is held back. */
  caughtUp(context: string): Promise<void> {
    return new Promise((resolve) => this.#turns.admit(context, [], resolve));
  }

  async saved(context: string): Promise<void> {
    const member = this.#members.get(context) as Member;
    member.saving++;
    await this.caughtUp(context)
      .then(() => this.flush())
      .finally(() => member.saving--);
    const blocked = [...member.blockedKeys].find((key) => this.#loaded.damaged.has(key));
    if (blocked !== undefined) throw damagedRecordError(blocked);
  }

  flush(): Promise<void> {
    return this.#saver.flush();
  }

  leave(context: string): void {
    this.#turns.release(context);
    this.#members.delete(context);
    this.#turns.leave(context);
    const operations: Operations = [];
    for (const key of this.#graph.subscribers.entries.keys() as Iterable<string>) {
      if (subscribersOf(this.#graph, key).includes(context)) append(operations, [Op.Unsubscribe, key, context]);
    }
    if (operations.length) this.#publish(operations);
    this.#collector.answered(context);
  }

  stop(): void {
    this.#collector.stop();
  }

  #decide(context: string, author: Member, expectations: Expectation[], operations: Operations): void {
    if (!areMet(this.#graph, expectations)) {
      this.#turns.failed(context, expectations);
      return;
    }
    if (operations.length) this.#publish(operations, author, (sequence) => [Message.Committed, sequence]);
    else author.post([Message.Committed, this.#sequence]);
    this.#turns.succeeded(context);
  }

  /** The author, who has the operations already, gets `receipt` in their place. */
  #publish(operations: Operations, author?: Member, receipt?: (sequence: Sequence) => FromHub): Sequence {
    applyOperations(this.#graph, operations);
    const sequence = ++this.#sequence;
    for (const member of this.#members.values())
      if (member !== author) member.post([Message.Update, sequence, operations]);
    if (receipt) author?.post(receipt(sequence));
    for (const key of this.#damage.takeChangedKeys()) {
      if (author && !author.blockedKeys.has(key)) tell(author, damagedRecordError(key));
      author?.blockedKeys.add(key);
    }
    this.#saver.startWriting();
    return sequence;
  }

  #written(keys: string[], error: BusinessError | undefined): void {
    const v2Names = error ? keys.filter(parseRecordName) : [];
    for (const member of this.#members.values()) {
      if (error && v2Names.length) member.post([Message.NotSaved, v2Names, error.message]);
      if (error && !member.saving && !member.knowsOfFailure) tell(member, error);
      member.knowsOfFailure = error !== undefined;
    }
  }
}

function tell(member: Member, { code, message }: BusinessError): void {
  member.post([Message.Problem, code, message]);
}
