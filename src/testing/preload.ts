import { loadReferences } from '../core/ability/common/causal-channel.ts';
import { loadCaller } from '../core/ability/worker/callee.ts';
import { loadGate } from '../core/features/serial/handlers.ts';
import { loadSaveUpgrade } from '../core/hub/election/epoch.ts';
import { loadCoordinator } from '../core/hub/order/hub.ts';

/** Loads the code that an app fetches on demand, since a run must not depend on when a file loads. */
export async function preload(): Promise<void> {
  await Promise.all([loadReferences(), loadCaller(), loadGate(), loadCoordinator(), loadSaveUpgrade()]);
}
