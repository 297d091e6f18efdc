import { withTag } from '../../observe/keep-as-is.ts';
import type { Packed } from '../calls/pack.ts';
import type { Identity } from '../common/protocol.ts';
import { createRemote, packCall } from './remote.ts';
import type { AbilityHandle } from './types.ts';

interface Controls extends Pick<AbilityHandle, 'ended' | 'terminate' | 'kill'> {
  /** Makes the call `AbilityCalls.invoke`. */
  invoke(args: Packed): Promise<unknown>;
}

export function createHandle({ id, info }: Identity, { invoke, ...controls }: Controls): AbilityHandle {
  const remote = createRemote((method, args) => invoke(packCall(method, args)));
  return Object.freeze(withTag('AbilityHandle', { id, name: info.name, remote, ...controls }));
}
