/**
 * How tabs share an ability with `scope: 'app'`. Each page that has started it has a stand-in for it. One of those
 * pages is the host: it holds the instance's lock and runs its worker. Every stand-in, the host's own too, reaches the
 * instance through the host, on a broadcast port of its own. So a handle behaves alike in every tab.
 */

import { BusinessError, ErrorCode } from '../../base/errors.ts';
import type { AbilityResult } from '../common/want.ts';
import type { Start } from '../page/ability-instance.ts';

/** Broadcast under the name of the instance's lock. */
export type Notice =
  /** From a stand-in, again and again. The answers tell it that the host has not frozen. */
  | [type: 'attach', standInId: string]
  /** The host listens on that stand-in's port. */
  | [type: 'attached', standInId: string]
  /** The host has begun to listen, and may have missed an `attach`. */
  | [type: 'hosting']
  /** The host's tab is about to freeze, so any other should take over. */
  | [type: 'freezing'];

export interface HostCalls {
  /**
   * Resolves with the instance's generation once that has had the Want. `id` tells the host if the instance has been
   * created with that very Want. One that is ending does not answer.
   */
  start(id: string, start: Start): Promise<string>;
  invoke(method: string, ...args: unknown[]): Promise<unknown>;
  emit(event: string, args: unknown[]): Promise<void>;
  terminate(): Promise<void>;
}

export interface StandInCalls {
  emit(event: string, args: unknown[]): void;
  terminating(): void;
  /** The ability has ended for all tabs, as `Ends` has recorded. */
  ended(result: AbilityResult | undefined): void;
}

export function portName(lock: string, standInId: string): string {
  return lock + standInId;
}

export function abilityMoved(name: string): BusinessError {
  return new BusinessError(
    ErrorCode.AbilityMoved,
    `The tab that ran ${name} has closed or frozen, so the ability is starting again in another. ` +
      'This call may or may not have run. The handle still works: repeat the call if that is safe.',
  );
}
