import { BusinessError, badArgument, ErrorCode, messageOf } from '../../base/errors.ts';
import type { Cancel, Platform } from '../../base/platform.ts';
import { type Deferred, deferred } from '../../base/waiting.ts';
import { ERASURES } from '../../protocol/stamp.ts';
import { isStamp } from '../../protocol/well-formed.ts';
import type { Hub } from '../order/hub.ts';
import type { Fence } from '../storage/fence.ts';
import type { Leadership } from '../storage/leadership.ts';

type Epoch = Leadership & { platform: Platform };

/**
 * Erases the data, or lets save-upgrade.ts take it to a new version. Either takes effect with one write to the disk,
 * which changes the data's stamp. No context may join meanwhile, and afterwards those with the old stamp are refused.
 * So if the write fails or the hub dies before it, the contexts go on as if nothing had been tried.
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
    if (!this.begin(hub)) return false;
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
      this.endEpoch();
    }
  }

  /** Sends every context away until the pause is over. Returns false if other maintenance is under way. */
  begin(hub: Hub): boolean {
    if (this.#isBusy) return false;
    this.#isBusy = true;
    this.#cancelHold?.();
    this.pause ??= deferred();
    for (const member of hub.members.values()) hub.askToRejoin(member);
    return true;
  }

  resumeAfter(ms: number): void {
    this.#isBusy = false;
    this.#cancelHold = this.#epoch.clock.after(ms, () => {
      this.pause?.resolve();
      this.pause = undefined;
    });
  }

  /** Waits for a task, so that the caller gets its answer before its port is closed. */
  endEpoch(): void {
    this.#epoch.clock.after(0, () => this.#epoch.end());
  }

  #announce(generation: string): void {
    const port = this.#epoch.platform.ports.broadcast(ERASURES);
    port.postMessage(generation, []);
    port.close();
  }
}
