import { MOVES } from './moves.ts';
import { faultFor, judge } from './oracles.ts';
import { situationOf } from './situation.ts';
import { Trial } from './trial.ts';
import type { Workload } from './workloads.ts';

/** The rules of a search of takeovers. */
export function takeoversOf(workload: Workload) {
  return { start: () => Trial.start(workload), moves: MOVES, situationOf, judge, faultFor };
}
