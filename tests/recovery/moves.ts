/** The steps of a takeover, and the faults that can come between any two of them. */

import { synced } from 'arkstage';
import type { Move as AnyMove } from './search.ts';
import type { Situation } from './situation.ts';
import type { Trial } from './trial.ts';

type Move = AnyMove<Trial, Situation>;

function movesOf(role: 'author' | 'witness'): Record<string, Move> {
  const isAlive = (trial: Trial) => !trial[role].thread.isDead;
  const isConnected = (trial: Trial) => isAlive(trial) && trial.isJoined(trial[role]) && trial[role].isConnected;
  return {
    [`the ${role} joins`]: {
      isPossible: (trial) => isAlive(trial) && !isConnected(trial),
      make: (trial) =>
        trial.workload.pausesWhileJoining.includes(role)
          ? trial.join(trial[role])
          : trial.complete(trial[role], synced),
    },
    [`the ${role} sends`]: {
      isPossible: (trial) => isConnected(trial) && trial[role].toHub.queue.length > 0,
      make: (trial) => trial.send(trial[role]),
    },
    [`the ${role} reads`]: {
      isPossible: (trial) => isConnected(trial) && trial[role].fromHub.queue.length > 0,
      make: (trial) => trial.read(trial[role]),
    },
    [`the ${role} is killed`]: {
      isPossible: (trial, { kills }) => isAlive(trial) && trial.kills < kills && trial.write !== undefined,
      make: (trial) => trial.kill(trial[role]),
      keeps: (situation) => ({ ...situation, [role]: undefined }),
    },
  };
}

const hasHub = (trial: Trial) => trial.contexts.some((context) => trial.isJoined(context));

export const MOVES: Record<string, Move> = {
  'the author writes': {
    isPossible: (trial) => !trial.write && trial.deaths <= trial.workload.writesUpToDeath,
    make: (trial) => trial.makeWrite(),
  },
  ...movesOf('author'),
  ...movesOf('witness'),
  'the disk finishes': { isPossible: (trial) => trial.app.disk.isBusy, make: (trial) => trial.finishOneWrite() },
  'the hub dies': {
    isPossible: (trial, { deaths }) =>
      trial.deaths < deaths && hasHub(trial) && (!!trial.write || trial.deaths < trial.workload.writesUpToDeath),
    make: (trial) => trial.killHub(),
    keeps: ({ writing, disk, ...contexts }) => [writing, disk, Object.values(contexts).map((each) => each?.state)],
  },
  'a newcomer opens': {
    isPossible: (trial) => trial.deaths > 0 && !(trial.newcomer && trial.isJoined(trial.newcomer)),
    make: (trial) => trial.openNewcomer(),
    keeps: (situation) => ({ ...situation, newcomer: undefined }),
  },
  'the newcomer goes on': {
    isPossible: (trial) =>
      !!trial.newcomer && (!trial.isJoined(trial.newcomer) || trial.newcomer.fromHub.queue.length > 0),
    make: (trial) => trial.runNewcomer(),
  },
};
