import { BusinessError, ErrorCode } from '../../base/errors.ts';
import { instanceLocksOf } from '../../base/lock-names.ts';
import type { Locks } from '../../base/platform.ts';
import type { Coordinated } from './coordinated.ts';

/**
 * Takes writes from only one instance of each ability with `scope: 'app'`. An instance that was replaced while its tab
 * was frozen wakes up unaware of that. So when a new one joins, the last is expelled. A later hub does not know of
 * this, but the old instance cannot join it either, since its lock has been taken away.
 */
export class InstanceFence {
  readonly #hub: Coordinated;
  /** The context of each ability's present instance, by the prefix of that ability's locks. */
  readonly #present = new Map<string, string>();

  constructor(hub: Coordinated) {
    this.#hub = hub;
  }

  /** Rejects if the context may not join. Locks answer in order, so an old instance never follows its successor. */
  async admit(context: string, lock: string, locks: Locks): Promise<void> {
    if (!(await locks.held(lock)).length) throw replaced();
    const ability = instanceLocksOf(lock);
    const last = this.#present.get(ability) ?? context;
    this.#present.set(ability, context);
    if (last !== context) this.#hub.expel(last, replaced());
  }
}

function replaced(): BusinessError {
  return new BusinessError(ErrorCode.AbilityMoved, 'Another tab runs this ability now, so this instance has to end.');
}
