import { ignore } from '../../base/waiting.ts';
import { recordNames } from '../../graph/saved-values.ts';
import type { HubCalls } from '../../protocol/messages.ts';
import { areOperations, isStamp } from '../../protocol/well-formed.ts';
import { Fit, fitOf } from '../order/fit.ts';
import type { Hub } from '../order/hub.ts';
import type { Maintenance } from './maintenance.ts';

/** Serves `HubCalls.upgrade`. A hub fetches this only when the data has to be migrated. */
export async function saveUpgrade(
  maintenance: Maintenance,
  hub: Hub,
  ...[version, sequence, operations, ms]: Parameters<HubCalls['upgrade']>
): Promise<boolean> {
  const { origin, members, persistence } = hub;
  const stamp = { ...origin.stamp, version };
  const save = async (hasNewStamp: boolean): Promise<unknown> =>
    persistence.isUnreadable || persistence.saver.saved(hasNewStamp);
  if (!maintenance.begin(hub)) return false;
  try {
    // With nothing else left to save, the migration is one group of records, which the saver never splits.
    await save(false);
    if (hub.sequence !== sequence) {
      maintenance.resumeAfter(ms);
      return false;
    }
    if (!isStamp(stamp) || !areOperations(operations) || fitOf(hub.graph, operations) > Fit.WritesToMissing) {
      throw new Error('The migration is malformed.');
    }
  } catch (error) {
    maintenance.resumeAfter(0);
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
    maintenance.endEpoch();
    throw error;
  }
  maintenance.resumeAfter(0);
  return true;
}
