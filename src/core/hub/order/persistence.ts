import type { BusinessError } from '../../base/errors.ts';
import { Op, type Operations, split } from '../../graph/operations.ts';
import { damagedRecordError, parseRecordName } from '../../graph/record-names.ts';
import type { Store } from '../../graph/store.ts';
import { Message, type Problem, type Sequence } from '../../protocol/messages.ts';
import type { Stamp } from '../../protocol/stamp.ts';
import { DamageWatch } from '../storage/damage.ts';
import type { Fence } from '../storage/fence.ts';
import { Saver, type SaverListener } from '../storage/saver.ts';
import type { Head } from '../storage/stored-format.ts';
import type { Start } from '../storage/takeover.ts';
import { HubGraphListener } from './graph-listener.ts';
import type { Hub } from './hub.ts';
import type { Member } from './member.ts';

/**
 * Connects the order to the `Saver`: it marks where each batch ends, and decides which context hears of which failure.
 */
export class Persistence implements SaverListener {
  readonly damage: DamageWatch;
  readonly saver: Saver;
  readonly #hub: Hub;
  readonly #start: Start;

  constructor(hub: Hub, fence: Fence, start: Start) {
    this.#hub = hub;
    this.#start = start;
    this.damage = new DamageWatch(hub.graph);
    this.saver = new Saver(fence, start, hub.epoch, this);
    hub.graph.listener = new HubGraphListener(hub, this.saver, this.damage);
  }

  get isUnreadable(): boolean {
    return this.#start.failure !== undefined;
  }

  get stamp(): Stamp {
    return this.#hub.origin.stamp;
  }

  /** The problems to report to a context that joins. `sequence` is that of the state which it already has, if any. */
  welcome(member: Member, sequence: Sequence | undefined): Problem[] {
    const { graph, failure, loss, large, newlyDamaged = [] } = this.#start;
    const isFromLastHub = sequence !== undefined && sequence < this.#start.sequence;
    member.knowsOfFailure = this.isUnreadable;
    // Only the last hub knew which context had changed which damaged key. Assume that this one changed them all, so
    // that its `saved()` cannot resolve for a change that was never saved.
    if (isFromLastHub) for (const key of [...this.damage.inUse(), ...newlyDamaged]) member.blockedKeys.add(key);
    const problems = failure ? [failure] : graph.stores.damaged.names().map(damagedRecordError);
    if (large?.problem) problems.push(large.problem);
    if (loss && isFromLastHub) problems.push(loss);
    return problems.map(({ code, message }) => [code, message]);
  }

  /**
   * Call after a batch has been applied. Returns whether it changed saved data, the damaged keys whose changes cannot
   * be saved, and any operations that the hub has to publish next.
   */
  endBatch(operations: Operations, bytes: number): { isToSave: boolean; blocked: string[]; followUp: Operations } {
    const { keys = [], unerase = [] } = this.damage.endBatch() ?? {};
    const followUp = this.isUnreadable ? [...unerase, ...this.#noteErasures(operations)] : unerase;
    return { isToSave: this.saver.endBatch(bytes), blocked: keys, followUp };
  }

  /** Tells the author, once for each key, that its change cannot be saved because the record is damaged. */
  blocked(author: Member, keys: string[]): void {
    for (const key of keys) {
      if (!author.blockedKeys.has(key)) author.tell(damagedRecordError(key));
      author.blockedKeys.add(key);
    }
  }

  async saved(member: Member, caughtUp: Promise<void>, hasAsked: boolean): Promise<void> {
    member.saving++;
    await caughtUp.then(() => (hasAsked ? this.saver.saved() : this.saver.flush())).finally(() => member.saving--);
    const blocked = [...member.blockedKeys].find((key) => this.#hub.graph.stores.damaged.has(key));
    if (blocked !== undefined) throw damagedRecordError(blocked);
  }

  head(): Head {
    return { sequence: this.#hub.sequence, lastMutationIds: this.#hub.lastMutationIds.list(), leftOut: [] };
  }

  written(keys: string[], error?: BusinessError): void {
    const v2Names = keys.filter(parseRecordName);
    for (const member of this.#hub.members.values()) {
      if (error && v2Names.length) member.post([Message.NotSaved, v2Names, error.message]);
      if (error && !member.saving && !member.knowsOfFailure) member.tell(error);
      member.knowsOfFailure = error !== undefined;
    }
  }

  tellAll(error: BusinessError): void {
    for (const member of this.#hub.members.values()) member.tell(error);
  }

  /**
   * Notes in the state which records a batch erases while the disk cannot be read. If the disk turns out to have them,
   * their values come back, and the app has to be told.
   */
  #noteErasures(operations: Operations): Operations {
    const { graph } = this.#hub;
    const { persistenceV2, erasedUnread } = graph.stores;
    const names = split(operations).flatMap(([op, id, key]) => {
      if (op === Op.Erase) return (graph.nodes.get(id) as Store).policy.recordsToErase?.(key) ?? [];
      return op === Op.Delete && id === persistenceV2.id ? (key as string) : [];
    });
    return names.flatMap((name) => [Op.Set, erasedUnread.id, name, true]);
  }
}
