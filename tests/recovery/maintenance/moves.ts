/** The steps of an erasure or a migration, and the faults that can come between any two of them. */

import { valueOnDisk } from '../../support/read-disk.ts';
import type { Move as AnyMove } from '../search.ts';
import type { MaintenanceTrial } from './trial.ts';

type Move = AnyMove<MaintenanceTrial, ReturnType<typeof situationOf>>;

const ROLES = { old: 'the old tab', operator: 'the operator' };

/** The name of a call, or else the type of a bare message. */
const kindOf = (message) => message.argumentList?.[0].value ?? message[0];
const isWaitingForReply = ({ toHub, fromHub }) =>
  toHub.log.filter(({ type }) => type === 'APPLY').length > fromHub.log.filter(({ type }) => type === 'RAW').length;

function movesOf(role: keyof typeof ROLES): Record<string, Move> {
  const hasPort = (trial: MaintenanceTrial) => trial.isActive(trial[role]) && trial.hasPort(trial[role]);
  const isBetweenCalls = (trial: MaintenanceTrial) =>
    role === 'operator' && trial.operation?.is === 'pending' && !isWaitingForReply(trial.operator);
  return {
    [`${ROLES[role]} calls`]: {
      isPossible: (trial) =>
        trial.isActive(trial[role]) &&
        (!hasPort(trial) || (isBetweenCalls(trial) && !trial[role].fromHub.queue.length)),
      make: (trial) => trial.call(trial[role]),
    },
    [`${ROLES[role]} sends`]: {
      isPossible: (trial) => hasPort(trial) && trial[role].toHub.queue.length > 0,
      make: (trial) => trial.send(trial[role]),
    },
    [`${ROLES[role]} reads`]: {
      isPossible: (trial) => trial.isActive(trial[role]) && trial[role].fromHub.queue.length > 0,
      make: (trial) => trial.read(trial[role]),
    },
    [`${ROLES[role]} is killed`]: {
      isPossible: (trial, { kills }) => trial.isActive(trial[role]) && trial.kills < kills && !!trial.operation,
      make: (trial) => trial.kill(trial[role]),
      keeps: (situation) => ({ ...situation, [role]: undefined }),
    },
  };
}

export const MOVES: Record<string, Move> = {
  'the operator begins': { isPossible: (trial) => !trial.operation, make: (trial) => trial.operate() },
  'the old tab writes': {
    isPossible: (trial) => !trial.write && !trial.deaths && trial.isActive(trial.old),
    make: (trial) => trial.writeLate(),
  },
  ...movesOf('old'),
  ...movesOf('operator'),
  'the disk finishes': { isPossible: (trial) => trial.app.disk.isBusy, make: (trial) => trial.finishOneWrite() },
  'the hub stops waiting': {
    isPossible: (trial) => [trial.old, trial.operator].some((page) => trial.hasPort(page) && isWaitingForReply(page)),
    make: (trial) => trial.passTime(),
  },
  'the hub dies': {
    isPossible: (trial, { deaths }) =>
      trial.deaths < deaths && !!trial.operation && trial.app.contexts.some((page) => trial.hasPort(page)),
    make: (trial) => trial.killHub(),
    keeps: ({ old, operator, ...rest }) => [old?.state, operator?.state, { ...rest, isDiskBusy: false }],
  },
  'a newcomer opens': {
    isPossible: (trial) => !!trial.operation && !(trial.newcomer && trial.hasPort(trial.newcomer)),
    make: (trial) => trial.openNewcomer(),
  },
};

/** Sums up where a trial stands, so that the search need not follow schedules that lead to nothing new. */
export function situationOf(trial: MaintenanceTrial) {
  const { app, old, operator, operation, write, newcomer } = trial;
  const describe = (page) => {
    if (page.thread.isDead) return undefined;
    const { toHub, fromHub, context } = page;
    const lastCall = toHub.log.findLast(({ type }) => type === 'APPLY');
    const port = trial.hasPort(page) && [
      lastCall && kindOf(lastCall),
      toHub.queue.length > 0,
      fromHub.queue.length > 0,
    ];
    return { state: [trial.isActive(page), context.replica.hasPendingWrites], port };
  };
  return {
    old: describe(old),
    operator: describe(operator),
    outcomes: [operation?.is, write?.is, trial.hasNewItem],
    hasNewcomer: !!newcomer && trial.hasPort(newcomer),
    disk: [app.disk.records.has('stamp'), String(valueOnDisk(app.disk.records, 'prop:list'))],
    isDiskBusy: app.disk.isBusy,
  };
}
