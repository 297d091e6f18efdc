import type { BusinessError } from '../../base/errors.ts';
import type { Clock } from '../../base/platform.ts';
import type { FromHub } from '../../protocol/messages.ts';

/** What this folder needs of a `Hub`. */
export interface Coordinated {
  readonly clock: Clock;
  readonly members: ReadonlyMap<string, CoordinatedMember>;
  readonly leases: { exempt(context: string | undefined): void };
  /** Takes no more of the context's writes, and tells it to give up. */
  expel(context: string, error: BusinessError): void;
}

export interface CoordinatedMember {
  readonly isFollowing: boolean;
  readonly hasAnswered: boolean;
  post(message: FromHub): void;
  tell(error: BusinessError): void;
}
