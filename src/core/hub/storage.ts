import { BusinessError, ErrorCode } from '../errors.ts';
import { parseRecordName } from '../model/v2-keys.ts';
import type { Clock } from '../platform.ts';
import { Message, type Problem } from '../protocol/messages.ts';
import type { Collector } from './collector.ts';
import { DamageWatch, damagedRecordError } from './damage.ts';
import type { Fence } from './fence.ts';
import { hubListener } from './graph-listener.ts';
import type { Member } from './member.ts';
import { Saver } from './saver.ts';
import type { Head } from './stored-format.ts';
import type { Start } from './takeover.ts';

export interface StorageHost {
  clock: Clock;
  fence: Fence;
  collector: Collector;
  members: ReadonlyMap<string, Member>;
  head(): Head;
}

/** Saving, as the contexts see it: who waits for it, and who is told of which failure. */
export class HubStorage {
  readonly damage: DamageWatch;
  readonly #start: Start;
  readonly #members: ReadonlyMap<string, Member>;
  readonly #saver: Saver;

  constructor(start: Start, { clock, fence, collector, members, head }: StorageHost) {
    const { graph } = start;
    this.#start = start;
    this.#members = members;
    this.damage = new DamageWatch(graph);
    this.#saver = new Saver(fence, start, clock, {
      head,
      written: (keys, error) => this.#written(keys, error),
      emptied: () => this.#emptied(),
    });
    graph.listener = hubListener(graph, this.#saver, this.damage, collector);
  }

  get isUnreadable(): boolean {
    return this.#start.failure !== undefined;
  }

  /** What a context that joins has to know. `isReturning` if it has a state from before. */
  welcome(member: Member, isReturning: boolean): Problem[] {
    const { graph, failure, loss } = this.#start;
    const isFromLastHub = isReturning && !member.hasJoined;
    member.knowsOfFailure = this.isUnreadable;
    // Who has changed which of them went with the last hub.
    if (isFromLastHub) for (const key of this.damage.inUse()) member.blockedKeys.add(key);
    const problems = failure ? [failure] : ([...graph.damaged.entries.keys()] as string[]).map(damagedRecordError);
    if (loss && isFromLastHub) problems.push(loss);
    return problems.map(({ code, message }) => [code, message]);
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

  async saved(member: Member, caughtUp: Promise<void>): Promise<void> {
    member.saving++;
    await caughtUp.then(() => this.flush()).finally(() => member.saving--);
    const blocked = [...member.blockedKeys].find((key) => this.#start.graph.damaged.has(key));
    if (blocked !== undefined) throw damagedRecordError(blocked);
  }

  stop(): void {
    this.#saver.stop();
  }

  #written(keys: string[], error: BusinessError | undefined): void {
    const v2Names = keys.filter(parseRecordName);
    for (const member of this.#members.values()) {
      if (error && v2Names.length) member.post([Message.NotSaved, v2Names, error.message]);
      if (error && !member.saving && !member.knowsOfFailure) member.tell(error);
      member.knowsOfFailure = error !== undefined;
    }
  }

  #emptied(): void {
    const error = new BusinessError(
      ErrorCode.StorageFailed,
      'The saved data was deleted while the app was running, and is being written again. ' +
        'To be rid of it, use deleteProp and PersistenceV2.remove, or stop the app in every tab first.',
    );
    for (const member of this.#members.values()) member.tell(error);
  }
}
