/** Sums up where a trial stands, so that the search need not follow schedules that lead to nothing new. */

import { Message } from '../../src/core/protocol/messages.ts';
import type { Trial } from './trial.ts';

const hasWrite = (operations) => operations.flat(2).includes('second');
const isWrite = (message) => message[0] === Message.Batch || message[0] === Message.Transaction;
/** Leaves out what only concerns garbage, subscriptions and calls. */
const isNews = (message) =>
  message[0] === Message.Update ? message.length > 3 : Array.isArray(message) && message[0] !== Message.Probe;

export type Situation = ReturnType<typeof situationOf>;

export function situationOf(trial: Trial) {
  const { app, author, witness, newcomer, write } = trial;
  const historyIds = [];
  const describe = (context) => {
    if (!context || context.thread.isDead) return undefined;
    const { replica } = context.context;
    const holdsWrite = replica.graph.nodes.ids().some((id) => replica.graph.nodes.get(id).values?.includes('second'));
    const isJoined = trial.isJoined(context) && context.isConnected;
    if (context === newcomer) return { state: holdsWrite, port: isJoined };
    const { historyId } = trial.snapshots.get(context).at(-1)[1].origin;
    if (!historyIds.includes(historyId)) historyIds.push(historyId);
    const isUnconfirmed = replica.outbox.batches.some(({ operations }) => hasWrite(operations));
    const unconfirmedJoins = Math.min(trial.unconfirmedJoins.get(context) ?? 0, 2);
    return {
      state: [historyIds.indexOf(historyId), holdsWrite, isUnconfirmed, unconfirmedJoins],
      port: isJoined && [context.toHub.queue.some(isWrite), context.fromHub.queue.some(isNews)],
    };
  };
  const mutationIdOnDisk = app.disk.records.get('head')?.[1].findLast(([id]) => id === author.context.replica.id);
  const records = trial.workload.lists.flatMap(({ record }) => record ?? []);
  // Undefined for a record in one row.
  const hasLog = records.map((name) => app.disk.records.get(name)?.logs).map((count) => count && count > 0);
  const disk = [app.disk.isBusy, records.some((name) => trial.isOnDisk(name)), hasLog, mutationIdOnDisk?.[3] === true];
  const writing = [write?.outcome, author.errors.length > 0];
  return { writing, disk, author: describe(author), witness: describe(witness), newcomer: describe(newcomer) };
}
