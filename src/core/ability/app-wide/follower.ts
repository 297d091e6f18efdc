import { handleLock } from '../../base/lock-names.ts';
import { type Cancel, randomName } from '../../base/platform.ts';
import { ignore } from '../../base/waiting.ts';
import type { PageAbilities } from '../page/page-abilities.ts';
import { elect, type HeldLock } from './election.ts';
import { HostWatch } from './host-watch.ts';
import type { HostedInstance } from './hosted-instance.ts';
import type { TabPort } from './tab-port.ts';

/** What a Follower needs of its stand-in. */
export interface FollowerListener {
  /** The port on which calls wait for the next host. */
  port(): TabPort;
  /** The page has the latest shared state, and is about to look for a host. This may stop the follower. */
  looking(): void;
  /** This page has been elected. If this throws, the follower has failed. */
  createInstance(lock: string, held: HeldLock): HostedInstance;
  hostGone(): Promise<void>;
  failed(error: unknown): void;
}

/** Follows one host after another for a stand-in, and makes its page the host whenever there is none. */
export class Follower {
  /** Set while this page is the host. */
  hosted: HostedInstance | undefined;
  readonly #page: PageAbilities;
  readonly #listener: FollowerListener;
  #watch: HostWatch | undefined;
  #releaseLock: Cancel | undefined;
  #isStopped = false;

  constructor(page: PageAbilities, abilityName: string, listener: FollowerListener) {
    this.#page = page;
    this.#listener = listener;
    this.#follow(abilityName)
      .catch(listener.failed)
      .finally(() => this.#releaseLock?.());
  }

  /** An instance that this page runs is killed, and starts again in another tab. */
  stop(why: string): void {
    this.#isStopped = true;
    this.#leaveHost(why);
    this.#releaseLock?.();
  }

  async #follow(abilityName: string): Promise<void> {
    const { services, connection } = this.#page;
    const standInId = randomName(services.random);
    this.#releaseLock = await services.platform.locks.hold(handleLock(standInId));
    while (!this.#isStopped) {
      await connection.barriers.synced().catch(ignore);
      if (!this.#isStopped) this.#listener.looking();
      if (this.#isStopped) return;
      const { lock, held } = await elect(services, abilityName);
      if (this.#isStopped) return held?.release();
      try {
        this.hosted = held && this.#listener.createInstance(lock, held);
      } catch (error) {
        held?.release();
        throw error;
      }
      this.#watch = new HostWatch(services.platform, { lock, standInId, port: this.#listener.port(), isHost: !!held });
      await this.#watch.ended;
      if (this.#isStopped) return;
      this.#leaveHost('Another tab has taken this one for frozen.');
      await this.#listener.hostGone();
    }
  }

  #leaveHost(why: string): void {
    this.#watch?.stop();
    this.hosted?.abandon(why);
    this.#watch = this.hosted = undefined;
  }
}
