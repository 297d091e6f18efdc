import type { BusinessError } from '../../base/errors.ts';
import type { Clock } from '../../base/platform.ts';
import { Op, type Operations, split } from '../../graph/operations.ts';
import { damagedRecordError, parseRecordName } from '../../graph/record-names.ts';
import type { Store } from '../../graph/store.ts';
import { Message, type Problem, type Sequence } from '../../protocol/messages.ts';
import { DamageWatch } from '../storage/damage.ts';
import type { Fence } from '../storage/fence.ts';
import { Saver } from '../storage/saver.ts';
import type { Head } from '../storage/stored-format.ts';
import type { Start } from '../storage/takeover.ts';
import type { Collector } from './collector.ts';
import { hubListener } from './graph-listener.ts';
import type { Member } from './member.ts';

export interface StorageHost {
  clock: Clock;
  fence: Fence;
  collector: Collector;
  members: ReadonlyMap<string, Member>;
  head(): Head;
}

/** Saving, as the contexts see it: who waits for it, and who is told of which failure. */
export class HubStorage {
  readonly #damage: DamageWatch;
  readonly #start: Start;
  readonly #members: ReadonlyMap<string, Member>;
  readonly #saver: Saver;

  constructor(start: Start, { clock, fence, collector, members, head }: StorageHost) {
    const { graph } = start;
    this.#start = start;
    this.#members = members;
    this.#damage = new DamageWatch(graph);
    this.#saver = new Saver(fence, start, clock, {
      head,
      written: (keys, error) => this.#written(keys, error),
      tellAll: (error) => {
        for (const member of members.values()) member.tell(error);
      },
    });
    graph.listener = hubListener(graph, this.#saver, this.#damage, collector);
  }

  get isUnreadable(): boolean {
    return this.#start.failure !== undefined;
  }

  /** What a context that joins has to know. `sequence` is that of the state which it has, if any. */
  welcome(member: Member, sequence: Sequence | undefined): Problem[] {
    const { graph, failure, loss, newlyDamaged = [] } = this.#start;
    const isFromLastHub = sequence !== undefined && sequence < this.#start.sequence;
    member.knowsOfFailure = this.isUnreadable;
    // Who has changed which of them went with the last hub.
    if (isFromLastHub) for (const key of [...this.#damage.inUse(), ...newlyDamaged]) member.blockedKeys.add(key);
    const problems = failure ? [failure] : graph.stores.damaged.names().map(damagedRecordError);
    if (loss && isFromLastHub) problems.push(loss);
    return problems.map(({ code, message }) => [code, message]);
  }

  /** Lets `apply` apply a batch, and gives what has to follow it. */
  watch(operations: Operations, apply: () => void): { isToSave: boolean; blocked: string[]; sequel: Operations } {
    const { keys = [], unerase = [] } = this.#damage.watch(operations, apply) ?? {};
    const sequel = this.isUnreadable ? [...unerase, ...this.#noteErasures(operations)] : unerase;
    return { isToSave: this.#saver.endBatch(), blocked: keys, sequel };
  }

  blocked(author: Member, keys: string[]): void {
    for (const key of keys) {
      if (!author.blockedKeys.has(key)) author.tell(damagedRecordError(key));
      author.blockedKeys.add(key);
    }
  }

  /** Call between batches. */
  startWriting(): void {
    this.#saver.startWriting();
  }

  flush(): Promise<void> {
    return this.#saver.flush();
  }

  async saved(member: Member, caughtUp: Promise<void>, hasAsked: boolean): Promise<void> {
    member.saving++;
    await caughtUp.then(() => (hasAsked ? this.#saver.saved() : this.flush())).finally(() => member.saving--);
    const blocked = [...member.blockedKeys].find((key) => this.#start.graph.stores.damaged.has(key));
    if (blocked !== undefined) throw damagedRecordError(blocked);
  }

  stop(): void {
    this.#saver.stop();
  }

  /** They leave no other trace, and have to be reported if the disk turns out to have those records. */
  #noteErasures(operations: Operations): Operations {
    const { graph } = this.#start;
    const { persistenceV2, erasedUnread } = graph.stores;
    const names = split(operations).flatMap(([op, id, key]) => {
      if (op === Op.Erase) return (graph.nodes.get(id) as Store).policy.recordsToErase?.(key) ?? [];
      return op === Op.Delete && id === persistenceV2.id ? (key as string) : [];
    });
    return names.flatMap((name) => [Op.Set, erasedUnread.id, name, true]);
  }

  #written(keys: string[], error: BusinessError | undefined): void {
    const v2Names = keys.filter(parseRecordName);
    for (const member of this.#members.values()) {
      if (error && v2Names.length) member.post([Message.NotSaved, v2Names, error.message]);
      if (error && !member.saving && !member.knowsOfFailure) member.tell(error);
      member.knowsOfFailure = error !== undefined;
    }
  }
}
