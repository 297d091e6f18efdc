/** What passes between a page and one of its abilities' workers. */

import type { Site } from '../../base/browser-platform.ts';
import type { Claim } from '../../protocol/stamp.ts';
import type { CalleeLink } from '../calls/types.ts';
import type { LaunchParam } from './ability-constant.ts';
import type { AbilityInfo } from './ability-context.ts';
import type { SystemSettings } from './configuration.ts';
import type { AbilityResult, Want } from './want.ts';

/**
 * The worker speaks first, with 'ready', since a message sent before it listens would be lost. 'awake' says that it now
 * holds the lock by which the page can tell that it lives.
 */
export type ToPage =
  [type: 'arkstage:ready' | 'arkstage:awake' | 'arkstage:to-background'] | [type: 'arkstage:draw', frame: unknown];
/** 'join' comes before any call. 'sleep' and 'wake' say that the page enters or leaves the back/forward cache. */
export type ToAbility =
  | [type: 'arkstage:join', site: Site, identity: Identity, system: SystemSettings, claim: Claim]
  | [type: 'arkstage:sleep' | 'arkstage:wake']
  | [type: 'arkstage:input', input: unknown];

export interface Identity {
  /** The instance's id, which also names the lock that its worker holds. */
  id: string;
  info: AbilityInfo;
  specifiedId: string | undefined;
  /** Whether it is the page's first instance of its ability. Only that one gives warnings about the class. */
  isFirst: boolean;
  /** Whether its handlers are serial. Undefined if those of no ability are. */
  isSerial: boolean | undefined;
  /** The id of its page's context. */
  page: string;
}

export interface AbilityCalls {
  /**
   * Evaluates the ability's module, once the worker has the app's state and holds its lock. The Want comes afterwards,
   * so that the classes in it are known.
   */
  load(): Promise<void>;
  /** Without `toFront`, the ability stays in the background, and gets no window. */
  create(want: Want, launchParam: LaunchParam, toFront: boolean): Promise<void>;
  newWant(want: Want, launchParam: LaunchParam, toFront: boolean): void;
  setForeground(inFront: boolean): void;
  /** Resolves to whether the ability wants to stay. */
  prepareToTerminate(): Promise<boolean>;
  destroy(): Promise<void>;
  configure(system: SystemSettings): void;
  emit(event: string, args: unknown[]): void;
  /** Another ability has taken these steps, which are named as the methods of an AbilityLifecycleCallback. */
  observed(steps: string[], ability: object): void;
  invoke(method: string, ...args: unknown[]): unknown;
}

export interface PageCalls {
  start(want: Want): Promise<void>;
  startForResult(want: Want): Promise<AbilityResult>;
  startByCall(want: Want): Promise<CalleeLink>;
  /** The ability has taken these steps of its lifecycle. */
  stepped(steps: string[]): void;
  /** From now on, the ability wants to hear of others' steps. */
  observe(): void;
  terminate(result: AbilityResult | undefined): void;
  erase(): Promise<void>;
  emit(event: string, args: unknown[]): void;
}

export function eventPlace(event: string): () => string {
  return () => `The arguments of the event ${JSON.stringify(event)}`;
}
