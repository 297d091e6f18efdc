import { BusinessError, badArgument, ErrorCode, messageOf } from '../../base/errors.ts';
import type { Cancel, Platform } from '../../base/platform.ts';
import { type Deferred, deferred, ignore } from '../../base/waiting.ts';
import type { Operations } from '../../graph/operations.ts';
import { recordNames } from '../../graph/saved-values.ts';
import type { Sequence } from '../../protocol/origin.ts';
import { ERASURES } from '../../protocol/stamp.ts';
import { areOperations, isStamp } from '../../protocol/well-formed.ts';
import { Fit, fitOf } from '../order/fit.ts';
import type { Hub } from '../order/hub.ts';
import type { Fence } from '../storage/fence.ts';
import type { Leadership } from '../storage/leadership.ts';

type Epoch = Leadership & { platform: Platform };

/**
 * Erases the data, or takes it to a new version. Either takes effect with one write to the disk, which changes the
 * data's stamp. No context may join meanwhile, and afterwards those with the old stamp are refused. So if the write
 * fails or the hub dies before it, the contexts go on as if nothing had been tried.
 */
export class Maintenance {
  /** Set while contexts have to wait to join. */
  pause: Deferred<void> | undefined;
  readonly #epoch: Epoch;
  readonly #fence: Fence;
  #isBusy = false;
  #cancelHold: Cancel | undefined;

  constructor(epoch: Epoch, fence: Fence) {
    this.#epoch = epoch;
    this.#fence = fence;
  }

  async erase(hub: Hub, generation: string): Promise<boolean> {
    const stamp = { version: 1, generation, time: this.#epoch.clock.now() };
    if (!generation || !isStamp(stamp)) throw badArgument('The generation', 'a name', generation);
    if (hub.origin.stamp.generation === generation) {
      this.#announce(generation);
      return true;
    }
    if (!this.#begin(hub)) return false;
    hub.stop();
    try {
      await this.#fence.erase(stamp);
      return true;
    } catch (error) {
      const message = `The saved data could not be erased (${messageOf(error)}). Allow site data, and erase it again.`;
      throw new BusinessError(ErrorCode.StorageFailed, message);
    } finally {
      // Pages forget their data even if the disk has failed, since this may be a logout.
      this.#announce(generation);
      this.#endEpoch();
    }
  }

  async upgrade(hub: Hub, version: number, sequence: Sequence, operations: Operations, ms: number): Promise<boolean> {
    const { origin, members, persistence } = hub;
    const stamp = { ...origin.stamp, version };
    const save = async (hasNewStamp: boolean): Promise<unknown> =>
      persistence.isUnreadable || persistence.saver.saved(hasNewStamp);
    if (!this.#begin(hub)) return false;
    try {
      // With nothing else left to save, the migration is one group of records, which the saver never splits.
      await save(false);
      if (hub.sequence !== sequence) {
        this.#resumeAfter(ms);
        return false;
      }
      if (!isStamp(stamp) || !areOperations(operations) || fitOf(hub.graph, operations) > Fit.WritesToMissing) {
        throw new Error('The migration is malformed.');
      }
    } catch (error) {
      this.#resumeAfter(0);
      throw error;
    }
    try {
      const hasSavedData = recordNames(hub.graph).length > 0;
      for (const member of members.values()) member.mayWrite = false;
      origin.stamp = stamp;
      hub.publish(operations);
      // With no data at stake, the app may start on a full disk. The saver writes the stamp when it can.
      await save(true).catch(hasSavedData ? undefined : ignore);
    } catch (error) {
      // The graph cannot be rolled back. The next hub starts from the old version's contexts and the disk.
      hub.stop();
      this.#endEpoch();
      throw error;
    }
    this.#resumeAfter(0);
    return true;
  }

  #announce(generation: string): void {
    const port = this.#epoch.platform.ports.broadcast(ERASURES);
    port.postMessage(generation, []);
    port.close();
  }

  /** Sends every context away until the pause is over. Returns false if other maintenance is under way. */
  #begin(hub: Hub): boolean {
    if (this.#isBusy) return false;
    this.#isBusy = true;
    this.#cancelHold?.();
    this.pause ??= deferred();
    for (const member of hub.members.values()) hub.askToRejoin(member);
    return true;
  }

  #resumeAfter(ms: number): void {
    this.#isBusy = false;
    this.#cancelHold = this.#epoch.clock.after(ms, () => {
      this.pause?.resolve();
      this.pause = undefined;
    });
  }

  /** Waits for a task, so that the caller gets its answer before its port is closed. */
  #endEpoch(): void {
    this.#epoch.clock.after(0, () => this.#epoch.end());
  }
}
