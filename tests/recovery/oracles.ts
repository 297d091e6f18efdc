/** What has to hold once a trial's contexts have caught up, whatever came before. */

import { Restless, type Trial, WRITES_LOST } from './trial.ts';

const HUB_UNAVAILABLE = 9900004;
/** For each hub that it meets, a context gets one snapshot, and one more for each other context that sends it away. */
const SNAPSHOTS_PER_HUB = 3;

export enum Fault {
  Doubled = 'a write took effect twice',
  Lost = 'a write was lost, and its author was not told',
  Unsaved = 'saved() resolved for a write that is not on disk',
  Overwritten = "a newcomer's default replaced the data of a late context",
  Restless = 'the messages needed to settle are not bounded',
  Diverged = 'the replicas differ',
  Refused = 'the hub refused a context',
  FalseAlarm = 'a context that wrote nothing was told of an error',
}

/** For what has ended a trial early. Any other error is a fault of the search's own. */
export function faultFor(error): Fault {
  if (error instanceof Restless) return Fault.Restless;
  if (error.code === HUB_UNAVAILABLE) return Fault.Refused;
  throw error;
}

/** Lets every context run again, and gives what is then wrong. */
export async function judge(trial: Trial): Promise<Fault[]> {
  await trial.settle();
  const { author, witness, write, workload, contexts } = trial;
  const faults = new Set<Fault>();
  const check = (fault: Fault, isRight: boolean) => isRight || faults.add(fault);
  const wasTold = (key: string) =>
    [...author.errors, write?.error].some(
      (error) => error?.code === WRITES_LOST && (error.message.includes(`"${key}"`) || !error.message.includes('["')),
    );

  for (const { key, open, record, isNew } of workload.lists) {
    if (record && write?.outcome === 'resolved') {
      check(Fault.Unsaved, trial.isOnDisk(record, write.records) && trial.isOnDisk(record));
    }
    const [items, ...others] = contexts.map((context) => context.run(() => [...open()]));
    check(
      Fault.Diverged,
      others.every((other) => String(other) === String(items)),
    );
    check(Fault.Doubled, new Set(items).size === items.length);
    check(Fault.Overwritten, isNew || items.includes('first'));
    if (write && !author.thread.isDead) check(Fault.Lost, items.includes('second') || wasTold(key));
  }
  const mostSnapshots = Math.max(...[...trial.snapshots.values()].map(({ length }) => length));
  check(Fault.Restless, mostSnapshots <= SNAPSHOTS_PER_HUB * (trial.deaths + 1));
  check(Fault.FalseAlarm, !witness.errors.length);
  return [...faults];
}
